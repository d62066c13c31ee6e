package fleet

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// studentT returns the half width of a 95 % interval, in standard errors.
func studentT(degreesOfFreedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: degreesOfFreedom}.Quantile(0.975)
}

// intervals returns each coefficient with its 95 % interval, allowing any
// correlation within a cluster of rows. It uses the CR2 variance with
// Satterthwaite's degrees of freedom (Bell and McCaffrey 2002).
//
// It changes to coordinates in which X′WX is the identity, so that a cluster of
// any size needs only p × p matrices, where p is the number of coefficients.
func (f *linearFit) intervals(clusters [][]int) ([]Estimate, bool) {
	whitening, ok := f.whitening()
	if !ok {
		return nil, false
	}
	var whitened mat.Dense
	whitened.Mul(f.x, whitening)
	contrasts := mat.DenseCopyOf(whitening) // row j gives coefficient j from the new coordinates

	p := len(f.coefficients)
	sums := make([]clusterSums, p)
	for j := range sums {
		sums[j].cross = make([]float64, p*p)
	}
	var (
		leverage   = make([]float64, p*p)
		adjustment = make([]float64, p*p)
		score      = make([]float64, p)
		adjusted   = make([]float64, p)
		leveraged  = make([]float64, p)
	)
	for _, rows := range clusters {
		clear(leverage)
		clear(score)
		for _, i := range rows {
			addOuterProduct(leverage, f.weights[i], whitened.RawRowView(i))
			floats.AddScaled(score, f.residuals[i], whitened.RawRowView(i))
		}
		if !setAdjustment(adjustment, leverage, p) {
			return nil, false
		}
		for j := range sums {
			multiply(adjusted, adjustment, contrasts.RawRowView(j))
			multiply(leveraged, leverage, adjusted)
			sums[j].add(adjusted, leveraged, score)
		}
	}

	estimates := make([]Estimate, p)
	for j, value := range f.coefficients {
		halfWidth := sums[j].halfWidth()
		estimates[j] = Estimate{Value: value, Low: value - halfWidth, High: value + halfWidth}
	}
	return estimates, true
}

// whitening returns the inverse of U, where U′U is the Cholesky factorisation of X′WX.
func (f *linearFit) whitening() (*mat.TriDense, bool) {
	information := mat.NewSymDense(len(f.coefficients), nil)
	for i, weight := range f.weights {
		addOuterProduct(information.RawSymmetric().Data, weight, f.x.RawRowView(i))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(information) {
		return nil, false
	}
	var upper, inverse mat.TriDense
	cholesky.UTo(&upper)
	if err := inverse.InverseTri(&upper); err != nil {
		return nil, false
	}
	return &inverse, true
}

// clusterSums holds the sums over clusters that give the interval of one coefficient.
type clusterSums struct {
	variance float64
	// trace gives the first moment of the variance. diagonal and the p × p matrix cross give the second.
	trace, diagonal float64
	cross           []float64
}

// add adds a cluster. adjusted is its CR2 adjustment times the coefficient's
// contrast, and leveraged is its leverage times adjusted.
func (s *clusterSums) add(adjusted, leveraged, score []float64) {
	influence := floats.Dot(adjusted, score)
	s.variance += influence * influence

	mixed := floats.Dot(adjusted, leveraged)
	squared := floats.Dot(leveraged, leveraged)
	s.trace += mixed - squared
	s.diagonal += mixed * (mixed - 2*squared)
	addOuterProduct(s.cross, 1, leveraged)
}

// halfWidth returns the half width of the 95 % interval, or NaN if it is not determined.
func (s *clusterSums) halfWidth() float64 {
	degreesOfFreedom := s.trace * s.trace / (s.diagonal + floats.Dot(s.cross, s.cross))
	if !isFinite(degreesOfFreedom) {
		return nan
	}
	return studentT(max(1, degreesOfFreedom)) * math.Sqrt(s.variance)
}

// setAdjustment sets the p × p matrix dst to (I − leverage)^−½. It leaves out the
// directions that the cluster alone determines, whose eigenvalue is 1. It reports
// false if the eigendecomposition fails.
func setAdjustment(dst, leverage []float64, p int) bool {
	const (
		// Under this trace, I + leverage/2 is accurate to 4 parts in 100,000.
		smallTrace    = 0.01
		maxEigenvalue = 1 - 1e-9
	)
	var trace float64
	floats.ScaleTo(dst, 0.5, leverage)
	for j := range p {
		trace += leverage[j*p+j]
		dst[j*p+j]++
	}
	if trace < smallTrace {
		return true
	}

	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(p, leverage), true) {
		return false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	clear(dst)
	for j, value := range eigen.Values(nil) {
		if value < maxEigenvalue {
			addOuterProduct(dst, 1/math.Sqrt(1-value), mat.Col(nil, j, &vectors))
		}
	}
	return true
}

// addOuterProduct adds weight × v v′ to a square matrix. With so few columns, a loop is faster than BLAS.
func addOuterProduct(square []float64, weight float64, v []float64) {
	for i, vi := range v {
		for j, vj := range v {
			square[i*len(v)+j] += weight * vi * vj
		}
	}
}

// multiply sets dst to the product of a square matrix and v.
func multiply(dst, square, v []float64) {
	for i := range dst {
		row := square[i*len(v) : (i+1)*len(v)]
		dst[i] = floats.Dot(row, v)
	}
}
