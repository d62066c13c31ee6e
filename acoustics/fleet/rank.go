package fleet

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
)

// Standing is a ship's place in its class.
type Standing struct {
	Ship int64
	Counts
	// Rank is 1 for the loudest. It goes by the level that a ship is shown to
	// reach, so an upper limit never makes a ship loud. It is 0 without a level.
	Rank int
	// ScaledDB is the mean of the ship's levels at the reference speed. Its range is
	// the 95 % interval, widened by whatever upper limits hide.
	ScaledDB Estimate
	// Percentile is the share of the class's ships that are quieter, counting the ship
	// as half. Its range follows from that of the level. It needs five ships.
	Percentile Estimate

	// lowDB and highDB bound the mean; decades is the mean of lg(v/v₀).
	lowDB, highDB, decades float64
}

// Scaling returns the slope by which to scale levels to one speed. It is the
// fitted one if that is known to ±30 dB per decade. Otherwise it is
// JOMOPANS-ECHO's 60, to which passby allows the same ±30.
func (r *Regression) Scaling() (dbPerDecade Estimate, fitted bool) {
	const widest = 30
	if r.Speed.High-r.Speed.Value <= widest {
		return r.Speed.Estimate, true
	}
	return Estimate{modelDBPerDecade, modelDBPerDecade - widest, modelDBPerDecade + widest}, false
}

// Rank scales the levels of one class to referenceKn, and returns its ships, loudest first.
func Rank(passes []Pass, referenceKn float64, dbPerDecade Estimate) []Standing {
	var ranked, unranked []Standing
	var measured [][]float64
	for _, rows := range byShip(passes) {
		s := Standing{Ship: passes[rows[0]].Ship, ScaledDB: Unknown(), Percentile: Unknown()}
		var levels []float64
		for _, i := range rows {
			decades := math.Log10(passes[i].SpeedKn / referenceKn)
			level := passes[i].Level.Plus(-dbPerDecade.Value * decades)
			if !finite(decades) {
				level = Between(nan, nan)
			}
			if s.Add(level); level.Bounded() {
				low, high := level.bounds()
				s.lowDB, s.highDB, s.decades = s.lowDB+low, s.highDB+high, s.decades+decades
			}
			if level.Measured() {
				levels = append(levels, float64(level.HighDB))
			}
		}
		if n := s.used(); n > 0 {
			s.lowDB, s.highDB, s.decades = s.lowDB/n, s.highDB/n, s.decades/n
			ranked, measured = append(ranked, s), append(measured, levels)
		} else {
			unranked = append(unranked, s)
		}
	}
	slices.SortFunc(ranked, func(a, b Standing) int {
		return cmp.Or(cmp.Compare(b.lowDB, a.lowDB), cmp.Compare(b.highDB, a.highDB), cmp.Compare(a.Ship, b.Ship))
	})
	place(ranked, repeatability(measured), dbPerDecade.High-dbPerDecade.Value)
	return append(ranked, unranked...)
}

func (s *Standing) used() float64 { return float64(s.Measured + s.UpperLimits) }

// repeatability returns the half width of one pass's 95 % interval, from the
// scatter within ships. With too few repeats it takes the wider scatter of all passes.
func repeatability(ships [][]float64) float64 {
	const leastFreedom = 3
	var squares, freedom float64
	for _, levels := range ships {
		if n := float64(len(levels)); n > 1 {
			squares, freedom = squares+(n-1)*stat.Variance(levels, nil), freedom+n-1
		}
	}
	if freedom >= leastFreedom {
		return studentT(freedom) * math.Sqrt(squares/freedom)
	}
	if all := slices.Concat(ships...); len(all) > leastFreedom {
		return studentT(float64(len(all)-1)) * stat.StdDev(all, nil)
	}
	return nan
}

// place sets the ranks, levels and percentiles of ships that are in order.
// passDB and slopeDB are the half widths for one pass and for one decade of speed.
func place(ships []Standing, passDB, slopeDB float64) {
	const tolerancePoints = 10
	n := float64(len(ships))
	var lows, highs []float64
	var usual float64
	for _, s := range ships {
		lows, highs, usual = append(lows, s.lowDB), append(highs, s.highDB), usual+s.decades/n
	}
	slices.Sort(lows)
	slices.Sort(highs)
	for i := range ships {
		s := &ships[i]
		meanDB := passDB / math.Sqrt(s.used())
		half := math.Hypot(meanDB, slopeDB*s.decades)
		s.Rank, s.ScaledDB = i+1, Estimate{middle(s.lowDB, s.highDB, toleranceDB), s.lowDB - half, s.highDB + half}
		// An error of the slope moves a ship within its class only as far as its speed is unusual.
		half = math.Hypot(meanDB, slopeDB*(s.decades-usual))
		if len(ships) < leastShips || !finite(half) {
			continue
		}
		least := func(db float64) float64 {
			return 100 * (float64(sort.SearchFloat64s(highs, db)) + 0.5) / n
		}
		most := func(db float64) float64 {
			return 100 * (float64(sort.SearchFloat64s(lows, math.Nextafter(db, inf))) - 0.5) / n
		}
		s.Percentile = Estimate{middle(least(s.lowDB), most(s.highDB), tolerancePoints), least(s.lowDB - half), most(s.highDB + half)}
	}
}
