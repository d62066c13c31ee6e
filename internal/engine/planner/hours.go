package planner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/internal/input/timeline"
)

// hourInputs is the audio from which one hour's frames would be computed now.
type hourInputs struct {
	task.Hour
	// settings holds, for each hydrophone, the fingerprints of its deployments during the hour.
	settings map[string]string
	duration time.Duration
	bytes    int64
}

// inputsOf collects the audio of an hour. If there is none, the result has no streams.
func (p *planner) inputsOf(during transit.Interval) *hourInputs {
	h := &hourInputs{settings: map[string]string{}}
	h.During = []transit.Interval{during}
	h.Entry.Audio = &dataset.Audio{}
	// A piece that only touches the hour holds none of its frames.
	hasFrames := func(piece timeline.Piece) bool {
		return piece.During().Widen(-spectrum.FrameStep / 2).Overlaps(during)
	}
	var audioKey, calibrationKey []any
	for _, r := range p.recorders {
		channels, settings := r.channelsDuring(during)
		maps.Copy(h.settings, settings)
		pieces := r.During(during)
		if len(channels) == 0 || !slices.ContainsFunc(pieces, hasFrames) {
			continue
		}
		for _, piece := range pieces {
			audioKey = append(audioKey,
				piece.Name, piece.Object.Version, piece.First, piece.Samples, piece.Start, piece.Joined)
			h.addSource(piece, during, settings)
		}
		for _, channel := range channels {
			calibrationKey = append(calibrationKey, channel.Deployed, settings[channel.Hydrophone])
		}
		h.Streams = append(h.Streams, timeline.Stream{Pieces: pieces, Channels: channels})
		h.Clocks = append(h.Clocks, r.Clock)
	}
	h.Entry.Inputs = dataset.Inputs{
		"audio":       dataset.Fingerprint(audioKey),
		"calibration": dataset.Fingerprint(calibrationKey),
		"algorithm":   splVersion,
	}
	return h
}

// channelsDuring returns the recorder's deployments, cut to an interval, and each hydrophone's settings in it.
func (r *recorder) channelsDuring(during transit.Interval) (channels []timeline.Channel, settings map[string]string) {
	settings = map[string]string{}
	for i, channel := range r.Channels {
		if channel.Deployed.Overlaps(during) {
			channel.Deployed = channel.Deployed.Intersect(during)
			channels = append(channels, channel)
			settings[channel.Hydrophone] += r.settings[i]
		}
	}
	return channels, settings
}

func (h *hourInputs) addSource(piece timeline.Piece, during transit.Interval, settings map[string]string) {
	audio := h.Entry.Audio
	if piece.Gone {
		audio.MissingSources = append(audio.MissingSources, piece.Name)
		return
	}
	length := max(0, piece.During().Intersect(during).Duration())
	h.duration += length
	h.bytes += int64(float64(piece.Object.Size) * length.Seconds() / piece.Header.Seconds())

	// The segments of a duty-cycled recording make one source.
	if len(audio.Sources) > 0 {
		last := &audio.Sources[len(audio.Sources)-1]
		if last.Name == piece.Name && maps.Equal(last.Settings, settings) {
			last.During.End = piece.During().End
			return
		}
	}
	audio.Sources = append(audio.Sources, dataset.Source{Name: piece.Name, During: piece.During(), Settings: settings})
}

// keep has the task keep the stored frames of recordings that cannot be read again.
// If a hydrophone's settings have changed since those frames were computed, that is a problem.
func (h *hourInputs) keep(sources []dataset.Source) {
	h.Keep = sources
	audio := h.Entry.Audio
	for _, source := range sources {
		audio.Sources = append(audio.Sources, source)
		audio.MissingSources = append(audio.MissingSources, source.Name)
		for _, hydrophone := range slices.Sorted(maps.Keys(source.Settings)) {
			now, deployed := h.settings[hydrophone]
			if !deployed || now == source.Settings[hydrophone] {
				continue
			}
			cause := fmt.Sprintf("it is gone, so the levels of hydrophone %s keep the calibration and clock "+
				"under which it was read; restore it, or erase them with --prune", hydrophone)
			audio.Problems = append(audio.Problems, timeline.Problem{Path: source.Name, Cause: cause})
		}
	}
}

// lostSources returns those sources of an entry that cannot be read again.
func (p *planner) lostSources(entry dataset.Entry) []dataset.Source {
	if entry.Audio == nil {
		return nil
	}
	var lost []dataset.Source
	for _, source := range entry.Audio.Sources {
		if p.lost[source.Name] {
			lost = append(lost, source)
		}
	}
	return lost
}

// isIrreplaceable reports whether an hour of a day has stored frames that cannot be computed again.
func (p *planner) isIrreplaceable(d *Day, hour int) bool {
	return len(p.lostSources(d.old.Entries[dataset.HourKey(hour)])) > 0
}

func (p *planner) hasLostSources(d *Day) bool {
	for hour := range 24 {
		if p.isIrreplaceable(d, hour) {
			return true
		}
	}
	return false
}

// planHours plans a day's files of the table spl. A day without sound gets one empty file.
func (p *planner) planHours(d *Day) {
	hasSound := false
	var hours [24]*hourInputs
	for hour := range hours {
		inputs := p.inputsOf(d.Day.Hour(hour))
		if len(inputs.Streams) > 0 || p.isIrreplaceable(d, hour) {
			hours[hour] = inputs
			hasSound = true
		}
	}
	if !hasSound {
		hours[0] = p.inputsOf(d.Day.Hour(0))
	}
	for hour, inputs := range hours {
		if inputs == nil {
			delete(d.Manifest.Entries, dataset.HourKey(hour))
		} else {
			p.planHour(d, hour, inputs)
		}
	}
}

// planEdges plans a private copy of the hour before and the hour after a day, where the neighbouring day
// will not have the whole hour. That day may be outside the requested dates, or have only the audio of its passes.
func (p *planner) planEdges(d *Day) {
	for _, hour := range []int{dataset.HourBefore, dataset.HourAfter} {
		inputs := p.inputsOf(d.Day.Hour(hour))
		needed := len(inputs.Streams) > 0 && !p.neighbourHas(d.Day, hour, inputs)
		if needed || p.isIrreplaceable(d, hour) {
			p.planHour(d, hour, inputs)
		} else {
			delete(d.Manifest.Entries, dataset.HourKey(hour))
		}
	}
}

// neighbourHas reports whether the neighbouring day will have all the frames of an hour next to a day.
func (p *planner) neighbourHas(day dataset.Day, hour int, inputs *hourInputs) bool {
	neighbour, theirHour := day.Normalise(hour)
	if p.next[neighbour] == nil {
		return false
	}
	entry := p.next[neighbour].Entries[dataset.HourKey(theirHour)]
	whole := entry.Complete() && entry.Audio.Selection == nil
	willExist := p.includes(neighbour) || p.filesExist(entry)
	upToDate := maps.Equal(entry.Inputs, inputs.Entry.Inputs) || len(p.lostSources(entry)) > 0
	return whole && willExist && upToDate
}

// planHour plans one file of frames, if it is stale.
func (p *planner) planHour(d *Day, hour int, inputs *hourInputs) {
	key := dataset.HourKey(hour)
	old := d.old.Entries[key]
	inputs.Entry.Files = []string{p.Station.HourFile(d.Day, hour)}
	if p.OnlyTransits {
		d.Audio.Methods = p.selectingMethods(d)
		inputs.Entry.Audio.Selection = selectionOf(d.Manifest, d.Audio.Methods...)
	}
	why := p.whyHourStale(old, inputs.Entry)
	if why == "" {
		return
	}
	inputs.keep(p.lostSources(old))
	inputs.ManifestUpdate = p.schedule(d, key, inputs.Entry, why)
	d.Audio.Hours = append(d.Audio.Hours, inputs.Hour)
	d.AudioDuration += inputs.duration
	if hour != dataset.HourBefore && hour != dataset.HourAfter {
		d.AudioBytes += inputs.bytes
	}
}

// whyHourStale is whyStale with the reasons that only an hour can have.
func (p *planner) whyHourStale(old, want dataset.Entry) string {
	if why := p.whyStale(old, want); why != "" {
		return why
	}
	switch {
	case slices.ContainsFunc(old.Audio.MissingSources, func(name string) bool { return !p.Gone[name] }):
		return "a recording is back"
	case p.Prune && len(old.Audio.Sources) > len(want.Audio.Sources):
		return "a recording is gone"
	case !old.Audio.Selection.Covers(want.Audio.Selection):
		return "more of the audio is needed"
	}
	return ""
}

// selectingMethods returns the methods whose passes decide which audio a day needs.
// They are the requested methods, and any others whose results the day already has.
func (p *planner) selectingMethods(d *Day) []method.Method {
	var methods []method.Method
	for _, stored := range d.old.Methods() {
		if _, requested := p.method(stored.Name); !requested {
			methods = append(methods, stored)
		}
	}
	return append(methods, p.Methods...)
}

// selectionOf identifies the audio that some methods need of a day.
func selectionOf(manifest *dataset.Manifest, methods ...method.Method) *dataset.Selection {
	tracks := manifest.Entries[dataset.TracksKey].Inputs
	site := cmp.Or(manifest.SelectionSite, manifest.Site)
	selection := &dataset.Selection{Passes: dataset.Fingerprint(tracks, site, selectionVersion)}
	for _, m := range methods {
		selection.Methods = append(selection.Methods, dataset.Fingerprint(m))
	}
	return selection
}
