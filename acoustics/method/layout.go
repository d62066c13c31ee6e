package method

import (
	"math"
	"slices"
)

// depressionDeg returns the angle of the hydrophone below the ship at CPA.
func (v *View) depressionDeg() float64 { return depressionDeg(v.Hydrophone.DepthM, v.CPA.RangeM) }

func depressionDeg(depthM, rangeM float64) float64 { return math.Atan2(depthM, rangeM) * 180 / math.Pi }

// isoAnglesDeg are the depression angles of ISO 17208-1, the steepest first.
var isoAnglesDeg = []float64{45, 30, 15}

// shallowAnglesDeg returns the angles of n hydrophones at depthM on a shallow
// seabed, given that of the nearest (JASCO/VFPA 2023, 7.2).
func shallowAnglesDeg(n int, steepestDeg, depthM, farthestM float64) []float64 {
	if n == 3 {
		return []float64{steepestDeg, steepestDeg * 2 / 3, max(steepestDeg/3, depressionDeg(depthM, farthestM))}
	}
	return []float64{steepestDeg, steepestDeg / 2}[:n]
}

// anglesHold checks the depression angles of views, of which the steepest comes first.
func (c *Conditions) anglesHold(views []View, depthM, nearestM, farthestM float64) bool {
	const nearSeabed = 0.8 // of the water depth; the guidance gives no figure
	want, steepest := c.AnglesDeg, views[0].depressionDeg()
	switch {
	case c.Layout != "jasco" && c.Layout != "angles", c.Layout == "jasco" && len(views) > 3:
		return true
	case c.Layout == "angles":
	case depthM < nearestM:
		if slices.ContainsFunc(views, func(v View) bool { return v.Hydrophone.DepthM < nearSeabed*depthM }) {
			return false
		}
		want = shallowAnglesDeg(len(views), steepest, views[len(views)-1].Hydrophone.DepthM, farthestM)
	case len(views) == 1:
		return steepest >= 30 && steepest <= 45
	default:
		want = isoAnglesDeg[:len(views)]
	}
	return atAngles(views, want, c.AngleToleranceDeg)
}

// atAngles reports whether each view is near one of some angles, and no two near the same.
func atAngles(views []View, anglesDeg []float64, toleranceDeg float64) bool {
	free := slices.Clone(anglesDeg)
	for _, v := range views {
		i := slices.IndexFunc(free, func(deg float64) bool { return math.Abs(v.depressionDeg()-deg) <= toleranceDeg })
		if i < 0 {
			return false
		}
		free = slices.Delete(free, i, i+1)
	}
	return true
}

// columnDepthsM returns the depths of the layout column.
func columnDepthsM(waterM float64) []float64 { return []float64{waterM / 10, waterM / 2, waterM - 5} }

// depthsHold checks the layouts that are given by depth.
func (c *Conditions) depthsHold(views []View, waterM float64) bool {
	var depths []float64
	for _, v := range views {
		depths = append(depths, v.Hydrophone.DepthM)
	}
	slices.Sort(depths)
	switch heightM := waterM - depths[len(depths)-1]; c.Layout {
	case "seabed":
		return !exceeds(waterM-depths[0], c.MaxHeightM)
	case "column":
		const tolerance = 0.05 // of the water depth; the procedure gives none
		return slices.EqualFunc(depths, columnDepthsM(waterM), func(a, b float64) bool { return math.Abs(a-b) <= tolerance*waterM })
	case "spacing":
		for i := 1; i < len(depths); i++ {
			if depths[i]-depths[i-1] < c.MinSpacingM-1e-9 {
				return false
			}
		}
		return depths[0] >= c.MinHydrophoneDepthM && heightM >= c.MinHeightM-1e-9 && !exceeds(heightM, c.MaxHeightM)
	}
	return true
}
