package fleet

import "slices"

// Difference is a difference of mean levels, with its 95 % interval.
type Difference struct {
	Sample
	DB Estimate
}

// Change returns the mean level of trial less that of baseline. Upper limits
// and repeated passes are treated as by [Regress].
func Change(baseline, trial []Pass) Difference {
	c := Difference{DB: Unknown()}
	before, after := c.usable(baseline), c.usable(trial)
	d := c.design(slices.Concat(before, after))
	if d == nil {
		return c
	}
	if least := min(len(before), len(after)); least < leastPasses/2 {
		c.lack("one period has %d of the %d passes that it needs", least, leastPasses/2)
		return c
	}
	if !c.TheseShipsOnly && min(len(byShip(before)), len(byShip(after))) < 2 {
		c.lack("one period has a single ship")
		return c
	}
	d.separateShips()
	period := append(make([]float64, len(before)), slices.Repeat([]float64{1}, len(after))...)
	if leftOut := d.offer(period); leftOut != "" {
		c.lack("the period %s", leftOut)
	} else if coefficients, _ := d.estimate(); coefficients != nil {
		c.DB = coefficients[len(coefficients)-1]
	}
	return c
}

// Paired returns the mean of others less the levels of the same passes. Only
// pairs of measurements are used; the rest count as the worse of their two readings.
func Paired(passes []Pass, others []Reading) Difference {
	c := Difference{DB: Unknown()}
	var used []Pass
	for i, p := range passes {
		other := others[i]
		if !p.Level.Measured() || !other.Measured() {
			c.Add(Reading{min(p.Level.LowDB, other.LowDB), max(p.Level.HighDB, other.HighDB)})
			continue
		}
		p.Level = other.Plus(-float64(p.Level.HighDB))
		c.Add(p.Level)
		used = append(used, p)
	}
	if d := c.design(used); d != nil {
		if coefficients, _ := d.estimate(); coefficients != nil {
			c.DB = coefficients[0]
		}
	}
	return c
}
