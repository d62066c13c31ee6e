package method

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

// Pass is one ship's transit past a station, as the tracks tell it.
type Pass struct {
	// ID is made of the station, the MMSI and the time of the antenna's CPA.
	// No method and no register changes it.
	ID     string
	MMSI   uint32
	Vessel transit.Vessel
	Class  transit.Class
	// CPA is the reference point's approach to the nearest hydrophone.
	CPA transit.Approach
	// SpeedKn and CourseDeg are over ground, at CPA.
	SpeedKn, CourseDeg float64
	// WaterSpeedKn and WindMPS are NaN where current or wind was not observed.
	WaterSpeedKn, WindMPS float64
	SourceDepthM          float64
	// Water includes the tide.
	Water      propagation.Water
	Views      []View
	Reasons    []Reason
	Deviations []Deviation

	track  *transit.Track
	offset transit.Offset
}

// View is a pass as one hydrophone meets it.
type View struct {
	// Hydrophone's depth includes the tide.
	Hydrophone Hydrophone
	CPA        transit.Approach
	// Windows are the SPL windows, which together make the data window.
	Windows []Window
	// Before and After are the times at which background may be measured.
	Before, After []transit.Interval
	// stated is set if they are the user's, and so are used whole.
	stated bool
	search search
}

// Window is one SPL window.
type Window struct {
	// Heard is when the window's sound reached the hydrophone.
	Heard transit.Interval
	Path  propagation.Path
}

// Heard returns the data window, in the time of the sound's arrival.
func (v *View) Heard() transit.Interval {
	return v.Windows[0].Heard.Hull(v.Windows[len(v.Windows)-1].Heard)
}

// Needs returns all the times whose sound the measurement of v may use.
func (v *View) Needs() []transit.Interval {
	return slices.Concat(v.Before, []transit.Interval{v.Heard().Widen(v.search.reach), v.search.during()}, v.After)
}

// traffic is the tracks around a site.
type traffic struct {
	site   *Site
	plane  transit.Plane
	tracks []*transit.Track
}

// sighting is an approach of a ship's antenna to one hydrophone.
type sighting struct {
	hydrophone Hydrophone
	point      r2.Vec
	approach   transit.Approach
}

// Passes returns, in order of time, the passes whose CPA falls in an interval.
// The fixes must come from [transit.Clean] and should reach an hour beyond it.
func (m *Method) Passes(site *Site, fixes []transit.Fix, during transit.Interval) []*Pass {
	if len(site.Hydrophones) == 0 {
		return nil
	}
	t := traffic{site: site, plane: transit.NewPlane(site.Hydrophones[0].Position)}
	t.tracks = transit.Tracks(fixes, t.plane)
	var passes []*Pass
	for _, track := range t.tracks {
		for _, group := range t.sightings(track, m.Screening.MaxRangeM) {
			if !during.Widen(longestHalfWindow).Contains(group[0].approach.Time) {
				continue
			}
			if p := m.pass(&t, track, group); p != nil && during.Contains(p.CPA.Time) {
				passes = append(passes, p)
			}
		}
	}
	slices.SortFunc(passes, func(a, b *Pass) int { return cmp.Or(a.CPA.Time.Compare(b.CPA.Time), cmp.Compare(a.ID, b.ID)) })
	return passes
}

// sightings groups a track's approaches to the single hydrophones into passes.
// The nearest approach leads its group, and takes from each other hydrophone
// the approach closest in time, if the ship could have sailed between the two.
func (t *traffic) sightings(track *transit.Track, maxRangeM float64) [][]sighting {
	const antennaM = 100 // how much nearer than its antenna a ship's reference point may pass
	var all []sighting
	approaches := map[r2.Vec][]transit.Approach{} // a vertical array is searched once
	for _, h := range t.site.Hydrophones {
		point := t.plane.Project(h.Position)
		if _, ok := approaches[point]; !ok {
			approaches[point] = track.Approaches(point, maxRangeM+antennaM)
		}
		for _, a := range approaches[point] {
			if h.Deployed.Contains(a.Time) {
				all = append(all, sighting{h, point, a})
			}
		}
	}
	var groups [][]sighting
	for len(all) > 0 {
		lead := slices.MinFunc(all, func(a, b sighting) int { return cmp.Compare(a.approach.RangeM, b.approach.RangeM) })
		apart := func(s sighting) float64 { return s.approach.Time.Sub(lead.approach.Time).Abs().Seconds() }
		slices.SortStableFunc(all, func(a, b sighting) int { return cmp.Compare(apart(a), apart(b)) })
		speed := track.At(lead.approach.Time).SpeedKn * transit.Knot
		group := []sighting{lead}
		all = slices.DeleteFunc(all, func(s sighting) bool {
			taken := slices.ContainsFunc(group, func(g sighting) bool { return g.hydrophone.ID == s.hydrophone.ID })
			if !taken && apart(s)*speed <= 2*r2.Norm(r2.Sub(s.point, lead.point))+antennaM {
				group = append(group, s)
				return true
			}
			return s == lead
		})
		groups = append(groups, group)
	}
	return groups
}

// pass returns the pass that a group of sightings makes, or nil if it is too far or too slow.
func (m *Method) pass(t *traffic, track *transit.Track, group []sighting) *Pass {
	at := group[0].approach.Time
	p := &Pass{
		ID:     fmt.Sprintf("%s-%09d-%s", t.site.Name, track.MMSI(), at.Round(time.Second).UTC().Format("20060102T150405Z")),
		MMSI:   track.MMSI(),
		Vessel: t.site.Register[track.MMSI()].Or(track.VesselAt(at)),
		Water:  t.site.Water,
		track:  track,
	}
	p.offset = p.Vessel.Antenna.Offset(m.ReferencePoint)
	for i, s := range group {
		group[i].approach = track.Refine(s.approach, s.point, p.offset)
	}
	group = slices.DeleteFunc(group, func(s sighting) bool { return s.approach.RangeM > m.Screening.MaxRangeM })
	if len(group) == 0 {
		return nil
	}
	slices.SortFunc(group, func(a, b sighting) int { return cmp.Compare(a.hydrophone.ID, b.hydrophone.ID) })
	p.CPA = slices.MinFunc(group, func(a, b sighting) int { return cmp.Compare(a.approach.RangeM, b.approach.RangeM) }).approach
	state := track.At(p.CPA.Time)
	if state.SpeedKn < m.Screening.MinSpeedKn-1e-9 {
		return nil
	}
	p.SpeedKn, p.CourseDeg, p.Class = state.SpeedKn, state.CourseDeg, p.Vessel.ClassAt(state.SpeedKn-1e-9)
	note(&p.Deviations, DraughtAssumed, p.Vessel.DraughtM == 0)
	note(&p.Deviations, AntennaUnknown, !p.Vessel.Antenna.Known())

	p.observe(t.site.Environment)
	tideM := t.site.Environment.TideAt(p.CPA.Time)
	m = m.At(p.Water.DepthM + tideM)
	tideM = m.tideM(tideM)
	p.Water.DepthM, p.SourceDepthM = p.Water.DepthM+tideM, m.sourceDepthM(p)
	if p.Water.WindMPS = p.WindMPS; math.IsNaN(p.WindMPS) {
		p.Water.WindMPS = m.Model.WindMPS
	}
	for _, s := range group {
		s.hydrophone = s.hydrophone.WithTide(tideM)
		p.Views = append(p.Views, m.view(t, p, s))
	}
	return p
}

// draughtM returns the draught, or a guess at it.
func (p *Pass) draughtM() float64 {
	return cmp.Or(p.Vessel.DraughtM, p.Class.Typical(p.Vessel.LengthM).DraughtM)
}

// observe applies the wind and the current at the time of CPA.
func (p *Pass) observe(e Environment) {
	at := p.CPA.Time
	current := r2.Vec{X: e.CurrentEastMPS.At(at), Y: e.CurrentNorthMPS.At(at)}
	p.WaterSpeedKn = r2.Norm(r2.Sub(r2.Scale(p.SpeedKn, transit.Direction(p.CourseDeg)), r2.Scale(1/transit.Knot, current)))
	p.WindMPS = e.WindMPS.At(at)
}
