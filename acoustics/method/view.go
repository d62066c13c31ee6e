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

// Reach is the farthest from its CPA that any method looks at sound or tracks.
const Reach = time.Hour

// view lays out one hydrophone's windows and screens the tracks during them.
func (m *Method) view(t *traffic, p *Pass, s sighting) View {
	v := View{Hydrophone: s.hydrophone, CPA: s.approach}
	path := propagation.Path{RangeM: v.CPA.RangeM, SourceDepthM: p.SourceDepthM, ReceiverDepthM: v.Hydrophone.DepthM}
	travel := transit.Seconds(path.SlantRangeM() / p.Water.SoundSpeedMPS)

	// JASCO/VFPA 2023, 9.2 and 9.3.
	sailed, reached := p.track.Stretch(v.CPA.Time, p.offset, v.CPA.RangeM*math.Tan(m.Window.AngleDeg*math.Pi/180), longestHalfWindow)
	sailed = sailed.Widen(max(0, spectrum.FrameLength-sailed.Duration()) / 2) // for a ship straight overhead
	step := sailed.Duration() / time.Duration(m.Window.Count)
	for i := range time.Duration(m.Window.Count) {
		w := transit.Interval{Start: sailed.Start, End: sailed.Start.Add(step)}.Shift(i * step)
		path.RangeM = r2.Norm(r2.Sub(p.track.At(w.Middle()).Point(p.offset), s.point))
		v.Windows = append(v.Windows, Window{w.Shift(travel), path})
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
	return v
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
