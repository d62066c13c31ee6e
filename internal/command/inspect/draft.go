package inspect

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/timestamp"
	"github.com/passby/passby/internal/render/text"
)

// ErrNothing is the error for a folder without inputs.
var ErrNothing = errors.New("it holds no recording and no AIS log")

// draft is a station file being written.
type draft struct {
	strings.Builder
	Options
	// lead is the way from the station file to the folder.
	lead string
	all  []*Finding
}

// Draft returns a commented station file for the inputs below a folder. Its
// paths begin with lead. What the files do not tell is left empty, so that a
// run refuses it and never uses a guess.
func Draft(ctx context.Context, dir, lead string, o Options) (string, error) {
	found, err := blob.Pattern("**/*").Find(ctx, dir)
	if err != nil {
		return "", err
	}
	o.enough = 1000
	d := &draft{Options: o, lead: lead}
	for _, file := range found {
		if strings.Contains(file.Name, "station=") { // a table of passby's own
			continue
		}
		f, err := File(ctx, file.Name, file.Object, o)
		if err != nil {
			return "", err
		}
		d.all = append(d.all, f)
	}
	if len(d.of(Recording))+len(d.of(AIS)) == 0 {
		return "", fmt.Errorf("%s: %w", dir, ErrNothing)
	}
	d.line("# Drafted by passby init. Fill in the empty values, and check the others.")
	d.line("station: %s", quote(path.Base(filepath.ToSlash(dir))))
	d.line("water:")
	d.line("  depth_m:              # of the water")
	d.line("  sound_speed_mps:      # near the surface; or give temperature_c and salinity_psu")
	d.line("  seabed:               # such as coarse-sand, medium-sand, fine-sand, medium-silt or medium-clay")
	d.logs()
	d.hydrophones()
	if registers := d.of(Register); len(registers) > 0 {
		d.line("# register: %s   # if this table is to override what AIS says of ships", quote(lead+registers[0].Path))
	}
	for i, g := range alike(d.of(Environment), d.all) {
		if i == 0 {
			d.line("environment:")
		}
		d.tables(g)
	}
	return d.String(), nil
}

func (d *draft) line(format string, args ...any) {
	d.WriteString(text.Plain(fmt.Sprintf(format, args...)) + "\n")
}

func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }

func (d *draft) of(kind Kind) []*Finding {
	return slices.DeleteFunc(slices.Clone(d.all), func(f *Finding) bool { return f.Kind != kind })
}

func (d *draft) logs() {
	d.line("ais:")
	if len(d.of(AIS)) == 0 {
		d.line("  - files:              # no AIS log was found")
	}
	for _, g := range alike(d.of(AIS), d.all) {
		if d.tables(g); g.files[0].needsMMSI {
			d.line("    mmsi:               # of the ship whose track this is")
		}
	}
}

// tables writes the entry of some logs or series.
func (d *draft) tables(g group) {
	d.line("  - files: %s   # %s", quote(d.lead+g.glob), text.Count(len(g.files), "file"))
	d.timezone("times")
	if d.DateOrder != "" {
		d.line("    date_order: %s", d.DateOrder)
	} else if slices.ContainsFunc(g.files, func(f *Finding) bool { return errors.Is(f.Err, timestamp.ErrOrder) }) {
		d.line("    date_order:         # day-first or month-first")
	}
	d.faults(g)
}

func (d *draft) timezone(what string) {
	if d.Timezone != "" {
		d.line("    timezone: %s", quote(d.Timezone))
	} else {
		d.line("    # timezone: Europe/Paris   # if %s that state no zone are not in UTC", what)
	}
}

// faults tells of the first file in a group that has something wrong with it.
func (d *draft) faults(g group) {
	for _, f := range g.files {
		if f.Err != nil {
			d.line("    # %s: %v", f.Path, f.Err)
			return
		} else if len(f.Warnings) > 0 {
			d.line("    # %s: %s", f.Path, f.Warnings[0])
			return
		}
	}
}

func (d *draft) hydrophones() {
	d.line("hydrophones:")
	groups, id := recorders(d.of(Recording)), 0
	if len(groups) == 0 {
		groups = []group{{glob: "*.wav"}}
	}
	for _, g := range groups {
		channels, files := d.describe(g), d.files(g)
		for channel := 1; channel <= channels; channel++ {
			id++
			d.line("  - id: h%d", id)
			d.line("    latitude:           # decimal degrees north")
			d.line("    longitude:          # decimal degrees east")
			d.line("    depth_m:            # below the surface")
			d.line("    files: %s", files)
			d.line("    channel: %d", channel)
			d.calibration(g)
			if d.timezone("names"); d.TimeFormat != "" {
				d.line("    time_format: %s", quote(string(d.TimeFormat)))
			}
			if channel == 1 {
				d.faults(g)
			}
		}
	}
}

// files returns a recorder's glob, or the list of its files if the glob would take in another's.
func (d *draft) files(g group) string {
	var matched int
	for _, f := range d.all {
		if f.Kind == Recording && blob.Pattern(g.glob).Matches(f.Path) {
			matched++
		}
	}
	if matched == len(g.files) {
		return quote(d.lead + g.glob)
	}
	var names []string
	for _, f := range g.files {
		names = append(names, quote(d.lead+literal(f.Path)))
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// describe sums up a recorder's files in a comment, and returns their most channels.
func (d *draft) describe(g group) (channels int) {
	var rates []string
	var starts []time.Time
	var seconds float64
	for _, f := range g.files {
		if f.Err != nil {
			continue
		}
		if rate := strconv.Itoa(f.header.RateHz); !slices.Contains(rates, rate) {
			rates = append(rates, rate)
		}
		if !f.start.IsZero() {
			starts = append(starts, f.start.UTC())
		}
		channels, seconds = max(channels, f.header.Channels), seconds+f.header.Seconds()
	}
	if channels == 0 {
		d.line("  # No readable recording was found for this one.")
		return 1
	}
	var when string
	if len(starts) > 0 {
		when = fmt.Sprintf(", starting from %s to %s", slices.MinFunc(starts, time.Time.Compare).Format(time.RFC3339), slices.MaxFunc(starts, time.Time.Compare).Format(time.RFC3339))
	}
	d.line("  # %s, %.2f hours at %s Hz%s", text.Count(len(g.files), "file"), seconds/3600, strings.Join(rates, " and "), when)
	return channels
}

func (d *draft) calibration(g group) {
	if len(g.files) > 0 && g.files[0].header.PeakVolts != 0 {
		h := g.files[0].header
		i := slices.IndexFunc(g.files, func(f *Finding) bool {
			return f.Err == nil && (f.header.PeakVolts != h.PeakVolts || f.header.SensitivityDB != h.SensitivityDB)
		})
		if i < 0 {
			d.line("    sensitivity_db: %v   # as the recordings state it; a calibration sheet is more exact", h.SensitivityDB)
			d.line("    peak_volts: %v", h.PeakVolts)
			return
		}
		d.line("    # %s and %s state different calibrations: list each deployment with from and until.", g.files[0].Path, g.files[i].Path)
	}
	d.line("    full_scale_db:      # dB re 1 µPa at digital full scale; or give sensitivity_db, gain_db and peak_volts")
	for _, f := range d.of(Calibration) {
		if f.Err == nil {
			d.line("    # calibration_file: %s   # in place of full_scale_db, with peak_volts if it is in volts", quote(d.lead+f.Path))
		}
	}
}
