package fleet

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestIntervalsCoverTheLaw(t *testing.T) {
	const (
		seeds             = 600
		coverageTolerance = 0.03 // 3.4 binomial standard deviations
	)
	tests := map[string]struct {
		ships           int
		loudDB, floorDB float64
	}{
		"40 ships":           {ships: 40},
		"one loud":           {ships: 40, loudDB: 20},
		"8 ships":            {ships: 8},
		"3 ships":            {ships: 3},
		"a quarter censored": {ships: 40, floorDB: 176.5},
	}
	for name, test := range tests {
		var covered float64
		var slopes []float64
		for seed := range uint64(seeds) {
			passes := censor(simulate(seed, test.ships, test.loudDB), test.floorDB)
			law := Regress(passes, referenceKn)
			if law.Cause != "" {
				continue
			}
			slopes = append(slopes, law.Speed.Value)
			if covers(law.Speed.Estimate, trueSlope) {
				covered++
			}
		}
		fitted := float64(len(slopes))
		mean, deviation := stat.MeanStdDev(slopes, nil)
		t.Logf("%s: %.1f %% of %.0f cover; mean slope %.2f", name, 100*covered/fitted, fitted, mean)
		checkNear(t, name+": share fitted", fitted/seeds, 1, 0.02)
		checkNear(t, name+": coverage", covered/fitted, 0.95, coverageTolerance)
		checkNear(t, name+": mean slope", mean, trueSlope, 4*deviation/math.Sqrt(fitted))
	}
}

func TestUnsupportedTermsAreNamed(t *testing.T) {
	regressWith := func(change func(*Pass)) Regression {
		passes := simulate(1, 30, 0)
		for i := range passes {
			change(&passes[i])
		}
		return Regress(passes, referenceKn)
	}
	oneShip := func(p *Pass) {
		p.Ship = 1
		p.LengthM = 200
	}
	tests := []struct{ got, want string }{
		{regressWith(func(p *Pass) { p.DraughtM = 0 }).Draught.LeftOut, "unknown"},
		{regressWith(func(p *Pass) { p.DraughtM = p.LengthM / 20 }).Length.LeftOut, "collinear"},
		{regressWith(func(p *Pass) { p.SpeedKn = 12 }).Cause, "not enough data: speed hardly varies"},
		{regressWith(oneShip).Length.LeftOut, "hardly varies"},
		{Regress(simulate(1, 30, 0)[:5], referenceKn).Cause, "not enough data"},
		{Regress(censor(simulate(1, 30, 0), 185), referenceKn).Cause, "upper limits"},
	}
	for _, test := range tests {
		if !strings.Contains(test.got, test.want) {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}
