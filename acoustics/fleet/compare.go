package fleet

import "slices"

// Difference is a difference of mean levels, with its 95 % interval.
type Difference struct {
	Sample
	DB Estimate
}

// Change returns the mean level of trial less that of baseline. Upper limits
// and repeated passes are treated as in [Regress].
func Change(baseline, trial []Pass) Difference {
	const minPassesPerPeriod = minPasses / 2
	result := Difference{DB: Unknown()}
	before := result.selectBounded(baseline)
	after := result.selectBounded(trial)
	model := newDesign(&result.Sample, slices.Concat(before, after))
	if model == nil {
		return result
	}
	if fewest := min(len(before), len(after)); fewest < minPassesPerPeriod {
		result.setCause("one period has %d of the %d passes that it needs", fewest, minPassesPerPeriod)
		return result
	}
	if !result.TheseShipsOnly && min(len(groupByShip(before)), len(groupByShip(after))) < 2 {
		result.setCause("one period has a single ship")
		return result
	}

	model.addShipEffects()
	inTrial := slices.Concat(make([]float64, len(before)), ones(len(after)))
	if reason := model.tryAddColumn(inTrial); reason != "" {
		result.setCause("the period %s", reason)
		return result
	}
	if coefficients, _ := model.fit(); coefficients != nil {
		result.DB = coefficients[len(coefficients)-1]
	}
	return result
}

// Paired returns the mean of others[i] less the level of passes[i]. It uses only
// the pairs in which both are measurements. Any other pair is counted as the
// less certain of its two readings.
func Paired(passes []Pass, others []Reading) Difference {
	result := Difference{DB: Unknown()}
	var differences []Pass
	for i, pass := range passes {
		other := others[i]
		if !pass.Level.Measured() || !other.Measured() {
			result.Add(Reading{min(pass.Level.LowDB, other.LowDB), max(pass.Level.HighDB, other.HighDB)})
			continue
		}
		pass.Level = other.Plus(-float64(pass.Level.HighDB))
		result.Add(pass.Level)
		differences = append(differences, pass)
	}
	model := newDesign(&result.Sample, differences)
	if model == nil {
		return result
	}
	if coefficients, _ := model.fit(); coefficients != nil {
		result.DB = coefficients[0]
	}
	return result
}
