package method

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics/transit"
)

// Plan is the geometry of a trial.
type Plan struct {
	// MinDepthM is the least water depth for the ship, with the rule for drag.
	MinDepthM float64
	// The range at CPA lies from NearestM to FarthestM, which may be infinite.
	NearestM, FarthestM float64
	Hydrophones         []Placement
	// SteadyM is the distance from CPA to COMEX, and to FINEX.
	SteadyM float64
	// Deviations are those that the site forces.
	Deviations []Deviation
}

// Placement is where a hydrophone goes.
type Placement struct {
	RangeM, DepthM, AngleDeg float64
	// WindowM is the stretch of the ship's track over which it measures.
	WindowM float64
}

// Plan lays out n hydrophones for a ship and a water depth, or as many as the
// method allows if n is 0. The ship needs a length, a beam and a draught.
func (m *Method) Plan(ship transit.Vessel, speedKn, waterM float64, n int) Plan {
	m = m.At(waterM)
	c := &m.Conditions
	if n == 0 {
		n = slices.Max(append([]int{1}, c.Hydrophones...))
	}
	plan := Plan{MinDepthM: max(c.leastDepthM(ship.LengthM, ship.DraughtM), c.dragDepthM(ship.BeamM, ship.DraughtM, speedKn))}
	var nominalM float64
	nominalM, plan.NearestM, plan.FarthestM = c.ranges(ship.LengthM, waterM)
	pass := &Pass{Vessel: ship, SpeedKn: speedKn, WaterSpeedKn: speedKn}
	pass.Water.DepthM, plan.SteadyM = waterM, m.Trial.SteadyM/2
	for _, h := range c.place(min(n, 3), nominalM, plan.FarthestM, waterM) {
		stretches := m.Window.stretches(h.RangeM, ship.LengthM, speedKn)
		h.AngleDeg, h.WindowM = depressionDeg(h.DepthM, h.RangeM), stretches[len(stretches)-1].toM-stretches[0].fromM
		plan.Hydrophones, plan.SteadyM = append(plan.Hydrophones, h), max(plan.SteadyM, m.Trial.SteadyWindows*h.WindowM/2)
		pass.Views = append(pass.Views, View{Hydrophone: Hydrophone{DepthM: h.DepthM}, CPA: transit.Approach{RangeM: h.RangeM}})
	}
	plan.Deviations = m.Deviations(pass, pass.Views)
	return plan
}

// place returns the ranges and depths of one to three hydrophones.
func (c *Conditions) place(n int, rangeM, farthestM, waterM float64) (all []Placement) {
	tan := func(deg float64) float64 { return math.Tan(deg * math.Pi / 180) }
	var depths []float64
	switch angles := c.AnglesDeg; {
	case c.Layout == "jasco" && waterM < rangeM:
		for _, deg := range shallowAnglesDeg(n, depressionDeg(waterM, rangeM), waterM, farthestM) {
			all = append(all, Placement{RangeM: min(max(waterM/tan(deg), rangeM), max(farthestM, rangeM)), DepthM: waterM})
		}
		return all
	case c.Layout == "seabed":
		depths = slices.Repeat([]float64{waterM}, n)
	case c.Layout == "column", c.Layout == "any":
		depths = columnDepthsM(waterM)[3-n:]
	case c.Layout == "spacing": // as near to ISO's angles as the limits allow, from the seabed up
		limitM := waterM - c.MinHeightM
		for i, deg := range isoAnglesDeg[:n] {
			depthM := min(limitM, max(rangeM*tan(deg), c.MinHydrophoneDepthM+float64(n-1-i)*c.MinSpacingM))
			if c.MaxHeightM > 0 {
				depthM = limitM
			}
			depths, limitM = append(depths, max(depthM, 1)), depthM-c.MinSpacingM
		}
	default:
		if c.Layout == "jasco" || len(angles) < n {
			angles = isoAnglesDeg
		}
		if c.Layout == "jasco" && n == 1 {
			angles = []float64{37.5}
		}
		for _, deg := range angles[:n] {
			depths = append(depths, min(rangeM*tan(deg), waterM))
		}
	}
	slices.Sort(depths)
	for _, depthM := range depths {
		all = append(all, Placement{RangeM: rangeM, DepthM: depthM})
	}
	return all
}
