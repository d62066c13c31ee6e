package method

import (
	"cmp"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Conditions are what a procedure asks of the site and the run. A pass that
// breaks one gets a [Deviation]. A limit of 0 is none.
type Conditions struct {
	// The water is at least as deep as each of these.
	MinDepthM        float64 `json:"min_depth_m" range:"0 11000"`
	MinDepthLengths  float64 `json:"min_depth_lengths" range:"0 100"`
	MinDepthDraughts float64 `json:"min_depth_draughts" range:"0 100"`
	// Drag is the rule for the depth at which the seabed slows the ship: all of
	// Lackenby's, or its term for speed.
	Drag        string  `json:"drag" range:"none speed lackenby"`
	MaxWindMPS  float64 `json:"max_wind_mps" range:"0 100"`
	MaxSpeedKn  float64 `json:"max_speed_kn" range:"0 100"`
	MaxDriftDeg float64 `json:"max_drift_deg" range:"0 90"`
	// CalibrationMonths is the longest time since a hydrophone was calibrated.
	CalibrationMonths int `json:"calibration_months" range:"0 1200"`
	// BandwidthHz is the band up to which all must be recorded.
	BandwidthHz float64 `json:"bandwidth_hz" range:"0 100000"`

	// The nominal range at CPA is the larger of MinCPAM and MinCPALengths ship
	// lengths. A run may be the share CPAUnder nearer, and CPAOver farther, but
	// no farther than MaxCPAM or MaxCPADepths water depths.
	MinCPAM       float64 `json:"min_cpa_m" range:"0 3000"`
	MinCPALengths float64 `json:"min_cpa_lengths" range:"0 10"`
	CPAUnder      float64 `json:"cpa_under" range:"0 1"`
	CPAOver       float64 `json:"cpa_over" range:"0 10"`
	MaxCPAM       float64 `json:"max_cpa_m" range:"0 3000"`
	MaxCPADepths  float64 `json:"max_cpa_depths" range:"0 100"`

	// Hydrophones lists the numbers of them that are allowed.
	Hydrophones []int `json:"hydrophones" range:"1 256"`
	// Layout is where they lie: as JASCO/VFPA 2023 has it in 7.2; at AnglesDeg;
	// spaced by the four limits below; on the seabed; at a tenth and half of the
	// water column and 5 m above its foot; or anywhere.
	Layout            string    `json:"layout" range:"jasco angles spacing seabed column any"`
	AnglesDeg         []float64 `json:"angles_deg" range:"1 89"`
	AngleToleranceDeg float64   `json:"angle_tolerance_deg" range:"0 90"`
	// These bound the depth of the highest, the spacing, and the height of the lowest above the seabed.
	MinHydrophoneDepthM float64 `json:"min_hydrophone_depth_m" range:"0 11000"`
	MinSpacingM         float64 `json:"min_spacing_m" range:"0 11000"`
	MinHeightM          float64 `json:"min_height_m" range:"0 11000"`
	MaxHeightM          float64 `json:"max_height_m" range:"0 11000"`
}

// exceeds reports whether x is over a limit that is set.
func exceeds(x, limit float64) bool { return limit > 0 && x > limit+1e-9 }

func (c *Conditions) leastDepthM(lengthM, draughtM float64) float64 {
	return max(c.MinDepthM, c.MinDepthLengths*lengthM, c.MinDepthDraughts*draughtM)
}

// dragDepthM returns the depth below which the seabed adds to a ship's drag
// (JASCO/VFPA 2023, equation 3, after Lackenby).
func (c *Conditions) dragDepthM(beamM, draughtM, speedKn float64) float64 {
	mps := speedKn * transit.Knot
	bySpeed := 0.3 * mps * mps
	switch c.Drag {
	case "speed":
		return bySpeed
	case "lackenby":
		return max(3*math.Sqrt(beamM*draughtM), bySpeed)
	}
	return 0
}

// ranges returns the nominal range at CPA, and the least and the greatest that are allowed.
func (c *Conditions) ranges(lengthM, depthM float64) (nominalM, nearestM, farthestM float64) {
	nominalM, farthestM = max(c.MinCPAM, c.MinCPALengths*lengthM), math.Inf(1)
	for _, limit := range []struct{ set, m float64 }{{c.CPAOver, nominalM * (1 + c.CPAOver)}, {c.MaxCPAM, c.MaxCPAM}, {c.MaxCPADepths, c.MaxCPADepths * depthM}} {
		if limit.set > 0 {
			farthestM = min(farthestM, limit.m)
		}
	}
	return nominalM, nominalM * (1 - c.CPAUnder), farthestM
}

// Deviations returns the deviations of pass p if it is measured with the given views.
func (m *Method) Deviations(p *Pass, views []View) []Deviation {
	found, depthM := p.Deviations, p.Water.DepthM
	c, speedKn := &m.At(depthM).Conditions, p.WaterSpeedKn
	if math.IsNaN(speedKn) {
		speedKn = p.SpeedKn
	}
	note(&found, WaterDepth, depthM < c.leastDepthM(p.Vessel.LengthM, p.draughtM()))
	note(&found, ShallowWaterDrag, depthM <= c.dragDepthM(p.Vessel.BeamM, p.draughtM(), speedKn))
	note(&found, Wind, exceeds(p.WindMPS, c.MaxWindMPS))
	note(&found, Speed, exceeds(speedKn, c.MaxSpeedKn))
	note(&found, HydrophoneCount, len(c.Hydrophones) > 0 && !slices.Contains(c.Hydrophones, len(views)))
	note(&found, HydrophoneMissing, len(views) < len(p.Views))

	_, nearestM, farthestM := c.ranges(p.Vessel.LengthM, depthM)
	for _, v := range views {
		note(&found, CPATooClose, v.CPA.RangeM < nearestM)
		note(&found, CPATooFar, v.CPA.RangeM > farthestM)
		note(&found, CableDrift, exceeds(v.Hydrophone.DriftDeg, c.MaxDriftDeg))
		date := v.Hydrophone.Calibrated
		note(&found, CalibrationAge, c.CalibrationMonths > 0 && !date.IsZero() && p.CPA.Time.After(date.AddDate(0, c.CalibrationMonths, 0)))
	}
	views = slices.SortedFunc(slices.Values(views), func(a, b View) int { return cmp.Compare(b.depressionDeg(), a.depressionDeg()) })
	note(&found, Angles, !c.anglesHold(views, depthM, nearestM, farthestM))
	note(&found, HydrophoneDepth, !c.depthsHold(views, depthM))
	return found
}

// covers reports whether levels, which start at the band first, have every band that must be recorded.
func (c *Conditions) covers(levels []BandLevel, first, last acoustics.Band) bool {
	needed, ok := acoustics.BandAt(c.BandwidthHz)
	n := int(min(needed, last)-first) + 1
	return !ok || n <= 0 || len(levels) >= n && levels[n-1].Band == min(needed, last)
}
