package propagation

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas/cblas128"
)

// hankel turns a waveguide's Green's function into pressure at some ranges, by the
// midpoint rule along a contour that passes under the poles of the modes.
type hankel struct {
	*waveguide
	rangesM []float64
	k       []complex128
	// weights holds k J₀(kr) dk for each range, and kernel the Green's function for each node.
	weights, kernel [][]complex128
}

// newHankel prepares for frequencies up to highestHz.
func newHankel(g *waveguide, rangesM []float64, highestHz float64) *hankel {
	// The rule repeats the field every periodM, weakened by exp(−damping).
	const periodM, damping, faded = 3 * farthestM, 7, 14
	step, offset := 2*math.Pi/periodM, float64(damping)/periodM
	// Beyond the water's wavenumber, the seabed's echo fades over the shortest way to it and back.
	wayM := 2*g.water.DepthM - g.levels[g.receiver].depthM - g.levels[g.nodes[len(g.nodes)-1]].depthM
	flat := math.Hypot(1.03*2*math.Pi*highestHz/g.slowest, faded/max(wayM, 5)) + 20*step
	end := flat + max(0.05*flat, 40*step)

	h := &hankel{waveguide: g, rangesM: rangesM}
	var dk []complex128
	for t := step / 2; t < end; t += step {
		ramp := math.Tanh(t / (4 * offset))
		taper := math.Pow(math.Cos(math.Pi/2*max(0, t-flat)/(end-flat)), 2)
		h.k, dk = append(h.k, complex(t, -offset*ramp)), append(dk, complex(step*taper, 0)*complex(1, (ramp*ramp-1)/4))
	}
	dk[0] *= 11.0 / 12 // Euler and Maclaurin's term for the start
	for _, r := range rangesM {
		row := make([]complex128, len(h.k))
		for j, k := range h.k {
			row[j] = k * dk[j] * besselJ0(k*complex(r, 0))
		}
		h.weights = append(h.weights, row)
	}
	for range g.nodes {
		h.kernel = append(h.kernel, make([]complex128, len(h.k)))
	}
	return h
}

// pressures calls visit with the pressure at each range of a source of 1 at each node.
func (h *hankel) pressures(hz float64, visit func(rangeIndex int, byNode []complex128)) {
	omega, byNode := 2*math.Pi*hz, make([]complex128, len(h.nodes))
	for j, k := range h.k {
		h.green(byNode, omega, k)
		for n, g := range byNode {
			h.kernel[n][j] = g
		}
	}
	vector := func(x []complex128) cblas128.Vector { return cblas128.Vector{N: len(x), Inc: 1, Data: x} }
	receiverM, k := h.levels[h.receiver].depthM, omega/h.reference
	for i, r := range h.rangesM {
		for n, node := range h.nodes {
			direct, mirrored := math.Hypot(r, receiverM-h.levels[node].depthM), math.Hypot(r, receiverM+h.levels[node].depthM)
			byNode[n] = cblas128.Dotu(vector(h.weights[i]), vector(h.kernel[n])) + cmplx.Rect(1/direct, k*direct) - cmplx.Rect(1/mirrored, k*mirrored)
		}
		visit(i, byNode)
	}
}

// besselJ0 is good to 10⁻⁷ near the positive real axis (Abramowitz and Stegun, 9.1.12 and 9.2.5).
// Neither the standard library nor gonum has it for complex arguments.
func besselJ0(z complex128) complex128 {
	if real(z) > 16 {
		u := 1 / (8 * z)
		p, q := 1+u*u*(-9.0/2+u*u*3675/8), u*(-1+u*u*(75.0/2-u*u*59535/8))
		turn := cmplx.Exp(1i * (z - math.Pi/4))
		return ((p+1i*q)*turn + (p-1i*q)/turn) / cmplx.Sqrt(2*math.Pi*z)
	}
	sum, term := complex(1, 0), complex(1, 0)
	for n := 1.0; n < 40; n++ {
		term *= z * z * complex(-1/(4*n*n), 0)
		sum += term
	}
	return sum
}
