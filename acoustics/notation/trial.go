package notation

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// Barring returns the deviations that bar a verdict of pass or fail, unless they are waived.
func Barring() []method.Deviation {
	return []method.Deviation{method.HydrophoneCount, method.WaterDepth}
}

// checkTrial adds a cause for each requirement of the procedure that the runs do not meet.
func (a *Assessment) checkTrial(m *method.Method, waived []method.Deviation) {
	a.tightenRule(m)
	a.checkRunCounts()
	a.checkSpeeds()
	a.checkDeviations(waived)
}

// tightenRule makes the rule the strictest that applies to any run. A rule can
// depend on the depth of the water, which the tide changes between runs.
func (a *Assessment) tightenRule(m *method.Method) {
	for _, run := range a.Runs {
		rule := m.At(run.Pass.Water.DepthM).Trial
		a.Rule.Runs = max(a.Rule.Runs, rule.Runs)
		a.Rule.RunsPerSide = max(a.Rule.RunsPerSide, rule.RunsPerSide)
		a.Rule.SpeedSpreadKn = min(a.Rule.SpeedSpreadKn, rule.SpeedSpreadKn)
	}
}

func (a *Assessment) checkRunCounts() {
	if len(a.Runs) < max(a.Rule.Runs, 1) {
		a.addCause("Too few usable runs: %d of the %d that the procedure asks for.", len(a.Runs), a.Rule.Runs)
	}
	runsBySide := map[transit.Side]int{}
	for _, run := range a.Runs {
		runsBySide[run.Pass.CPA.Side]++
	}
	port, starboard := runsBySide[transit.Port], runsBySide[transit.Starboard]
	if min(port, starboard) < a.Rule.RunsPerSide {
		a.addCause("Too few runs on a side: %d to port and %d to starboard, where the procedure asks for %d each.",
			port, starboard, a.Rule.RunsPerSide)
	}
}

// checkSpeeds sets the mean and the spread of the runs' speeds, and checks the spread.
func (a *Assessment) checkSpeeds() {
	const roundingKn = 1e-6
	if len(a.Runs) == 0 {
		a.SpeedKn = math.NaN()
		a.SpeedSpreadKn = math.NaN()
		return
	}
	lacksWaterSpeed := func(run *method.Measurement) bool { return math.IsNaN(run.Pass.WaterSpeedKn) }
	a.ThroughWater = !slices.ContainsFunc(a.Runs, lacksWaterSpeed)

	var speeds []float64
	var sum float64
	for _, run := range a.Runs {
		speedKn := run.Pass.SpeedKn
		if a.ThroughWater {
			speedKn = run.Pass.WaterSpeedKn
		}
		speeds = append(speeds, speedKn)
		sum += speedKn
	}
	a.SpeedKn = sum / float64(len(speeds))
	a.SpeedSpreadKn = slices.Max(speeds) - slices.Min(speeds)
	if a.SpeedSpreadKn > a.Rule.SpeedSpreadKn+roundingKn {
		a.addCause("The speeds of the runs differ by %.1f kn, and %g kn is allowed.",
			a.SpeedSpreadKn, a.Rule.SpeedSpreadKn)
	}
}

// checkDeviations collects the runs' deviations, and checks that those which bar a verdict are waived.
func (a *Assessment) checkDeviations(waived []method.Deviation) {
	for _, run := range a.Runs {
		a.Deviations = append(a.Deviations, run.Deviations...)
	}
	slices.Sort(a.Deviations)
	a.Deviations = slices.Compact(a.Deviations)

	for _, deviation := range Barring() {
		if !slices.Contains(a.Deviations, deviation) {
			continue
		}
		if slices.Contains(waived, deviation) {
			a.Waived = append(a.Waived, deviation)
		} else {
			a.addCause("%s That deviation, %s, was not waived.", deviation.Describe(), deviation)
		}
	}
}
