package planner

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/input/timestamp"
)

// Inventory is a station's inputs, arranged by day.
type Inventory struct {
	// Gone holds the names of all inputs that no longer exist.
	Gone     map[string]bool
	Warnings []string
	// Garbled counts the AIS records that could not be parsed.
	Garbled int

	station   *config.Station
	recorders []recorder
	extracts  map[dataset.Day][]dataset.Extract
	problems  map[dataset.Day][]timeline.Problem
	// active holds the days that have sound or a ship.
	active map[dataset.Day]bool
	// lost holds the recordings that are gone, and that no other file replaces.
	lost map[string]bool
}

type recorder struct {
	*timeline.Recorder
	*timeline.Timeline
	// settings has a fingerprint of each channel's calibration and clock.
	settings []string
}

// NewInventory arranges a catalogue by day. It returns an error if the files contradict the station file.
func NewInventory(station *config.Station, c *dataset.Catalogue) (*Inventory, error) {
	v := &Inventory{
		Gone:     map[string]bool{},
		station:  station,
		extracts: map[dataset.Day][]dataset.Extract{},
		problems: map[dataset.Day][]timeline.Problem{},
		active:   map[dataset.Day]bool{},
		lost:     map[string]bool{},
	}
	if err := v.addRecordings(c); err != nil {
		return nil, err
	}
	v.addLogs(c)
	return v, nil
}

func (v *Inventory) addRecordings(c *dataset.Catalogue) error {
	var readable []*timeline.Recording
	var notAudio []string
	for _, name := range slices.Sorted(maps.Keys(c.Recordings)) {
		r := c.Recordings[name]
		switch {
		case r.Gone:
			v.Gone[name] = true
			v.lost[name] = true
		case r.NotAudio:
			notAudio = append(notAudio, name)
		case r.Error != "":
			v.addProblem(timeline.Problem{Path: name, Cause: r.Error, Time: guessTime(name, r.Object)})
		}
		if r.Error == "" {
			readable = append(readable, &r.Recording)
		}
	}
	var conflictingTimes []string
	for i := range v.station.Recorders {
		if err := v.addRecorder(&v.station.Recorders[i], readable); err != nil {
			return err
		}
		for _, warning := range v.recorders[i].Warnings {
			conflictingTimes = append(conflictingTimes, warning.Path+": "+warning.Cause)
		}
	}
	v.warnOfFiles(conflictingTimes, "two start times disagree by over 2 s")
	v.warnOfFiles(notAudio, "passed over, being no recording")
	v.warnOfFiles(v.unused(readable),
		"not used, being outside every hydrophone's from and until, or shorter than skip_seconds")
	return nil
}

// addRecorder places those of the recordings that a recorder's globs match on its timeline.
func (v *Inventory) addRecorder(given *timeline.Recorder, recordings []*timeline.Recording) error {
	var own []*timeline.Recording
	for _, recording := range recordings {
		if anyMatches(given.Files, recording.Name) {
			own = append(own, recording)
		}
	}
	r := recorder{Recorder: given, Timeline: given.Timeline(own)}
	for _, channel := range r.Channels {
		if err := v.checkChannel(&r, channel); err != nil {
			return err
		}
		channel.Deployed = transit.Interval{} // extending a deployment must not make its frames stale
		r.settings = append(r.settings, dataset.Fingerprint(channel, r.Clock))
	}
	for _, name := range r.Superseded {
		delete(v.lost, name)
	}
	for _, problem := range r.Problems {
		v.addProblem(problem)
	}
	for i := range r.Pieces {
		during := r.Pieces[i].During().Widen(-spectrum.FrameStep / 2)
		for t := during.Start.Truncate(24 * time.Hour); t.Before(during.End); t = t.Add(24 * time.Hour) {
			v.active[dataset.DayOf(t)] = true
		}
	}
	v.recorders = append(v.recorders, r)
	return nil
}

// checkChannel compares a hydrophone's channel and calibration with the headers of its recordings.
func (v *Inventory) checkChannel(r *recorder, channel timeline.Channel) error {
	var mostChannels int
	var contradicting *timeline.Recording
	for i := range r.Pieces {
		piece := &r.Pieces[i]
		if !piece.During().Overlaps(channel.Deployed) {
			continue
		}
		mostChannels = max(mostChannels, piece.Header.Channels)
		if contradicting == nil && channel.Contradicts(&piece.Header) {
			contradicting = piece.Recording
		}
	}
	if mostChannels > 0 && channel.Index >= mostChannels {
		return fmt.Errorf(
			"%s: line %d: hydrophone %s is on channel %d, but no file of %s has more than %d; correct channel",
			v.station.Path, v.station.GlobLines[r.Files[0]],
			channel.Hydrophone, channel.Index+1, r.Files[0], mostChannels)
	}
	if mostChannels > 1 && slices.Contains(v.station.WithoutChannel, channel.Hydrophone) {
		v.warn("hydrophone %s names no channel, so it takes the first of %d", channel.Hydrophone, mostChannels)
	}
	if contradicting != nil {
		header := &contradicting.Header
		v.warn("hydrophone %s has a full scale of %.1f dB, but %s states %v dB re 1 V/µPa and %v V peak; "+
			"if the hydrophone was swapped, list it again with from and until",
			channel.Hydrophone, channel.Calibration.FullScale, contradicting.Name,
			header.SensitivityDB, header.PeakVolts)
	}
	return nil
}

// unused returns the names of the existing recordings that are on no timeline and have no problem.
func (v *Inventory) unused(recordings []*timeline.Recording) []string {
	used := map[string]bool{}
	for _, r := range v.recorders {
		for _, piece := range r.Pieces {
			used[piece.Name] = true
		}
		for _, problem := range r.Problems {
			used[problem.Path] = true
		}
	}
	var names []string
	for _, recording := range recordings {
		if !used[recording.Name] && !recording.Gone {
			names = append(names, recording.Name)
		}
	}
	return names
}

func (v *Inventory) addLogs(c *dataset.Catalogue) {
	var hasPositions bool
	var outdated []string
	for _, name := range slices.Sorted(maps.Keys(c.Logs)) {
		log := c.Logs[name]
		problemTime := guessTime(name, log.Object)
		for _, extract := range log.Extracts {
			v.extracts[extract.Day] = append(v.extracts[extract.Day], extract)
			if len(extract.Ships) == 0 {
				continue
			}
			v.active[extract.Day] = true
			hasPositions = true
			if !extract.Inherited {
				problemTime = extract.Span.End
			}
		}
		for _, cause := range []string{log.Error, log.Summary.Damage} {
			if cause != "" {
				v.addProblem(timeline.Problem{Path: name, Cause: cause, Time: problemTime})
			}
		}
		v.Garbled += log.Summary.Garbled
		if log.Gone {
			v.Gone[name] = true
		}
		if log.Gone && v.optionsChanged(log) {
			outdated = append(outdated, name)
		}
	}
	v.warnOfFiles(outdated, "gone, so the tracks stay as they were read under earlier settings")
	if !hasPositions {
		v.warn("the AIS logs hold no position within 10 km of the hydrophones; " +
			"check the signs of latitude and longitude")
	}
}

// optionsChanged reports whether the station file now gives a log other options than it was read with.
func (v *Inventory) optionsChanged(log *dataset.Log) bool {
	for _, logs := range v.station.Logs {
		if anyMatches(logs.Files, log.Name) {
			return !sameOptions(log.Options, logs.Options)
		}
	}
	return false
}

func (v *Inventory) addProblem(problem timeline.Problem) {
	day := dataset.DayOf(problem.Time)
	v.problems[day] = append(v.problems[day], problem)
}

// guessTime returns the time in a file's name, or else the time at which it was modified.
func guessTime(name string, object blob.Object) time.Time {
	if stamp, ok := timestamp.InName(path.Base(name)); ok {
		return stamp.Time
	}
	return object.Modified
}

func (v *Inventory) warn(format string, args ...any) {
	v.Warnings = append(v.Warnings, fmt.Sprintf(format, args...))
}

// warnOfFiles gives one warning for all of some files.
func (v *Inventory) warnOfFiles(files []string, what string) {
	switch {
	case len(files) == 1:
		v.warn("%s: %s", what, files[0])
	case len(files) > 1:
		v.warn("%s: %d files, the first being %s", what, len(files), files[0])
	}
}
