package notation

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// Barring returns the deviations under which runs make no trial, unless they are waived.
func Barring() []method.Deviation {
	return []method.Deviation{method.HydrophoneCount, method.WaterDepth}
}

// checkTrial adds a cause for each way in which the runs fall short of a trial.
// Where the tide takes them across one of the procedure's depths, the stricter rule holds.
func (a *Assessment) checkTrial(m *method.Method, waived []method.Deviation) {
	t, sides := &a.Rule, map[transit.Side]int{}
	for _, r := range a.Runs {
		own := m.At(r.Pass.Water.DepthM).Trial
		t.Runs, t.RunsPerSide, t.SpeedSpreadKn = max(t.Runs, own.Runs), max(t.RunsPerSide, own.RunsPerSide), min(t.SpeedSpreadKn, own.SpeedSpreadKn)
		sides[r.Pass.CPA.Side]++
		a.Deviations = append(a.Deviations, r.Deviations...)
	}
	slices.Sort(a.Deviations)
	a.Deviations = slices.Compact(a.Deviations)
	a.speeds()

	if len(a.Runs) < max(t.Runs, 1) {
		a.cause("Too few usable runs: %d of the %d that the procedure asks for.", len(a.Runs), t.Runs)
	}
	if port, starboard := sides[transit.Port], sides[transit.Starboard]; min(port, starboard) < t.RunsPerSide {
		a.cause("Too few runs on a side: %d to port and %d to starboard, where the procedure asks for %d each.", port, starboard, t.RunsPerSide)
	}
	if a.SpeedSpreadKn > t.SpeedSpreadKn+1e-6 {
		a.cause("The speeds of the runs differ by %.1f kn, and %g kn is allowed.", a.SpeedSpreadKn, t.SpeedSpreadKn)
	}
	for _, d := range Barring() {
		switch {
		case !slices.Contains(a.Deviations, d):
		case slices.Contains(waived, d):
			a.Waived = append(a.Waived, d)
		default:
			a.cause("%s That deviation, %s, was not waived.", d.Describe(), d)
		}
	}
}

func (a *Assessment) speeds() {
	if len(a.Runs) == 0 {
		a.SpeedKn, a.SpeedSpreadKn = math.NaN(), math.NaN()
		return
	}
	a.ThroughWater = !slices.ContainsFunc(a.Runs, func(r *method.Measurement) bool { return math.IsNaN(r.Pass.WaterSpeedKn) })
	var speeds []float64
	for _, r := range a.Runs {
		kn := r.Pass.SpeedKn
		if a.ThroughWater {
			kn = r.Pass.WaterSpeedKn
		}
		speeds, a.SpeedKn = append(speeds, kn), a.SpeedKn+kn
	}
	a.SpeedKn, a.SpeedSpreadKn = a.SpeedKn/float64(len(speeds)), slices.Max(speeds)-slices.Min(speeds)
}
