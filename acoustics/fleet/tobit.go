package fleet

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// linearFit is a linear model fitted to levels, some of which may be censored.
type linearFit struct {
	// x is the design matrix, with a row for each pass.
	x            *mat.Dense
	coefficients []float64
	// residuals holds each level less its fitted value. For a censored level it holds the expected residual.
	residuals []float64
	// weights holds the information in each level, relative to that in a measurement.
	weights []float64
	sigmaDB float64
}

// fitTobit fits the levels of passes by least squares. If some are censored, it
// maximises the normal likelihood (the Tobit model) by the EM algorithm. It
// reports false if x is singular or the fit does not converge.
func fitTobit(x *mat.Dense, passes []Pass) (*linearFit, bool) {
	const (
		maxIterations = 500
		convergenceDB = 1e-4
		minSigmaDB    = 1e-3
	)
	var gram mat.SymDense // X′X
	gram.SymOuterK(1, x.T())
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&gram) {
		return nil, false
	}

	rows, columns := x.Dims()
	f := &linearFit{
		x:            x,
		coefficients: make([]float64, columns),
		residuals:    make([]float64, rows),
		weights:      make([]float64, rows),
	}
	for i, pass := range passes {
		f.residuals[i] = float64(pass.Level.HighDB)
	}
	var moments, step, fittedChange mat.VecDense
	var censoredVariance float64
	for range maxIterations {
		// The M step regresses the residuals on x, and adds the result to the coefficients.
		moments.MulVec(x.T(), mat.NewVecDense(rows, f.residuals))
		if err := cholesky.SolveVecTo(&step, &moments); err != nil {
			return nil, false
		}
		floats.Add(f.coefficients, step.RawVector().Data)
		fittedChange.MulVec(x, &step)
		floats.Sub(f.residuals, fittedChange.RawVector().Data)
		previousSigmaDB := f.sigmaDB
		sumOfSquares := floats.Dot(f.residuals, f.residuals) + censoredVariance
		f.sigmaDB = max(minSigmaDB, math.Sqrt(sumOfSquares/float64(rows)))

		censoredVariance = f.expectationStep(passes)
		if math.Abs(f.sigmaDB-previousSigmaDB)+fittedChange.Norm(inf) < convergenceDB {
			return f, true
		}
	}
	return nil, false
}

// expectationStep sets the residuals and weights from the current coefficients.
// It returns the sum of the variances of the censored levels within their bounds.
func (f *linearFit) expectationStep(passes []Pass) float64 {
	var censoredVariance float64
	for i, pass := range passes {
		fitted := floats.Dot(f.x.RawRowView(i), f.coefficients)
		low, high := pass.Level.bounds()
		if low < high {
			mean, variance := truncatedNormal((low-fitted)/f.sigmaDB, (high-fitted)/f.sigmaDB)
			f.residuals[i] = mean * f.sigmaDB
			f.weights[i] = 1 - variance
			censoredVariance += variance * f.sigmaDB * f.sigmaDB
		} else {
			f.residuals[i] = high - fitted
			f.weights[i] = 1
		}
	}
	return censoredVariance
}

// truncatedNormal returns the mean and variance of a standard normal
// distribution that is truncated to lie between low and a finite high.
func truncatedNormal(low, high float64) (mean, variance float64) {
	const (
		tailSigmas     = 40 // beyond this, the tail has no mass in a float64
		negligibleMass = 1e-200
	)
	normal := distuv.UnitNormal
	low = max(low, min(high, 0)-tailSigmas) // an infinite bound would give ∞ × 0 below
	mass := normal.CDF(high) - normal.CDF(low)
	if low > 0 {
		mass = normal.CDF(-low) - normal.CDF(-high) // the lower tail keeps more digits
	}
	if mass < negligibleMass {
		return min(max(low, 0), high), 0
	}
	densityAtLow := normal.Prob(low) / mass
	densityAtHigh := normal.Prob(high) / mass
	mean = densityAtLow - densityAtHigh
	variance = 1 + low*densityAtLow - high*densityAtHigh - mean*mean
	return mean, min(1, max(0, variance))
}
