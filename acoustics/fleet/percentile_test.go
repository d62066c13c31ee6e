package fleet

import "testing"

// The levels 100 to 200 have the percentile p at 100 + p.
func TestLimitsWithholdThePercentilesTheyCouldMove(t *testing.T) {
	var passes []Pass
	for db := 100.0; db <= 200; db++ {
		passes = append(passes, Pass{Level: measured(db)})
	}
	passes = append(censor(passes, 130), Pass{Level: Between(nan, nan)})

	got := Percentiles(passes)
	if got.Counts != (Counts{Measured: 71, UpperLimits: 30, Missing: 1}) {
		t.Errorf("counts are %+v", got.Counts)
	}
	for i, percent := range Percents {
		level := got.LevelsDB[i]
		if percent > 30 {
			checkNear(t, "percentile", level.Value, 100+percent, 1e-9)
		} else if isFinite(level.Value) || isFinite(level.Low) || level.High != 130 {
			t.Errorf("the %v %% level is %+v, want only ≤ 130", percent, level)
		}
	}
}
