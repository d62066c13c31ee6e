package propagation

import "math"

// chebyshev interpolates a function from its values at the roots of a Chebyshev polynomial.
type chebyshev struct {
	nodes              []float64
	barycentricWeights []float64
}

// newChebyshev returns an interpolator with n nodes between 0 and length.
func newChebyshev(n int, length float64) chebyshev {
	var c chebyshev
	for i := range n {
		sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / float64(n))
		c.nodes = append(c.nodes, length*(1-cos)/2)
		c.barycentricWeights = append(c.barycentricWeights, sin*alternatingSign(i))
	}
	return c
}

// weightsAt returns the weight of each node in the value at x, by the barycentric formula.
func (c chebyshev) weightsAt(x float64) []float64 {
	const tiny = 1e-100 // avoids dividing by zero when x is a node, which then gets all the weight
	weights := make([]float64, len(c.nodes))
	var sum float64
	for i, node := range c.nodes {
		weights[i] = c.barycentricWeights[i] / (x - node + tiny)
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}
