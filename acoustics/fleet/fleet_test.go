package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

const (
	trueSlope   = 45
	referenceKn = 14
	loudShip    = 3
)

// simulate returns a fleet that follows a known law. Ships differ in level, in
// usual speed and in number of passes; loudShip is louder by loudDB.
func simulate(seed uint64, ships int, loudDB float64) (passes []Pass) {
	r := rand.New(rand.NewPCG(seed, 1))
	for ship := range int64(ships) {
		own, usual, length := 3*r.NormFloat64(), 0.07*r.NormFloat64(), 0.08*r.NormFloat64()
		if ship == loudShip {
			own += loudDB
		}
		for range 2 + r.IntN(11) {
			speed, draught := usual+0.05*r.NormFloat64(), 0.08*r.NormFloat64()
			db := 180 + own + trueSlope*speed + 10*draught + 20*length + 1.5*r.NormFloat64()
			passes = append(passes, Pass{ship, referenceKn * math.Pow(10, speed), 10 * math.Pow(10, draught), 200 * math.Pow(10, length), Between(db, db)})
		}
	}
	return passes
}

// censor turns the levels under a floor into upper limits.
func censor(passes []Pass, floorDB float64) []Pass {
	passes = slices.Clone(passes)
	for i, p := range passes {
		if float64(p.Level.HighDB) < floorDB {
			passes[i].Level = Between(-inf, floorDB)
		}
	}
	return passes
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4f, want %.4f", what, got, want)
	}
}

func TestIntervalsCoverTheLaw(t *testing.T) {
	const seeds, coverageTolerance = 600, 0.03 // 3.4 binomial standard deviations
	for name, c := range map[string]struct {
		ships           int
		loudDB, floorDB float64
	}{"40 ships": {40, 0, 0}, "one loud": {40, 20, 0}, "8 ships": {8, 0, 0}, "3 ships": {3, 0, 0}, "a quarter hidden": {40, 0, 176.5}} {
		var covered float64
		var slopes []float64
		for seed := range uint64(seeds) {
			if r := Regress(censor(simulate(seed, c.ships, c.loudDB), c.floorDB), referenceKn); r.Cause == "" {
				if slopes = append(slopes, r.Speed.Value); r.Speed.Low <= trueSlope && trueSlope <= r.Speed.High {
					covered++
				}
			}
		}
		n := float64(len(slopes))
		mean, deviation := stat.MeanStdDev(slopes, nil)
		t.Logf("%s: %.1f %% of %.0f cover; mean slope %.2f", name, 100*covered/n, n, mean)
		near(t, name+": share fitted", n/seeds, 1, 0.02)
		near(t, name+": coverage", covered/n, 0.95, coverageTolerance)
		near(t, name+": mean slope", mean, trueSlope, 4*deviation/math.Sqrt(n))
	}
}

// With an intercept alone and a pass to a cluster, CR2 is Student's interval: 3.5 ± 2.5706 √(3.5/6).
func TestPairedIsStudents(t *testing.T) {
	var passes []Pass
	var others []Reading
	for i := range 6 {
		passes, others = append(passes, Pass{Ship: int64(i), Level: Between(170, 170)}), append(others, Between(171, 171).Plus(float64(i)))
	}
	d := Paired(append(passes, passes[0]), append(others, Between(-inf, 190)))
	near(t, "mean", d.DB.Value, 3.5, 1e-6)
	near(t, "half width", d.DB.High-d.DB.Value, 1.9633, 1e-3)
	near(t, "upper limits", float64(d.UpperLimits), 1, 0)
}

func TestChangeCoversASlowdown(t *testing.T) {
	const seeds, changeDB = 400, -4
	var covered float64
	for seed := range uint64(seeds) {
		var periods [2][]Pass
		for i, p := range simulate(seed, 20, 0) {
			p.Level = p.Level.Plus(float64(i%2) * changeDB)
			periods[i%2] = append(periods[i%2], p)
		}
		if d := Change(periods[0], periods[1]).DB; d.Low <= changeDB && changeDB <= d.High {
			covered++
		}
	}
	near(t, "coverage", covered/seeds, 0.95, 0.035)
}

func TestLoudShipRanksFirst(t *testing.T) {
	for seed := range uint64(50) {
		passes := simulate(seed, 40, 25)
		r := Regress(passes, referenceKn)
		slope, _ := r.Scaling()
		ships := Rank(append(passes, Pass{Ship: 99, SpeedKn: referenceKn, Level: Between(-inf, 230)}), referenceKn, slope)
		if first := ships[0]; first.Ship != loudShip || first.Rank != 1 || !(first.Percentile.Low > 90) {
			t.Errorf("seed %d: first is %+v", seed, first)
		}
		if hidden := ships[40]; hidden.Ship != 99 || finite(hidden.ScaledDB.Value) || finite(hidden.Percentile.Value) {
			t.Errorf("seed %d: an upper limit gave %+v", seed, hidden)
		}
	}
}

func TestUnsupportedTermsAreNamed(t *testing.T) {
	edit := func(ships int, change func(*Pass)) Regression {
		passes := simulate(1, ships, 0)
		for i := range passes {
			change(&passes[i])
		}
		return Regress(passes, referenceKn)
	}
	for _, c := range [][2]string{
		{edit(30, func(p *Pass) { p.DraughtM = 0 }).Draught.LeftOut, "unknown"},
		{edit(30, func(p *Pass) { p.DraughtM = p.LengthM / 20 }).Length.LeftOut, "collinear"},
		{edit(30, func(p *Pass) { p.SpeedKn = 12 }).Cause, "not enough data: speed hardly varies"},
		{edit(30, func(p *Pass) { p.Ship, p.LengthM = 1, 200 }).Length.LeftOut, "hardly varies"},
		{Regress(simulate(1, 30, 0)[:5], referenceKn).Cause, "not enough data"},
		{Regress(censor(simulate(1, 30, 0), 185), referenceKn).Cause, "upper limits"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

// The levels 100 to 200 have the percentile p at 100 + p.
func TestLimitsWithholdThePercentilesTheyCouldMove(t *testing.T) {
	var passes []Pass
	for db := 100.0; db <= 200; db++ {
		passes = append(passes, Pass{Level: Between(db, db)})
	}
	d := Distribute(append(censor(passes, 130), Pass{Level: Between(nan, nan)}))
	if d.Counts != (Counts{Measured: 71, UpperLimits: 30, Missing: 1}) {
		t.Errorf("counts are %+v", d.Counts)
	}
	for i, percent := range Percents {
		if e := d.LevelsDB[i]; percent > 30 {
			near(t, "percentile", e.Value, 100+percent, 1e-9)
		} else if finite(e.Value) || finite(e.Low) || e.High != 130 {
			t.Errorf("the %v %% level is %+v, want only ≤ 130", percent, e)
		}
	}
}

func TestBroadband(t *testing.T) {
	s := Unrecorded()
	s[20], s[21], s[22] = Between(100, 100), Between(100, 100), Between(-inf, 110)
	if r, _ := CommonRange([]*Spectrum{&s}); r != (Range{20, 22}) {
		t.Errorf("the range is %s", r)
	}
	low, high := s.Broadband(Range{20, 22}, false).bounds()
	near(t, "10 lg 2", low, 103.010, 1e-3)
	near(t, "10 lg 12", high, 110.792, 1e-3)
	near(t, "10 lg 230.77 Hz", float64(s.Broadband(Range{20, 20}, true).HighDB), 123.632, 1e-3)
	if s.Broadband(Range{19, 21}, false).Recorded() {
		t.Error("a sum lacks a band, and yet has a level")
	}
}

// The values are from the spreadsheet of the model's authors, by way of phonometry.
func TestPredict(t *testing.T) {
	s := Predict(transit.Bulker, 13.5, 211)
	for hz, want := range map[float64]float64{10: 160.870, 50: 177.918, 100: 169.372, 1000: 161.394} {
		b, _ := acoustics.BandAt(hz)
		near(t, b.String(), float64(s[b].HighDB), want, 1e-3)
	}
}

// Formula 3 gives 0.263 dB at kd = 1 and −3.647 dB at kd = 2.
func TestAtModelDepth(t *testing.T) {
	var s Spectrum
	near(t, "from 12 m", float64(s.AtModelDepth(12, 2*math.Pi*100*6)[10].HighDB), 0.263+3.647, 2e-3)
}
