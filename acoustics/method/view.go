package method

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// longestHalfWindow bounds a data window on each side of CPA.
const longestHalfWindow = 15 * time.Minute

// A data window has wholeSweep of the ship's positions, and each of its windows at least leastSweep.
const wholeSweep, leastSweep = 25, 3

// Reach is the farthest from its CPA that any method looks at sound or tracks.
const Reach = time.Hour

// view lays out one hydrophone's windows and screens the tracks during them.
func (m *Method) view(t *traffic, p *Pass, s sighting) View {
	v := View{Hydrophone: s.hydrophone, CPA: s.approach}
	path := propagation.Path{RangeM: v.CPA.RangeM, SourceDepthM: p.SourceDepthM, ReceiverDepthM: v.Hydrophone.DepthM, Hydrophone: v.Hydrophone.ID}
	travel := transit.Seconds(path.SlantRangeM() / p.Water.SoundSpeedMPS)
	v.search = m.CPA.search(v.CPA.Time.Add(travel), path.SlantRangeM(), p.SpeedKn)
	rangeAt := func(at time.Time) float64 { return r2.Norm(r2.Sub(p.track.At(at).Point(p.offset), s.point)) }

	stretches := m.Window.stretches(v.CPA.RangeM, p.Class.Typical(p.Vessel.LengthM).LengthM, p.SpeedKn)
	note(&p.Deviations, LengthAssumed, m.Window.ShipLengths > 0 && p.Vessel.LengthM == 0)
	sailed, reached := transit.Interval{Start: v.CPA.Time, End: v.CPA.Time}, true
	for _, stretch := range stretches {
		start, began := p.track.Reaches(v.CPA.Time, p.offset, stretch.fromM, longestHalfWindow)
		end, ended := p.track.Reaches(v.CPA.Time, p.offset, stretch.toM, longestHalfWindow)
		whole := transit.Interval{Start: start, End: end}
		whole = whole.Widen(max(0, spectrum.FrameLength-whole.Duration()) / 2) // for a ship straight overhead
		step := whole.Duration() / time.Duration(m.Window.Count/len(stretches))
		for i := range time.Duration(m.Window.Count / len(stretches)) {
			w := transit.Interval{Start: whole.Start, End: whole.Start.Add(step)}.Shift(i * step)
			if m.Window.Count > 1 { // a single window has the range at CPA
				path.RangeM = rangeAt(w.Middle())
			}
			path.SweepM = make([]float64, max(leastSweep, wholeSweep/m.Window.Count))
			for k := range path.SweepM {
				path.SweepM[k] = rangeAt(w.Start.Add(step * time.Duration(2*k+1) / time.Duration(2*len(path.SweepM))))
			}
			v.Windows = append(v.Windows, Window{w.Shift(travel), path})
		}
		sailed, reached = sailed.Hull(whole), reached && began && ended
	}

	q, rule := p.track.Quality(sailed), m.Screening
	note(&p.Reasons, TrackIncomplete, !reached || sailed.Intersect(p.track.Span()).Duration() < sailed.Duration())
	note(&p.Reasons, AISGap, q.LongestGap.Seconds() > rule.MaxAISGapS)
	note(&p.Reasons, CoarsePosition, q.Coarse)
	note(&p.Reasons, SpeedChange, q.SpeedChangeKn > rule.MaxSpeedChangeKn+1e-9)
	note(&p.Reasons, Turn, q.TurnDeg > rule.MaxTurnDeg+1e-9)

	heard := v.Heard()
	sought := heard.Widen(transit.Seconds(m.Background.WithinS)).Intersect(v.Hydrophone.Deployed)
	var busy []transit.Interval
	for _, other := range t.tracks {
		busy = append(busy, other.Near(s.point, m.Background.ClearanceM, rule.UnderWayKn, sought)...)
		if other.MMSI() != p.MMSI {
			note(&p.Reasons, OtherVessel, len(other.Near(s.point, rule.OtherVesselRatio*v.CPA.RangeM, rule.UnderWayKn, sailed)) > 0)
		}
	}
	v.Before = m.longEnough(transit.Interval{Start: sought.Start, End: heard.Start}.Without(busy))
	v.After = m.longEnough(transit.Interval{Start: heard.End, End: sought.End}.Without(busy))
	v.state(t.site.Background)
	return v
}

// stretch is a part of a track, in metres beyond CPA.
type stretch struct{ fromM, toM float64 }

// stretches returns the data window (JASCO/VFPA 2023, 9.2), or each of them if they go by steps.
func (w WindowRule) stretches(rangeM, lengthM, speedKn float64) (all []stretch) {
	along := func(deg float64) float64 { return rangeM * math.Tan(deg*math.Pi/180) }
	if speedKn <= w.SlowKn+1e-9 {
		w.ShipLengths = w.SlowShipLengths
	}
	halfM := max(along(w.AngleDeg), w.LengthM/2, w.ShipLengths*lengthM/2)
	if w.StepDeg == 0 {
		return []stretch{{-halfM, halfM}}
	}
	for i := range w.Count {
		centreM := along((float64(i) - float64(w.Count-1)/2) * w.StepDeg)
		all = append(all, stretch{centreM - halfM, centreM + halfM})
	}
	return all
}

// state takes the last of the user's intervals before the data window and the first after it, if there is either.
func (v *View) state(intervals []transit.Interval) {
	var before, after []transit.Interval
	for _, i := range transit.Union(intervals) {
		switch i = i.Intersect(v.Hydrophone.Deployed); {
		case i.Duration() <= 0:
		case !i.End.After(v.Heard().Start):
			before = []transit.Interval{i}
		case !i.Start.Before(v.Heard().End) && after == nil:
			after = []transit.Interval{i}
		}
	}
	if before != nil || after != nil {
		v.Before, v.After, v.stated = before, after, true
	}
}

// longEnough returns those of intervals that can hold a background measurement.
func (m *Method) longEnough(intervals []transit.Interval) (long []transit.Interval) {
	for _, i := range intervals {
		if i.Duration().Seconds() >= m.Background.DurationS {
			long = append(long, i)
		}
	}
	return long
}
