package fleet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// design is the design matrix of a linear model, built one column at a time.
// The first column is the intercept.
type design struct {
	sample *Sample
	passes []Pass
	// ships holds the rows of each ship, and clusters the groups of rows that may be correlated.
	ships, clusters [][]int
	columns         [][]float64
	// basis is an orthonormal basis of the columns.
	basis [][]float64
}

// newDesign records the numbers of passes and ships in sample, and returns a model
// with only an intercept. If the data are not enough, it returns nil and sample has a cause.
func newDesign(sample *Sample, passes []Pass) *design {
	ships := groupByShip(passes)
	sample.Passes = len(passes)
	sample.Ships = len(ships)
	if sample.Cause != "" {
		return nil
	}
	var counts Counts
	for _, pass := range passes {
		counts.Add(pass.Level)
	}
	if counts.Measured < minPasses {
		sample.setCause("%d of the %d measured passes that a fit needs", counts.Measured, minPasses)
		return nil
	}

	d := &design{sample: sample, passes: passes, ships: ships, clusters: ships}
	sample.TheseShipsOnly = len(ships) < minShips
	if sample.TheseShipsOnly {
		d.clusters = make([][]int, len(passes))
		for i := range passes {
			d.clusters[i] = []int{i}
		}
	}
	d.addColumn(ones(len(passes)))
	return d
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// addShipEffects gives each ship a level of its own, if the ships are too few
// to represent a class. The intercept is then the mean of those levels.
func (d *design) addShipEffects() {
	if !d.sample.TheseShipsOnly {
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
		d.addColumn(column)
	}
}

// orthogonalPart returns the part of a column that the model's columns cannot express.
func (d *design) orthogonalPart(column []float64) []float64 {
	rest := slices.Clone(column)
	for _, unit := range d.basis {
		floats.AddScaled(rest, -floats.Dot(rest, unit), unit)
	}
	return rest
}

func (d *design) addColumn(column []float64) {
	unit := d.orthogonalPart(column)
	floats.Scale(1/floats.Norm(unit, 2), unit)
	d.columns = append(d.columns, column)
	d.basis = append(d.basis, unit)
}

// tryAddColumn adds a column and returns "", or returns why the data cannot support the column.
func (d *design) tryAddColumn(column []float64) (reason string) {
	const (
		minStdDev            = 0.005 // 0.005 decades are 1.2 %
		maxVarianceInflation = 20
		minDegreesOfFreedom  = 3
	)
	variance := stat.PopVariance(column, nil)
	unexplainedVariance := stat.PopVariance(d.orthogonalPart(column), nil)
	collinear := variance > maxVarianceInflation*unexplainedVariance
	hasShipEffects := d.sample.TheseShipsOnly && d.sample.Ships > 1
	switch {
	case !(math.Sqrt(variance) >= minStdDev):
		return "hardly varies"
	case collinear && hasShipEffects:
		return "is collinear with the ships or an earlier term"
	case collinear:
		return "is collinear with an earlier term"
	case len(d.clusters)-len(d.columns)-1 < minDegreesOfFreedom:
		return "needs more ships or passes"
	}
	d.addColumn(column)
	return ""
}

// fit returns the coefficient of each column, and the standard deviation of the
// residuals. If the fit fails, it returns nil and sets the sample's cause.
func (d *design) fit() (coefficients []Estimate, sigmaDB float64) {
	rows, columns := len(d.passes), len(d.columns)
	x := mat.NewDense(rows, columns, nil)
	for j, column := range d.columns {
		x.SetCol(j, column)
	}
	fitted, ok := fitTobit(x, d.passes)
	if ok {
		coefficients, ok = fitted.intervals(d.clusters)
	}
	if !ok {
		d.sample.setCause("the levels do not determine the fit")
		return nil, nan
	}
	return coefficients, fitted.sigmaDB * math.Sqrt(float64(rows)/float64(rows-columns))
}
