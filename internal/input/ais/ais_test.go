package ais

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// start is the time of the first report in most logs here: 1742041845 in Unix
// seconds (date -ud 2025-03-15T12:30:45 +%s).
var start = time.Date(2025, 3, 15, 12, 30, 45, 0, time.UTC)

const ship = 219000001

func section(data string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(data), 0, int64(len(data)))
}

func scan(data string, options Options) ([]transit.Fix, Summary, error) {
	var fixes []transit.Fix
	summary, err := Scan(section(data), options, func(fix transit.Fix) error {
		fixes = append(fixes, fix)
		return nil
	})
	return fixes, summary, err
}

func lines(each ...string) string { return strings.Join(each, "\n") + "\n" }

// describe writes the known values of a report, with positions to a tenth of a metre.
func describe(fix transit.Fix) string {
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	words := []string{fmt.Sprint(fix.MMSI)}
	if !fix.Time.IsZero() {
		words = append(words, fix.Time.UTC().Format("2006-01-02T15:04:05.999"))
	}
	if fix.Position.Valid() {
		words = append(words, fmt.Sprintf("%v,%v", round(fix.Position.Latitude), round(fix.Position.Longitude)))
	}
	addUnless := func(name string, value any, unknown string) {
		if text := fmt.Sprint(value); text != unknown {
			words = append(words, name+"="+text)
		}
	}
	addUnless("sog", round(fix.SpeedKn), "NaN")
	addUnless("cog", round(fix.CourseDeg), "NaN")
	addUnless("hdg", round(fix.HeadingDeg), "NaN")
	addUnless("name", fix.Vessel.Name, "")
	addUnless("call", fix.Vessel.CallSign, "")
	addUnless("imo", fix.Vessel.IMO, "0")
	addUnless("type", fix.Vessel.Type, "0")
	addUnless("length", round(fix.Vessel.LengthM), "0")
	addUnless("beam", round(fix.Vessel.BeamM), "0")
	addUnless("draught", round(fix.Vessel.DraughtM), "0")
	addUnless("antenna", fix.Vessel.Antenna, "{0 0 0 0}")
	addUnless("coarse", fix.Coarse, "false")
	return strings.Join(words, " ")
}

// damageMatches reports whether damage includes want, and is empty if want is.
func damageMatches(damage, want string) bool {
	if want == "" {
		return damage == ""
	}
	return strings.Contains(damage, want)
}

// logCase is a log and the result that scanning it must give.
type logCase struct {
	name, log string
	options   Options
	// want describes the reports, one to a line.
	want    string
	garbled int
	// damage and refusal are parts of Summary.Damage and of the error.
	damage, refusal string
}

func checkLogs(t *testing.T, cases []logCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			fixes, summary, err := scan(c.log, c.options)
			if c.refusal != "" {
				if err == nil || !strings.Contains(err.Error(), c.refusal) {
					t.Fatalf("error is %v, want %q", err, c.refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			var described []string
			for _, fix := range fixes {
				described = append(described, describe(fix))
			}
			got := strings.Join(described, "\n")
			want := strings.TrimSpace(c.want)
			if got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			if summary.Garbled != c.garbled {
				t.Errorf("%d records are garbled (%s), want %d", summary.Garbled, summary.FirstGarbled, c.garbled)
			}
			if !damageMatches(summary.Damage, c.damage) {
				t.Errorf("damage is %q, want %q", summary.Damage, c.damage)
			}
		})
	}
}

func TestErrorFromEmitIsReturnedUnchanged(t *testing.T) {
	logs := map[string]string{
		"CSV":        plainTable,
		"JSON Lines": plainJSON,
		"NMEA":       "1742041845," + plainSentence,
		"GPX":        gpxOf(plainPoint),
		"gzip":       gzipped(plainTable),
		"zip":        zipped("a.csv", plainTable, "b.csv", plainTable),
		"Parquet":    plainParquet(t),
	}
	emitErrs := []error{errors.New("full"), io.EOF, ErrNotAIS, classifyReadError(io.ErrUnexpectedEOF)}
	for format, log := range logs {
		for _, emitErr := range emitErrs {
			calls := 0
			summary, err := Scan(section(log), Options{MMSI: ship}, func(transit.Fix) error {
				calls++
				return emitErr
			})
			if err != emitErr || summary.Damage != "" || calls != 1 { //nolint:errorlint // it must be the same error
				t.Errorf("%s stopped by %q: error %v, damage %q, %d calls", format, emitErr, err, summary.Damage, calls)
			}
		}
	}
}
