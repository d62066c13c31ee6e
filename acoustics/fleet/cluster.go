package fleet

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// studentT returns the half width of a 95 % interval, in standard errors.
func studentT(freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
}

// intervals returns each coefficient with its 95 % interval, allowing any
// correlation within a cluster of rows: the CR2 variance with Satterthwaite's
// degrees of freedom (Bell and McCaffrey 2002). It works where X′WX is the
// identity, so that a cluster of any size needs only a p × p matrix.
func (f *fit) intervals(clusters [][]int) (estimates []Estimate, ok bool) {
	n, p := f.x.Dims()
	information := mat.NewSymDense(p, nil)
	for i := range n {
		addOuter(information.RawSymmetric().Data, f.weights[i], f.x.RawRowView(i))
	}
	var factor mat.Cholesky
	var upper, whiten mat.TriDense
	if !factor.Factorize(information) {
		return nil, false
	}
	if factor.UTo(&upper); whiten.InverseTri(&upper) != nil {
		return nil, false
	}
	var q mat.Dense
	q.Mul(f.x, &whiten)
	contrasts := mat.DenseCopyOf(&whiten)

	// trace, diagonal and cross build the first two moments of each variance.
	variance, trace, diagonal, cross := make([]float64, p), make([]float64, p), make([]float64, p), mat.NewDense(p, p*p, nil)
	leverage, adjust, score, a, b := make([]float64, p*p), make([]float64, p*p), make([]float64, p), make([]float64, p), make([]float64, p)
	for _, rows := range clusters {
		clear(leverage)
		clear(score)
		for _, i := range rows {
			addOuter(leverage, f.weights[i], q.RawRowView(i))
			floats.AddScaled(score, f.residuals[i], q.RawRowView(i))
		}
		if !adjustment(adjust, leverage, p) {
			return nil, false
		}
		for j := range p {
			multiply(a, adjust, contrasts.RawRowView(j))
			multiply(b, leverage, a)
			s, ab, bb := floats.Dot(a, score), floats.Dot(a, b), floats.Dot(b, b)
			variance[j] += s * s
			trace[j] += ab - bb
			diagonal[j] += ab * (ab - 2*bb)
			addOuter(cross.RawRowView(j), 1, b)
		}
	}
	for j, beta := range f.beta {
		freedom := trace[j] * trace[j] / (diagonal[j] + floats.Dot(cross.RawRowView(j), cross.RawRowView(j)))
		half := nan
		if finite(freedom) {
			half = studentT(max(1, freedom)) * math.Sqrt(variance[j])
		}
		estimates = append(estimates, Estimate{beta, beta - half, beta + half})
	}
	return estimates, true
}

// adjustment sets dst to (I − leverage)^−½, leaving out what the cluster alone determines.
func adjustment(dst, leverage []float64, p int) bool {
	const slight = 0.01 // under this leverage, the first order is good to 4 parts in 100,000
	var total float64
	floats.ScaleTo(dst, 0.5, leverage)
	for j := range p {
		total += leverage[j*p+j]
		dst[j*p+j]++
	}
	if total < slight {
		return true
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(mat.NewSymDense(p, leverage), true) {
		return false
	}
	eigen.VectorsTo(&vectors)
	clear(dst)
	for j, value := range eigen.Values(nil) {
		if value < 1-1e-9 {
			addOuter(dst, 1/math.Sqrt(1-value), mat.Col(nil, j, &vectors))
		}
	}
	return true
}

// addOuter adds weight × v v′ to a square matrix. For so few columns a loop beats BLAS.
func addOuter(square []float64, weight float64, v []float64) {
	for i, vi := range v {
		for j, vj := range v {
			square[i*len(v)+j] += weight * vi * vj
		}
	}
}

func multiply(dst, square, v []float64) {
	for i := range dst {
		dst[i] = floats.Dot(square[i*len(v):][:len(v)], v)
	}
}
