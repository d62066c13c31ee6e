package fleet

import "testing"

// With only an intercept and one pass in each cluster, CR2 gives Student's interval: 3.5 ± 2.5706 √(3.5/6).
func TestPairedGivesStudentsInterval(t *testing.T) {
	var passes []Pass
	var others []Reading
	for i := range 6 {
		passes = append(passes, Pass{Ship: int64(i), Level: measured(170)})
		others = append(others, measured(171).Plus(float64(i)))
	}
	// A pair with an upper limit is counted but not used.
	passes = append(passes, passes[0])
	others = append(others, upperLimit(190))

	got := Paired(passes, others)
	checkNear(t, "mean", got.DB.Value, 3.5, 1e-6)
	checkNear(t, "half width", got.DB.High-got.DB.Value, 1.9633, 1e-3)
	checkNear(t, "upper limits", float64(got.UpperLimits), 1, 0)
}

func TestChangeCoversASlowdown(t *testing.T) {
	const (
		seeds    = 400
		changeDB = -4
	)
	var covered float64
	for seed := range uint64(seeds) {
		var baseline, trial []Pass
		for i, pass := range simulate(seed, 20, 0) {
			if i%2 == 0 {
				baseline = append(baseline, pass)
			} else {
				pass.Level = pass.Level.Plus(changeDB)
				trial = append(trial, pass)
			}
		}
		if covers(Change(baseline, trial).DB, changeDB) {
			covered++
		}
	}
	checkNear(t, "coverage", covered/seeds, 0.95, 0.035)
}
