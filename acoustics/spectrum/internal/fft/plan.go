package fft

import (
	"maps"
	"math"
	"slices"
)

// plan is a complex transform of a sequence of elements in place, by decimation in frequency.
type plan struct {
	stages []stage
	// offsets holds the offset in bytes at which each coefficient ends up.
	offsets []int32
}

// stage is a pass with its arguments.
type stage struct {
	pass         passFunc
	twiddles     *float32
	groups, span int
}

// radices returns the radices of the fewest passes that make a transform of length n, or nil if there are none.
func (k *kernels) radices(n int) []int {
	if k.lastPasses[n] != nil {
		return []int{n}
	}
	if !isSmooth(n, maxPrimeRadix) {
		return nil
	}
	// Trying small radices first breaks ties in favour of a large last pass, which needs no twiddle factors.
	var best []int
	for _, radix := range slices.Sorted(maps.Keys(k.passes)) {
		if n%radix != 0 || n == radix {
			continue
		}
		rest := k.radices(n / radix)
		if rest == nil {
			continue
		}
		if best == nil || 1+len(rest) < len(best) {
			best = append([]int{radix}, rest...)
		}
	}
	return best
}

func newPlan(n int, k *kernels) plan {
	p := plan{offsets: make([]int32, n)}
	groupLength := n
	for _, radix := range k.radices(n) {
		s := stage{pass: k.lastPasses[radix], groups: n / groupLength, span: groupLength / radix}
		if s.span > 1 {
			s.pass = k.passes[radix]
			s.twiddles = &twiddleFactors(radix, s.span)[0]
		}
		p.stages = append(p.stages, s)
		// The coefficients end up in digit-reversed order.
		for i := range p.offsets {
			digit := i / s.groups % radix
			p.offsets[i] += int32(digit * s.span * k.elementBytes())
		}
		groupLength = s.span
	}
	return p
}

// twiddleFactors returns the factors of one pass, as pairs of real and imaginary
// parts. It leaves out the first factor of each butterfly, which is 1.
func twiddleFactors(radix, span int) []float32 {
	var factors []float32
	for j := range span {
		for q := 1; q < radix; q++ {
			re, im := rootOfUnity(j*q, radix*span)
			factors = append(factors, re, im)
		}
	}
	return factors
}

func (p *plan) transform(data []float32) {
	for _, s := range p.stages {
		s.pass(&data[0], s.twiddles, s.groups, s.span)
	}
}

// rootOfUnity returns exp(−2πi k/n).
func rootOfUnity(k, n int) (re, im float32) {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k%n) / float64(n))
	return float32(cos), float32(sin)
}
