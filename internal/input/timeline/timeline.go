package timeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// JoinTolerance is how far apart two files may be by their stamps and still be joined.
// Recorders name files to the second, and their sample clocks drift.
const JoinTolerance = 1500 * time.Millisecond

// Piece is a stretch of one recording, placed in true time.
type Piece struct {
	*Recording
	First, Samples int64
	Start          time.Time
	// Joined is set if its first sample follows the last of the piece before.
	Joined bool `json:",omitempty"`
}

// During returns the time that the piece covers.
func (p *Piece) During() transit.Interval {
	return transit.Interval{Start: p.Start, End: p.Start.Add(p.duration(p.Samples))}
}

func (p *Piece) duration(samples int64) time.Duration {
	rate := int64(p.Header.RateHz)
	return time.Duration(samples/rate)*time.Second + time.Duration((samples%rate*1e9+rate/2)/rate)
}

// samples returns the whole number of samples nearest to d.
func (p *Piece) samples(d time.Duration) int64 {
	const half = 0.5005 // a tie goes up, however a start was rounded to the nanosecond
	rate := int64(p.Header.RateHz)
	return int64(d/time.Second)*rate + int64(math.Floor(float64(int64(d%time.Second)*rate)/1e9+half))
}

// skip drops the start of the piece.
func (p *Piece) skip(d time.Duration) {
	n := min(p.samples(d), p.Samples)
	p.First, p.Samples, p.Start = p.First+n, p.Samples-n, p.Start.Add(p.duration(n))
}

// Timeline is a recorder's sound in order of time.
type Timeline struct {
	Pieces   []Piece
	Problems []Problem
	// Warnings are files that were used, but deserve a look.
	Warnings []Problem
	// Superseded names the gone files in whose place there is now another.
	Superseded []string
}

// Timeline places recordings in time.
func (r *Recorder) Timeline(recordings []*Recording) *Timeline {
	t := &Timeline{}
	starts := t.starts(r.Clock, recordings)
	var pieces []Piece
	for _, rec := range recordings {
		if start, ok := starts[rec]; ok {
			pieces = append(pieces, t.cut(r, rec, start)...)
		}
	}
	slices.SortFunc(pieces, func(a, b Piece) int {
		return cmp.Or(a.Start.Compare(b.Start), cmp.Compare(b.Header.RateHz, a.Header.RateHz), cmp.Compare(b.Samples, a.Samples), cmp.Compare(a.Name, b.Name))
	})
	t.chain(t.withoutSuperseded(pieces), r.Clock.SkipS > 0)
	return t
}

func (t *Timeline) problem(rec *Recording, at time.Time, format string, args ...any) {
	t.Problems = append(t.Problems, Problem{rec.Name, fmt.Sprintf(format, args...), at})
}

// starts returns when each recording began by the recorder's clock. A time that
// the end of summer time repeats is the one at which another file ends.
func (t *Timeline) starts(c Clock, recordings []*Recording) map[*Recording]time.Time {
	starts, twice := map[*Recording]time.Time{}, map[*Recording][]time.Time{}
	var doubtful []*Recording
	for _, rec := range recordings {
		switch start, err := c.Start(rec.Name, &rec.Header); {
		case rec.Gone && err != nil:
		case err != nil:
			t.problem(rec, rec.Object.Modified, "%v", err)
		case len(start.Times) > 1:
			doubtful, twice[rec] = append(doubtful, rec), start.Times
		default:
			if starts[rec] = start.Times[0]; start.Warning != "" && !rec.Gone {
				t.Warnings = append(t.Warnings, Problem{rec.Name, start.Warning, start.Times[0]})
			}
		}
	}
	follows := func(at time.Time) bool {
		for other, start := range starts {
			if start.Add(transit.Seconds(other.Header.Seconds())).Sub(at).Abs() <= JoinTolerance {
				return true
			}
		}
		return false
	}
	for before := 0; before != len(doubtful); {
		before = len(doubtful)
		doubtful = slices.DeleteFunc(doubtful, func(rec *Recording) bool {
			first, second := follows(twice[rec][0]), follows(twice[rec][1])
			if first && !second {
				starts[rec] = twice[rec][0]
			} else if second && !first {
				starts[rec] = twice[rec][1]
			}
			return first != second
		})
	}
	for _, rec := range doubtful {
		if !rec.Gone {
			t.problem(rec, twice[rec][0], "its start falls in the hour that the end of summer time repeats in %s, and no file before it tells which; rename it with the time in UTC and a Z", c.Timezone)
		}
	}
	return starts
}

// cut returns the pieces of one recording that some hydrophone can use.
func (t *Timeline) cut(r *Recorder, rec *Recording, start time.Time) []Piece {
	h := &rec.Header
	pieces := []Piece{{Recording: rec, Samples: h.Samples, Start: r.Clock.correct(start)}}
	if len(h.Segments) > 0 {
		pieces = nil
		for _, s := range h.Segments {
			pieces = append(pieces, Piece{Recording: rec, First: s.First, Samples: s.Samples, Start: r.Clock.correct(start.Add(s.After))})
		}
	}
	whole := pieces[0].During().Hull(pieces[len(pieces)-1].During())
	var deployed bool
	for _, c := range r.Channels {
		if !c.Deployed.Overlaps(whole) {
			continue
		}
		if deployed = true; c.Index >= h.Channels {
			t.problem(rec, whole.Start, "hydrophone %s is on channel %d, but the file has %d", c.Hydrophone, c.Index+1, h.Channels)
		} else if !c.gain(h.Encoding).Known() {
			t.problem(rec, whole.Start, "hydrophone %s is calibrated in counts, but the file holds floats; set converter_bits", c.Hydrophone)
		}
	}
	if !deployed {
		return nil
	}
	if h.Damage != "" {
		t.problem(rec, whole.Start, "%s", h.Damage)
	}
	for i := range pieces {
		pieces[i].skip(max(0, transit.Seconds(r.Clock.SkipS)-pieces[i].duration(pieces[i].First)))
	}
	return slices.DeleteFunc(pieces, func(p Piece) bool { return p.Samples == 0 })
}

// withoutSuperseded drops the gone pieces whose time present ones cover, as after a conversion to FLAC.
func (t *Timeline) withoutSuperseded(pieces []Piece) []Piece {
	var present []transit.Interval
	for i := range pieces {
		if !pieces[i].Gone {
			present = append(present, pieces[i].During().Widen(JoinTolerance))
		}
	}
	present = transit.Union(present)
	return slices.DeleteFunc(pieces, func(p Piece) bool {
		if !p.Gone {
			return false
		}
		during := p.During()
		i := sort.Search(len(present), func(i int) bool { return !present[i].End.Before(during.End) })
		covered := i < len(present) && !present[i].Start.After(during.Start) && during.Duration() > 2*JoinTolerance
		if covered {
			t.Superseded = append(t.Superseded, p.Name)
		}
		return covered
	})
}

// chain joins pieces that meet. A joined piece takes its time from the count of
// samples before it, until that strays too far from its own stamp.
func (t *Timeline) chain(pieces []Piece, skipping bool) {
	var stampedEnd, anchor time.Time
	var counted int64
	for _, p := range pieces {
		var last *Piece
		if n := len(t.Pieces); n > 0 {
			last = &t.Pieces[n-1]
		}
		if last != nil {
			overlap := stampedEnd.Sub(p.Start)
			if whole := p.During().Duration(); overlap > JoinTolerance || overlap >= whole && p.Start.Equal(last.Start) {
				t.problem(p.Recording, p.Start, "its first %.1f s overlap %s, and were not used", min(overlap, whole).Seconds(), last.Name)
				if p.skip(overlap); p.Samples == 0 {
					continue
				}
			}
			// Skipped seconds and the pauses of a duty cycle are real gaps, however short.
			slack := JoinTolerance
			if skipping && p.First > 0 || p.Recording == last.Recording {
				slack = spectrum.FrameStep / 50
			}
			p.Joined = p.Start.Sub(stampedEnd).Abs() <= slack && p.Header.RateHz == last.Header.RateHz
		}
		stampedEnd = p.During().End
		if byCount := anchor.Add(p.duration(counted)); p.Joined && byCount.Sub(p.Start).Abs() <= JoinTolerance {
			p.Start = byCount
		} else {
			anchor, counted = p.Start, 0
		}
		counted += p.Samples
		t.Pieces = append(t.Pieces, p)
	}
}

// Reach is how far beyond an interval a piece can lie and still bear on its frames.
const Reach = spectrum.FrameLength + 2*JoinTolerance

// During returns the pieces that bear on the frames of an interval.
func (t *Timeline) During(i transit.Interval) []Piece {
	i = i.Widen(Reach)
	first := sort.Search(len(t.Pieces), func(k int) bool { return t.Pieces[k].During().End.After(i.Start) })
	end := sort.Search(len(t.Pieces), func(k int) bool { return !t.Pieces[k].Start.Before(i.End) })
	pieces := slices.Clone(t.Pieces[first:max(first, end)])
	if len(pieces) > 0 {
		pieces[0].Joined = false // what lies before is out of reach, and must not make the interval stale
	}
	return pieces
}
