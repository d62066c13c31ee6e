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
	// Rank is 1 for the loudest ship, and 0 for a ship without a level. Ships are ordered
	// by the lower bound of their level, so an upper limit never ranks a ship as loud.
	Rank int
	// ScaledDB is the mean of the ship's levels at the reference speed. Its range is
	// the 95 % interval, widened by the bounds of any censored levels.
	ScaledDB Estimate
	// Percentile is the percentage of the class's ships that are quieter, counting the ship
	// itself as half. Its range follows from the range of the level. It needs five ships.
	Percentile Estimate

	// lowDB and highDB are the bounds of the mean level.
	lowDB, highDB float64
	// speedDecades is the mean of lg(v/v₀).
	speedDecades float64
}

// boundedPasses returns the number of passes that have a level or an upper limit.
func (s *Standing) boundedPasses() float64 { return float64(s.Measured + s.UpperLimits) }

// Scaling returns the slope by which to scale levels to one speed. It is the
// fitted slope if that is known to ±30 dB per decade. Otherwise it is
// JOMOPANS-ECHO's 60, to which passby gives the same ±30.
func (r *Regression) Scaling() (dbPerDecade Estimate, fitted bool) {
	const maxHalfWidth = 30
	if r.Speed.High-r.Speed.Value <= maxHalfWidth {
		return r.Speed.Estimate, true
	}
	return Estimate{
		Value: modelDBPerDecade,
		Low:   modelDBPerDecade - maxHalfWidth,
		High:  modelDBPerDecade + maxHalfWidth,
	}, false
}

// Rank scales the levels of one class to referenceKn, and returns its ships, loudest first.
func Rank(passes []Pass, referenceKn float64, dbPerDecade Estimate) []Standing {
	var ranked, unranked []Standing
	var measuredByShip [][]float64
	for _, rows := range groupByShip(passes) {
		ship, measured := averageShip(passes, rows, referenceKn, dbPerDecade.Value)
		if ship.boundedPasses() == 0 {
			unranked = append(unranked, ship)
			continue
		}
		ranked = append(ranked, ship)
		measuredByShip = append(measuredByShip, measured)
	}
	slices.SortFunc(ranked, func(a, b Standing) int {
		return cmp.Or(cmp.Compare(b.lowDB, a.lowDB), cmp.Compare(b.highDB, a.highDB), cmp.Compare(a.Ship, b.Ship))
	})

	halfWidths := uncertainty{
		perPassDB:   repeatability(measuredByShip),
		perDecadeDB: dbPerDecade.High - dbPerDecade.Value,
	}
	for i := range ranked {
		ship := &ranked[i]
		ship.Rank = i + 1
		halfWidth := halfWidths.ofMean(ship.boundedPasses(), ship.speedDecades)
		ship.ScaledDB = Estimate{
			Value: midpoint(ship.lowDB, ship.highDB, toleranceDB),
			Low:   ship.lowDB - halfWidth,
			High:  ship.highDB + halfWidth,
		}
	}
	if len(ranked) >= minShips {
		setPercentiles(ranked, halfWidths)
	}
	return append(ranked, unranked...)
}

// averageShip scales the given rows of passes, which are one ship's, to referenceKn.
// It returns the ship with its counts and means set, and the scaled levels that are measurements.
func averageShip(passes []Pass, rows []int, referenceKn, dbPerDecade float64) (ship Standing, measured []float64) {
	ship = Standing{Ship: passes[rows[0]].Ship, ScaledDB: Unknown(), Percentile: Unknown()}
	for _, i := range rows {
		decades := math.Log10(passes[i].SpeedKn / referenceKn)
		level := passes[i].Level.Plus(-dbPerDecade * decades)
		if !isFinite(decades) {
			level = Between(nan, nan)
		}
		ship.Add(level)
		if level.Bounded() {
			low, high := level.bounds()
			ship.lowDB += low
			ship.highDB += high
			ship.speedDecades += decades
		}
		if level.Measured() {
			measured = append(measured, float64(level.HighDB))
		}
	}
	if n := ship.boundedPasses(); n > 0 {
		ship.lowDB /= n
		ship.highDB /= n
		ship.speedDecades /= n
	}
	return ship, measured
}

// uncertainty holds the half widths of the 95 % intervals of one pass's level,
// and of the scaling over one decade of speed.
type uncertainty struct{ perPassDB, perDecadeDB float64 }

// ofMean returns the half width for a mean of passes that was scaled over some decades of speed.
func (u uncertainty) ofMean(passes, decades float64) float64 {
	return math.Hypot(u.perPassDB/math.Sqrt(passes), u.perDecadeDB*decades)
}

// repeatability returns the half width of one pass's 95 % interval, from the pooled
// variance within ships. With too few repeats it uses the larger variance of all passes.
func repeatability(levelsByShip [][]float64) float64 {
	const minDegreesOfFreedom = 3
	var sumOfSquares, degreesOfFreedom float64
	for _, levels := range levelsByShip {
		if n := float64(len(levels)); n > 1 {
			sumOfSquares += (n - 1) * stat.Variance(levels, nil)
			degreesOfFreedom += n - 1
		}
	}
	if degreesOfFreedom >= minDegreesOfFreedom {
		return studentT(degreesOfFreedom) * math.Sqrt(sumOfSquares/degreesOfFreedom)
	}
	if all := slices.Concat(levelsByShip...); len(all) > minDegreesOfFreedom {
		return studentT(float64(len(all)-1)) * stat.StdDev(all, nil)
	}
	return nan
}

// setPercentiles sets each ship's percentile among the given ships.
func setPercentiles(ships []Standing, halfWidths uncertainty) {
	const tolerancePoints = 10
	n := float64(len(ships))
	var lows, highs []float64
	var classDecades float64
	for _, ship := range ships {
		lows = append(lows, ship.lowDB)
		highs = append(highs, ship.highDB)
		classDecades += ship.speedDecades / n
	}
	slices.Sort(lows)
	slices.Sort(highs)
	lowestPercentile := func(db float64) float64 {
		certainlyQuieter := sort.SearchFloat64s(highs, db)
		return 100 * (float64(certainlyQuieter) + 0.5) / n
	}
	highestPercentile := func(db float64) float64 {
		possiblyNoLouder := sort.SearchFloat64s(lows, math.Nextafter(db, inf))
		return 100 * (float64(possiblyNoLouder) - 0.5) / n
	}

	for i := range ships {
		ship := &ships[i]
		// An error in the slope moves a ship within its class only as far as its speed differs from the class's.
		halfWidth := halfWidths.ofMean(ship.boundedPasses(), ship.speedDecades-classDecades)
		if !isFinite(halfWidth) {
			continue
		}
		ship.Percentile = Estimate{
			Value: midpoint(lowestPercentile(ship.lowDB), highestPercentile(ship.highDB), tolerancePoints),
			Low:   lowestPercentile(ship.lowDB - halfWidth),
			High:  highestPercentile(ship.highDB + halfWidth),
		}
	}
}
