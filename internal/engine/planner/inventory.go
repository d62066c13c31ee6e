package planner

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/input/timestamp"
)

// Inventory is a station's inputs, laid out by day.
type Inventory struct {
	station   *config.Station
	recorders []recorder
	extracts  map[dataset.Day][]dataset.Extract
	problems  map[dataset.Day][]timeline.Problem
	// active holds the days that have sound or a ship.
	active map[dataset.Day]bool
	// lost holds the recordings that are gone with nothing in their place.
	lost map[string]bool

	// Gone holds the names of all inputs that no longer exist.
	Gone     map[string]bool
	Warnings []string
	// Garbled counts the AIS records that made no sense.
	Garbled int
}

type recorder struct {
	*timeline.Recorder
	*timeline.Timeline
	// settings has a fingerprint of each channel's calibration and clock.
	settings []string
}

// NewInventory lays out a catalogue. It refuses a station file that the files prove wrong.
func NewInventory(station *config.Station, c *dataset.Catalogue) (*Inventory, error) {
	v := &Inventory{station: station, extracts: map[dataset.Day][]dataset.Extract{}, problems: map[dataset.Day][]timeline.Problem{},
		active: map[dataset.Day]bool{}, lost: map[string]bool{}, Gone: map[string]bool{}}
	names := slices.Sorted(maps.Keys(c.Recordings))
	var foreign, unused, doubts []string
	for _, name := range names {
		switch r := c.Recordings[name]; {
		case r.Gone:
			v.Gone[name], v.lost[name] = true, true
		case r.NotAudio:
			foreign = append(foreign, name)
		case r.Error != "":
			v.problem(timeline.Problem{Path: name, Cause: r.Error, Time: timeOf(name, r.Object)})
		}
	}
	used := map[string]bool{}
	for i := range station.Recorders {
		var recordings []*timeline.Recording
		for _, name := range names {
			if r := c.Recordings[name]; r.Error == "" && slices.ContainsFunc(station.Recorders[i].Files, func(p blob.Pattern) bool { return p.Matches(name) }) {
				recordings = append(recordings, &r.Recording)
			}
		}
		r, err := v.addRecorder(&station.Recorders[i], recordings)
		if err != nil {
			return nil, err
		}
		for _, p := range r.Pieces {
			used[p.Name] = true
		}
		for _, p := range r.Problems {
			used[p.Path] = true
		}
		for _, d := range r.Warnings {
			doubts = append(doubts, d.Path+": "+d.Cause)
		}
	}
	for _, name := range names {
		if r := c.Recordings[name]; !used[name] && r.Error == "" && !r.Gone {
			unused = append(unused, name)
		}
	}
	v.warn(doubts, "two start times disagree by over 2 s")
	v.warn(foreign, "passed over, being no recording")
	v.warn(unused, "not used, being outside every hydrophone's from and until, or shorter than skip_seconds")
	v.addLogs(c)
	return v, nil
}

// warn says something of some files in one line.
func (v *Inventory) warn(files []string, what string) {
	if n := len(files); n == 1 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("%s: %s", what, files[0]))
	} else if n > 1 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("%s: %d files, the first being %s", what, n, files[0]))
	}
}

func (v *Inventory) problem(p timeline.Problem) {
	day := dataset.DayOf(p.Time)
	v.problems[day] = append(v.problems[day], p)
}

// timeOf guesses the time of a file that could not be read.
func timeOf(name string, o blob.Object) time.Time {
	if stamp, ok := timestamp.InName(path.Base(name)); ok {
		return stamp.Time
	}
	return o.Modified
}

func (v *Inventory) addRecorder(given *timeline.Recorder, recordings []*timeline.Recording) (recorder, error) {
	r := recorder{Recorder: given, Timeline: given.Timeline(recordings)}
	for _, c := range r.Channels {
		var widest int
		var stated *timeline.Recording
		for i := range r.Pieces {
			if p := &r.Pieces[i]; p.During().Overlaps(c.Deployed) {
				if widest = max(widest, p.Header.Channels); stated == nil && c.Contradicts(&p.Header) {
					stated = p.Recording
				}
			}
		}
		switch {
		case widest > 0 && c.Index >= widest:
			return r, fmt.Errorf("%s: line %d: hydrophone %s is on channel %d, but no file of %s has more than %d; correct channel",
				v.station.Path, v.station.Lines[r.Files[0]], c.Hydrophone, c.Index+1, r.Files[0], widest)
		case widest > 1 && slices.Contains(v.station.Unassigned, c.Hydrophone):
			v.Warnings = append(v.Warnings, fmt.Sprintf("hydrophone %s names no channel, so it takes the first of %d", c.Hydrophone, widest))
		}
		if stated != nil {
			v.Warnings = append(v.Warnings, fmt.Sprintf("hydrophone %s has a full scale of %.1f dB, but %s states %v dB re 1 V/µPa and %v V peak; if the hydrophone was swapped, list it again with from and until",
				c.Hydrophone, c.Calibration.FullScale, stated.Name, stated.Header.SensitivityDB, stated.Header.PeakVolts))
		}
		c.Deployed = transit.Interval{}
		r.settings = append(r.settings, dataset.Fingerprint(c, r.Clock))
	}
	for _, name := range r.Superseded {
		delete(v.lost, name)
	}
	for _, p := range r.Problems {
		v.problem(p)
	}
	for i := range r.Pieces {
		during := r.Pieces[i].During().Widen(-time.Second / 4)
		for t := during.Start.Truncate(24 * time.Hour); t.Before(during.End); t = t.Add(24 * time.Hour) {
			v.active[dataset.DayOf(t)] = true
		}
	}
	v.recorders = append(v.recorders, r)
	return r, nil
}

func (v *Inventory) addLogs(c *dataset.Catalogue) {
	var positions int
	var outdated []string
	for _, name := range slices.Sorted(maps.Keys(c.Logs)) {
		log := c.Logs[name]
		at := timeOf(name, log.Object)
		for _, e := range log.Extracts {
			if v.extracts[e.Day] = append(v.extracts[e.Day], e); len(e.Ships) > 0 {
				v.active[e.Day], positions = true, positions+1
				if !e.Inherited {
					at = e.Span.End
				}
			}
		}
		for _, cause := range []string{log.Error, log.Summary.Damage} {
			if cause != "" {
				v.problem(timeline.Problem{Path: name, Cause: cause, Time: at})
			}
		}
		v.Garbled += log.Summary.Garbled
		if !log.Gone {
			continue
		}
		v.Gone[name] = true
		if i := slices.IndexFunc(v.station.Logs, func(l config.Logs) bool {
			return slices.ContainsFunc(l.Files, func(p blob.Pattern) bool { return p.Matches(name) })
		}); i >= 0 && !sameOptions(log, v.station.Logs[i]) {
			outdated = append(outdated, name)
		}
	}
	v.warn(outdated, "gone, so the tracks stay as they were read under earlier settings")
	if positions == 0 {
		v.Warnings = append(v.Warnings, "the AIS logs hold no position within 10 km of the hydrophones; check the signs of latitude and longitude")
	}
}
