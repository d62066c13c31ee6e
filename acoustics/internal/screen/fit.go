package screen

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// fit is a sum of curves that was fitted to the power of one band in each block.
type fit struct {
	// parts holds each curve times its amplitude, and total their sum.
	parts [][]float64
	total []float64
	// residualDB is the measured level minus that of total. It is NaN where nothing was measured.
	residualDB []float64
}

// fitCurves finds the amplitudes, none negative, for which a sum of curves best matches some powers in decibels.
// Large residuals are clipped, so an interference null or a stray sound cannot pull the fit far.
// The method is Gauss–Newton. gonum has no non-negative least squares to solve its steps with.
func fitCurves(powers []float64, curves [][]float64) fit {
	const (
		iterations = 8
		clip       = 0.7 // 3 dB, as a natural logarithm
	)
	amplitudes := make([]float64, len(curves))
	for k, curve := range curves {
		amplitudes[k] = ratioQuantile(powers, curve, 0.25) / float64(len(curves))
	}
	gram := make([][]float64, len(curves))
	for k := range gram {
		gram[k] = make([]float64, len(curves))
	}
	targets := make([]float64, len(curves))
	row := make([]float64, len(curves))
	for range iterations {
		clear(targets)
		for k := range gram {
			clear(gram[k])
		}
		for i, power := range powers {
			if math.IsNaN(power) {
				continue
			}
			var total float64
			for k, curve := range curves {
				row[k] = curve[i]
				total += amplitudes[k] * curve[i]
			}
			floats.Scale(1/total, row)
			target := 1 + min(max(math.Log(power/total), -clip), clip)
			for k := range row {
				targets[k] += row[k] * target
				floats.AddScaled(gram[k], row[k], row)
			}
		}
		solveNonNegative(gram, targets, amplitudes)
	}
	return newFit(powers, curves, amplitudes)
}

// solveNonNegative improves x as a solution of the normal equations gram × x = targets, by coordinate descent.
func solveNonNegative(gram [][]float64, targets, x []float64) {
	const sweeps = 30
	for range sweeps {
		for k := range x {
			if gram[k][k] > 0 {
				x[k] = max(0, x[k]+(targets[k]-floats.Dot(gram[k], x))/gram[k][k])
			}
		}
	}
}

func newFit(powers []float64, curves [][]float64, amplitudes []float64) fit {
	f := fit{total: make([]float64, len(powers)), residualDB: make([]float64, len(powers))}
	for k, curve := range curves {
		part := floats.ScaleTo(make([]float64, len(curve)), amplitudes[k], curve)
		f.parts = append(f.parts, part)
		floats.Add(f.total, part)
	}
	for i, power := range powers {
		f.residualDB[i] = toDB(power / f.total[i])
	}
	return f
}

// misfitDB returns the root mean square of the residuals.
func (f fit) misfitDB() float64 {
	var squares, count float64
	for _, db := range f.residualDB {
		if !math.IsNaN(db) {
			squares += db * db
			count++
		}
	}
	return math.Sqrt(squares / count)
}

// ratioQuantile returns a quantile of powers divided by a curve, or 0 if the curve is 0 wherever there is a power.
func ratioQuantile(powers, curve []float64, fraction float64) float64 {
	ratios := make([]float64, 0, len(powers))
	for i, power := range powers {
		if curve[i] > 0 && !math.IsNaN(power) {
			ratios = append(ratios, power/curve[i])
		}
	}
	if len(ratios) == 0 {
		return 0
	}
	return quantile(ratios, fraction)
}
