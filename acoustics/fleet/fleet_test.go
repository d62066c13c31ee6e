package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const (
	trueSlope   = 45
	referenceKn = 14
	loudShip    = 3
)

// simulate returns a fleet that follows a known law. Ships differ in level, in
// usual speed and in number of passes. The ship loudShip is louder by loudDB.
func simulate(seed uint64, ships int, loudDB float64) []Pass {
	random := rand.New(rand.NewPCG(seed, 1))
	var passes []Pass
	for ship := range int64(ships) {
		shipDB := 3 * random.NormFloat64()
		if ship == loudShip {
			shipDB += loudDB
		}
		// Speed, length and draught are in decades from their references.
		usualSpeed := 0.07 * random.NormFloat64()
		length := 0.08 * random.NormFloat64()
		for range 2 + random.IntN(11) {
			speed := usualSpeed + 0.05*random.NormFloat64()
			draught := 0.08 * random.NormFloat64()
			db := 180 + shipDB + trueSlope*speed + 10*draught + 20*length + 1.5*random.NormFloat64()
			passes = append(passes, Pass{
				Ship:     ship,
				SpeedKn:  referenceKn * math.Pow(10, speed),
				DraughtM: 10 * math.Pow(10, draught),
				LengthM:  200 * math.Pow(10, length),
				Level:    measured(db),
			})
		}
	}
	return passes
}

func measured(db float64) Reading { return Between(db, db) }

func upperLimit(db float64) Reading { return Between(-inf, db) }

// censor turns the levels under a floor into upper limits.
func censor(passes []Pass, floorDB float64) []Pass {
	passes = slices.Clone(passes)
	for i, pass := range passes {
		if float64(pass.Level.HighDB) < floorDB {
			passes[i].Level = upperLimit(floorDB)
		}
	}
	return passes
}

func covers(e Estimate, truth float64) bool { return e.Low <= truth && truth <= e.High }

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4f, want %.4f", what, got, want)
	}
}
