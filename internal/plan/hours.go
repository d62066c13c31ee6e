package plan

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/archive"
	"github.com/passby/passby/internal/store"
	"github.com/passby/passby/internal/task"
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
	h.During, h.Entry.Audio = []transit.Interval{during}, &store.Audio{}
	var pieces, channels []any
	for _, r := range p.recorders {
		sound, settings := archive.Sound{Pieces: r.During(during)}, map[string]string{}
		for i, c := range r.Channels {
			if c.Deployed.Overlaps(during) {
				c.Deployed = c.Deployed.Intersect(during)
				sound.Channels, settings[c.Hydrophone] = append(sound.Channels, c), settings[c.Hydrophone]+r.settings[i]
			}
		}
		maps.Copy(h.settings, settings)
		within := func(piece archive.Piece) bool { return piece.During().Widen(-spectrum.FrameStep / 2).Overlaps(during) }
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
		h.Sounds, h.Clocks = append(h.Sounds, sound), append(h.Clocks, r.Clock)
	}
	h.Entry.Inputs = store.Inputs{"audio": store.Fingerprint(pieces), "calibration": store.Fingerprint(channels), "algorithm": splVersion}
	return h
}

func (h *hour) add(piece archive.Piece, during transit.Interval, settings map[string]string) {
	a := h.Entry.Audio
	if piece.Gone {
		a.Lacking = append(a.Lacking, piece.Name)
		return
	}
	length := max(0, piece.During().Intersect(during).Duration())
	h.sound, h.bytes = h.sound+length, h.bytes+int64(float64(piece.Object.Size)*length.Seconds()/piece.Header.Seconds())
	if n := len(a.Sources); n > 0 && a.Sources[n-1].Name == piece.Name && maps.Equal(a.Sources[n-1].Settings, settings) {
		a.Sources[n-1].During.End = piece.During().End
	} else {
		a.Sources = append(a.Sources, store.Source{Name: piece.Name, During: piece.During(), Settings: settings})
	}
}

// lostSources returns those sources of an entry that cannot be read again.
func (p *planner) lostSources(e store.Entry) (sources []store.Source) {
	if e.Audio == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.Audio.Sources), func(s store.Source) bool { return !p.lost[s.Name] })
}

func (p *planner) holdsLost(d *Day) bool {
	for hour := range 24 {
		if len(p.lostSources(d.old.Entries[store.HourKey(hour)])) > 0 {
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
		if h := p.hourAt(d.Day.Hour(i)); len(h.Sounds)+len(p.lostSources(d.old.Entries[store.HourKey(i)])) > 0 {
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
		var theirs store.Entry
		if neighbour := p.next[store.DayOf(d.Day.Hour(i).Start)]; neighbour != nil {
			theirs = neighbour.Entries[store.HourKey((i+24)%24)]
		}
		whole := theirs.Inputs != nil && theirs.Audio.Selection == nil && (p.wants(store.DayOf(d.Day.Hour(i).Start)) || p.exists(theirs))
		served := whole && (maps.Equal(theirs.Inputs, h.Entry.Inputs) || len(p.lostSources(theirs)) > 0)
		if len(p.lostSources(d.old.Entries[store.HourKey(i)])) == 0 && (served || len(h.Sounds) == 0) {
			h = nil
		}
		p.planHour(d, i, h)
	}
}

// planHour plans one file of frames, or its removal if h is nil.
func (p *planner) planHour(d *Day, i int, h *hour) {
	key := store.HourKey(i)
	if h == nil {
		delete(d.Record.Entries, key)
		return
	}
	old, want := d.old.Entries[key], h.Entry
	want.Files = []string{p.Station.HourFile(d.Day, i)}
	if p.OnlyTransits {
		d.Audio.Methods = p.selectors(d)
		want.Audio.Selection = selection(d.Record, d.Audio.Methods...)
	}
	why := p.whyStale(old, want)
	switch {
	case why != "":
	case slices.ContainsFunc(old.Audio.Lacking, func(name string) bool { return !p.Gone[name] }):
		why = "a recording is back"
	case p.Prune && len(old.Audio.Sources) > len(want.Audio.Sources):
		why = "a recording is gone"
	case !old.Audio.Selection.Covers(want.Audio.Selection):
		why = "more of the audio is needed"
	default:
		return
	}
	h.Carry = p.lostSources(old)
	for _, s := range h.Carry {
		want.Audio.Sources, want.Audio.Lacking = append(want.Audio.Sources, s), append(want.Audio.Lacking, s.Name)
		for _, hydrophone := range slices.Sorted(maps.Keys(s.Settings)) {
			if now, ok := h.settings[hydrophone]; ok && now != s.Settings[hydrophone] {
				want.Audio.Problems = append(want.Audio.Problems, archive.Problem{Path: s.Name,
					Cause: fmt.Sprintf("it is gone, so the levels of hydrophone %s keep the calibration and clock under which it was read; restore it, or erase them with --prune", hydrophone)})
			}
		}
	}
	h.Receipt = p.enter(d, key, want, why)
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
func selection(r *store.Record, methods ...method.Method) *store.Selection {
	s := &store.Selection{Passes: store.Fingerprint(r.Entries[store.TracksKey].Inputs, r.Site, measureVersion)}
	for _, m := range methods {
		s.Methods = append(s.Methods, store.Fingerprint(m))
	}
	return s
}
