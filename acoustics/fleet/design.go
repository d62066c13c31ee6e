package fleet

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// The least data that a fit takes.
const (
	leastPasses = 6
	// leastShips is the fewest that can stand for a class.
	leastShips = 5
)

// Sample says what a fit rests on.
type Sample struct {
	// Counts are of all the passes that were offered; Passes and Ships, of those used.
	Counts
	Passes, Ships int
	// TheseShipsOnly is set under five ships. Passes then count as independent,
	// and an interval holds for these ships and not for their class.
	TheseShipsOnly bool
	// Cause says why there is no result, and is empty if there is one.
	Cause string
}

func (s *Sample) lack(format string, args ...any) {
	s.Cause = "not enough data: " + fmt.Sprintf(format, args...)
}

// usable counts passes and returns those with a level or an upper limit.
// It sets the cause if too many levels are hidden.
func (s *Sample) usable(passes []Pass) []Pass {
	var c Counts
	used := make([]Pass, 0, len(passes))
	for _, p := range passes {
		s.Add(p.Level)
		if c.Add(p.Level); p.Level.Bounded() {
			used = append(used, p)
		}
	}
	switch {
	case 10*c.Invalid > len(used)+c.Invalid:
		s.lack("%d of %d levels are invalid, and leaving out over a tenth would favour loud passes", c.Invalid, len(used)+c.Invalid)
	case c.UpperLimits > c.Measured:
		s.lack("%d of %d levels are upper limits, which is over half", c.UpperLimits, len(used))
	}
	return used
}

// byShip returns the indices of each ship's passes, in order of first appearance.
func byShip(passes []Pass) (ships [][]int) {
	index := map[int64]int{}
	for i, p := range passes {
		k, ok := index[p.Ship]
		if !ok {
			k, index[p.Ship], ships = len(ships), len(ships), append(ships, nil)
		}
		ships[k] = append(ships[k], i)
	}
	return ships
}

// design is a model's columns, the first of which is the intercept.
type design struct {
	*Sample
	passes          []Pass
	ships, clusters [][]int
	// basis is orthonormal and spans the columns.
	columns, basis [][]float64
}

// design returns the model with an intercept alone, or nil if the sample has a cause.
func (s *Sample) design(passes []Pass) *design {
	d := &design{Sample: s, passes: passes, ships: byShip(passes)}
	s.Passes, s.Ships, d.clusters = len(passes), len(d.ships), d.ships
	measured := 0
	for _, p := range passes {
		if p.Level.Measured() {
			measured++
		}
	}
	if s.Cause == "" && measured < leastPasses {
		s.lack("%d of the %d measured passes that a fit needs", measured, leastPasses)
	}
	if s.Cause != "" {
		return nil
	}
	if s.TheseShipsOnly = s.Ships < leastShips; s.TheseShipsOnly {
		d.clusters = nil
		for i := range passes {
			d.clusters = append(d.clusters, []int{i})
		}
	}
	d.add(slices.Repeat([]float64{1}, len(passes)))
	return d
}

// separateShips gives each of a few ships a level of its own. The intercept is then their mean.
func (d *design) separateShips() {
	if !d.TheseShipsOnly {
		return
	}
	for _, rows := range d.ships[1:] {
		column := make([]float64, len(d.passes))
		for _, i := range rows {
			column[i] = 1
		}
		for _, i := range d.ships[0] {
			column[i] = -1
		}
		d.add(column)
	}
}

// unexplained returns the part of a column that the model cannot already express.
func (d *design) unexplained(column []float64) []float64 {
	rest := slices.Clone(column)
	for _, unit := range d.basis {
		floats.AddScaled(rest, -floats.Dot(rest, unit), unit)
	}
	return rest
}

func (d *design) add(column []float64) {
	rest := d.unexplained(column)
	floats.Scale(1/floats.Norm(rest, 2), rest)
	d.columns, d.basis = append(d.columns, column), append(d.basis, rest)
}

// offer adds a column, or says why the data cannot support it.
func (d *design) offer(column []float64) (leftOut string) {
	const leastSpread, mostInflation, leastFreedom = 0.005, 20, 3 // 0.005 decades are 1.2 %
	variance := stat.PopVariance(column, nil)
	rest := stat.PopVariance(d.unexplained(column), nil)
	collinear := variance > mostInflation*rest
	switch {
	case !(math.Sqrt(variance) >= leastSpread):
		return "hardly varies"
	case collinear && d.TheseShipsOnly && d.Ships > 1:
		return "is collinear with the ships or an earlier term"
	case collinear:
		return "is collinear with an earlier term"
	case len(d.clusters)-len(d.columns)-1 < leastFreedom:
		return "needs more ships or passes"
	}
	d.add(column)
	return ""
}

// estimate returns each column's coefficient and the scatter, or nil with the sample's cause set.
func (d *design) estimate() (coefficients []Estimate, sigmaDB float64) {
	n, p := len(d.passes), len(d.columns)
	x := mat.NewDense(n, p, nil)
	for j, column := range d.columns {
		x.SetCol(j, column)
	}
	f, ok := solve(x, d.passes)
	if ok {
		coefficients, ok = f.intervals(d.clusters)
	}
	if !ok {
		d.lack("the levels do not determine the fit")
		return nil, nan
	}
	return coefficients, f.sigmaDB * math.Sqrt(float64(n)/float64(n-p))
}
