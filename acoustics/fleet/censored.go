package fleet

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// fit is a linear model of levels.
type fit struct {
	x    *mat.Dense
	beta []float64
	// residuals are the expected ones, where a level is only bounded.
	residuals []float64
	// weights are the information in each level, as a share of a measurement's.
	weights []float64
	sigmaDB float64
}

// solve fits by least squares. Where levels are only bounded it maximises the
// normal likelihood (Tobit) by the EM algorithm. It reports whether that converged.
func solve(x *mat.Dense, passes []Pass) (f fit, ok bool) {
	const mostSteps, settledDB, leastSigmaDB = 500, 1e-4, 1e-3
	n, p := x.Dims()
	f = fit{x: x, beta: make([]float64, p), residuals: make([]float64, n), weights: make([]float64, n)}
	var gram mat.SymDense
	var normal mat.Cholesky
	if gram.SymOuterK(1, x.T()); !normal.Factorize(&gram) {
		return f, false
	}
	for i, pass := range passes {
		f.residuals[i] = float64(pass.Level.HighDB)
	}
	var moment, step, shift mat.VecDense
	var hidden float64 // the variance left within the bounds
	for range mostSteps {
		moment.MulVec(x.T(), mat.NewVecDense(n, f.residuals))
		if normal.SolveVecTo(&step, &moment) != nil {
			return f, false
		}
		floats.Add(f.beta, step.RawVector().Data)
		shift.MulVec(x, &step)
		floats.Sub(f.residuals, shift.RawVector().Data)
		before := f.sigmaDB
		f.sigmaDB = max(leastSigmaDB, math.Sqrt((floats.Dot(f.residuals, f.residuals)+hidden)/float64(n)))
		hidden = f.expect(passes)
		if math.Abs(f.sigmaDB-before)+shift.Norm(inf) < settledDB {
			return f, true
		}
	}
	return f, false
}

// expect sets residuals and weights, and returns the summed variance of the bounded levels.
func (f *fit) expect(passes []Pass) (hidden float64) {
	for i, pass := range passes {
		fitted := floats.Dot(f.x.RawRowView(i), f.beta)
		low, high := pass.Level.bounds()
		if f.residuals[i], f.weights[i] = high-fitted, 1; low < high {
			mean, variance := truncated((low-fitted)/f.sigmaDB, (high-fitted)/f.sigmaDB)
			f.residuals[i], f.weights[i] = mean*f.sigmaDB, 1-variance
			hidden += variance * f.sigmaDB * f.sigmaDB
		}
	}
	return hidden
}

// truncated returns the mean and variance of a standard normal between a and a finite b.
func truncated(a, b float64) (mean, variance float64) {
	normal := distuv.UnitNormal
	a = max(a, min(b, 0)-40) // no mass lies lower, and ∞ × 0 is NaN
	mass := normal.CDF(b) - normal.CDF(a)
	if a > 0 {
		mass = normal.CDF(-a) - normal.CDF(-b)
	}
	if mass < 1e-200 {
		return min(max(a, 0), b), 0
	}
	atA, atB := normal.Prob(a)/mass, normal.Prob(b)/mass
	mean = atA - atB
	return mean, min(1, max(0, 1+a*atA-b*atB-mean*mean))
}
