package method

import (
	"cmp"
	"math"
	"slices"

	"github.com/passby/passby/acoustics/transit"
)

// Conditions are what a procedure asks of the site and the run.
// A pass that breaks one gets a [Deviation].
type Conditions struct {
	MinDepthM      float64 `json:"min_depth_m"`
	MaxWindMPS     float64 `json:"max_wind_mps"`
	MaxHydrophones int     `json:"max_hydrophones"`
	// CalibrationMonths is the longest time since a hydrophone was calibrated.
	CalibrationMonths int `json:"calibration_months"`
	// The range at CPA is at least MinCPAM and MinCPALengths ship lengths, and
	// at most MaxCPAM and MaxCPADepths water depths.
	MinCPAM       float64 `json:"min_cpa_m"`
	MinCPALengths float64 `json:"min_cpa_lengths"`
	MaxCPAM       float64 `json:"max_cpa_m"`
	MaxCPADepths  float64 `json:"max_cpa_depths"`
	// AngleToleranceDeg is how far a hydrophone may be from its depression angle.
	AngleToleranceDeg float64 `json:"angle_tolerance_deg"`
}

// dragDepthM returns the depth below which the seabed adds to a ship's drag
// (JASCO/VFPA 2023, equation 3, after Lackenby).
func dragDepthM(beamM, draughtM, speedMPS float64) float64 {
	return max(3*math.Sqrt(beamM*draughtM), 0.3*speedMPS*speedMPS)
}

// Deviations returns the deviations of pass p if it is measured with the given views.
func (m *Method) Deviations(p *Pass, views []View) []Deviation {
	c, found, depthM := m.Conditions, p.Deviations, p.Water.DepthM
	speedKn := p.WaterSpeedKn
	if math.IsNaN(speedKn) {
		speedKn = p.SpeedKn
	}
	note(&found, WaterDepth, depthM <= c.MinDepthM)
	note(&found, ShallowWaterDrag, depthM <= dragDepthM(p.Vessel.BeamM, p.draughtM(), speedKn*transit.Knot))
	note(&found, Wind, p.WindMPS > c.MaxWindMPS)
	note(&found, HydrophoneCount, len(views) > c.MaxHydrophones)
	note(&found, HydrophoneMissing, len(views) < len(p.Views))

	nearestM := max(c.MinCPAM, c.MinCPALengths*p.Vessel.LengthM)
	farthestM := min(c.MaxCPAM, c.MaxCPADepths*depthM)
	for _, v := range views {
		note(&found, CPATooClose, v.CPA.RangeM < nearestM)
		note(&found, CPATooFar, v.CPA.RangeM > farthestM)
		date := v.Hydrophone.Calibrated
		note(&found, CalibrationAge, !date.IsZero() && p.CPA.Time.After(date.AddDate(0, c.CalibrationMonths, 0)))
	}
	note(&found, Angles, !c.anglesHold(views, depthM, nearestM, farthestM))
	return found
}

// depressionDeg returns the angle of the hydrophone below the ship at CPA.
func (v *View) depressionDeg() float64 { return depressionDeg(v.Hydrophone.DepthM, v.CPA.RangeM) }

func depressionDeg(depthM, rangeM float64) float64 { return math.Atan2(depthM, rangeM) * 180 / math.Pi }

// anglesHold checks the geometry of JASCO/VFPA 2023, 7.2.
func (c Conditions) anglesHold(views []View, depthM, nearestM, farthestM float64) bool {
	const nearSeabed = 0.8 // of the water depth; the guidance gives no figure
	if len(views) > 3 {
		return true // no angles are laid down, and the count is a deviation already
	}
	views = slices.SortedFunc(slices.Values(views), func(a, b View) int { return cmp.Compare(b.depressionDeg(), a.depressionDeg()) })
	steepest := views[0].depressionDeg()
	want := []float64{45, 30, 15}
	switch {
	case depthM < nearestM:
		if slices.ContainsFunc(views, func(v View) bool { return v.Hydrophone.DepthM < nearSeabed*depthM }) {
			return false
		}
		want = []float64{steepest, steepest / 2}
		if len(views) == 3 {
			want = []float64{steepest, steepest * 2 / 3, max(steepest/3, depressionDeg(views[2].Hydrophone.DepthM, farthestM))}
		}
	case len(views) == 1:
		return steepest >= 30 && steepest <= 45
	}
	for i := range views {
		if math.Abs(views[i].depressionDeg()-want[i]) > c.AngleToleranceDeg {
			return false
		}
	}
	return true
}
