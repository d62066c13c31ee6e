package planner

import (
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

// hour is what one hour's frames would be made of now.
type hour struct {
	task.Hour
	// settings holds the fingerprints of each hydrophone's deployments.
	settings map[string]string
	sound    time.Duration
	bytes    int64
}

// hourAt gathers the sound of an hour. Its entry has no sources if there is none.
func (p *planner) hourAt(during transit.Interval) *hour {
	h := &hour{settings: map[string]string{}}
	h.During, h.Entry.Audio = []transit.Interval{during}, &dataset.Audio{}
	var pieces, channels []any
	for _, r := range p.recorders {
		sound, settings := timeline.Stream{Pieces: r.During(during)}, map[string]string{}
		for i, c := range r.Channels {
			if c.Deployed.Overlaps(during) {
				c.Deployed = c.Deployed.Intersect(during)
				sound.Channels, settings[c.Hydrophone] = append(sound.Channels, c), settings[c.Hydrophone]+r.settings[i]
			}
		}
		maps.Copy(h.settings, settings)
		within := func(piece timeline.Piece) bool { return piece.During().Widen(-spectrum.FrameStep / 2).Overlaps(during) }
		if len(sound.Channels) == 0 || !slices.ContainsFunc(sound.Pieces, within) {
			continue
		}
		for _, piece := range sound.Pieces {
			pieces = append(pieces, piece.Name, piece.Object.Version, piece.First, piece.Samples, piece.Start, piece.Joined)
			h.add(piece, during, settings)
		}
		for _, c := range sound.Channels {
			channels = append(channels, c.Deployed, settings[c.Hydrophone])
		}
		h.Streams, h.Clocks = append(h.Streams, sound), append(h.Clocks, r.Clock)
	}
	h.Entry.Inputs = dataset.Inputs{"audio": dataset.Fingerprint(pieces), "calibration": dataset.Fingerprint(channels), "algorithm": splVersion}
	return h
}

func (h *hour) add(piece timeline.Piece, during transit.Interval, settings map[string]string) {
	a := h.Entry.Audio
	if piece.Gone {
		a.MissingSources = append(a.MissingSources, piece.Name)
		return
	}
	length := max(0, piece.During().Intersect(during).Duration())
	h.sound, h.bytes = h.sound+length, h.bytes+int64(float64(piece.Object.Size)*length.Seconds()/piece.Header.Seconds())
	if n := len(a.Sources); n > 0 && a.Sources[n-1].Name == piece.Name && maps.Equal(a.Sources[n-1].Settings, settings) {
		a.Sources[n-1].During.End = piece.During().End
	} else {
		a.Sources = append(a.Sources, dataset.Source{Name: piece.Name, During: piece.During(), Settings: settings})
	}
}

// lostSources returns those sources of an entry that cannot be read again.
func (p *planner) lostSources(e dataset.Entry) (sources []dataset.Source) {
	if e.Audio == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.Audio.Sources), func(s dataset.Source) bool { return !p.lost[s.Name] })
}

func (p *planner) holdsLost(d *Day) bool {
	for hour := range 24 {
		if len(p.lostSources(d.old.Entries[dataset.HourKey(hour)])) > 0 {
			return true
		}
	}
	return false
}

// planHours plans a day's files of the table spl. A day without sound has an empty one.
func (p *planner) planHours(d *Day) {
	var hours [24]*hour
	var some bool
	for i := range hours {
		if h := p.hourAt(d.Day.Hour(i)); len(h.Streams)+len(p.lostSources(d.old.Entries[dataset.HourKey(i)])) > 0 {
			hours[i], some = h, true
		}
	}
	if !some {
		hours[0] = p.hourAt(d.Day.Hour(0))
	}
	for i, h := range hours {
		p.planHour(d, i, h)
	}
}

// planEdges plans the hour before and the hour after a day, where the
// neighbour's table will not hold all of it: because the neighbour is outside
// the dates asked for, or has only what its own passes need.
func (p *planner) planEdges(d *Day) {
	for _, i := range []int{-1, 24} {
		h := p.hourAt(d.Day.Hour(i))
		var theirs dataset.Entry
		if neighbour := p.next[dataset.DayOf(d.Day.Hour(i).Start)]; neighbour != nil {
			theirs = neighbour.Entries[dataset.HourKey((i+24)%24)]
		}
		whole := theirs.Inputs != nil && theirs.Audio.Selection == nil && (p.wants(dataset.DayOf(d.Day.Hour(i).Start)) || p.exists(theirs))
		served := whole && (maps.Equal(theirs.Inputs, h.Entry.Inputs) || len(p.lostSources(theirs)) > 0)
		if len(p.lostSources(d.old.Entries[dataset.HourKey(i)])) == 0 && (served || len(h.Streams) == 0) {
			h = nil
		}
		p.planHour(d, i, h)
	}
}

// planHour plans one file of frames, or its removal if h is nil.
func (p *planner) planHour(d *Day, i int, h *hour) {
	key := dataset.HourKey(i)
	if h == nil {
		delete(d.Manifest.Entries, key)
		return
	}
	old, want := d.old.Entries[key], h.Entry
	want.Files = []string{p.Station.HourFile(d.Day, i)}
	if p.OnlyTransits {
		d.Audio.Methods = p.selectors(d)
		want.Audio.Selection = selection(d.Manifest, d.Audio.Methods...)
	}
	why := p.whyStale(old, want)
	switch {
	case why != "":
	case slices.ContainsFunc(old.Audio.MissingSources, func(name string) bool { return !p.Gone[name] }):
		why = "a recording is back"
	case p.Prune && len(old.Audio.Sources) > len(want.Audio.Sources):
		why = "a recording is gone"
	case !old.Audio.Selection.Covers(want.Audio.Selection):
		why = "more of the audio is needed"
	default:
		return
	}
	h.Keep = p.lostSources(old)
	for _, s := range h.Keep {
		want.Audio.Sources, want.Audio.MissingSources = append(want.Audio.Sources, s), append(want.Audio.MissingSources, s.Name)
		for _, hydrophone := range slices.Sorted(maps.Keys(s.Settings)) {
			if now, ok := h.settings[hydrophone]; ok && now != s.Settings[hydrophone] {
				want.Audio.Problems = append(want.Audio.Problems, timeline.Problem{Path: s.Name,
					Cause: fmt.Sprintf("it is gone, so the levels of hydrophone %s keep the calibration and clock under which it was read; restore it, or erase them with --prune", hydrophone)})
			}
		}
	}
	h.ManifestUpdate = p.enter(d, key, want, why)
	if d.Audio.Hours, d.Sound = append(d.Audio.Hours, h.Hour), d.Sound+h.sound; i >= 0 && i < 24 {
		d.Bytes += h.bytes
	}
}

// selectors returns the methods whose passes decide which audio a day needs: those asked for, and the others that it has.
func (p *planner) selectors(d *Day) []method.Method {
	return append(slices.DeleteFunc(d.old.Methods(), func(stored method.Method) bool {
		return slices.ContainsFunc(p.Methods, func(m method.Method) bool { return m.Name == stored.Name })
	}), p.Methods...)
}

// selection returns the audio that some methods need of a day.
func selection(r *dataset.Manifest, methods ...method.Method) *dataset.Selection {
	s := &dataset.Selection{Passes: dataset.Fingerprint(r.Entries[dataset.TracksKey].Inputs, r.Site, measureVersion)}
	for _, m := range methods {
		s.Methods = append(s.Methods, dataset.Fingerprint(m))
	}
	return s
}
