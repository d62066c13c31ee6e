package fft

import (
	"maps"
	"math"
	"slices"
	"unsafe"
)

// column is a transform of some elements in place, by decimation in frequency.
type column struct {
	stages []stage
	// order holds the offset in bytes at which each coefficient ends up.
	order []int32
}

type stage struct {
	pass         func(data, twiddles *float32, groups, span int)
	twiddles     *float32
	groups, span int
}

// radices returns the fewest passes that make a transform of length n, or nil.
func (k *kernels) radices(n int) (best []int) {
	if k.last[n] != nil {
		return []int{n}
	}
	if !smooth(n, 7) {
		return nil
	}
	for _, r := range slices.Sorted(maps.Keys(k.passes)) {
		if n%r != 0 || n == r {
			continue
		}
		// Of equals, take the one with the largest last pass, which needs no twiddles.
		if rest := k.radices(n / r); rest != nil && (best == nil || len(rest)+1 < len(best)) {
			best = append([]int{r}, rest...)
		}
	}
	return best
}

func newColumn(n int, k *kernels) column {
	c, span := column{order: make([]int32, n)}, n
	for _, r := range k.radices(n) {
		s := stage{pass: k.last[r], groups: n / span, span: span / r}
		if span > r {
			var twiddles []float32
			for j := range s.span {
				for q := 1; q < r; q++ {
					re, im := root(j*q, span)
					twiddles = append(twiddles, re, im)
				}
			}
			s.pass, s.twiddles = k.passes[r], &twiddles[0]
		}
		for i := range c.order {
			c.order[i] += int32(i / s.groups % r * s.span * 8 * k.lanes)
		}
		c.stages, span = append(c.stages, s), s.span
	}
	return c
}

func (c *column) transform(data []float32) {
	for _, s := range c.stages {
		s.pass(&data[0], s.twiddles, s.groups, s.span)
	}
}

// root returns exp(−2πi k/n).
func root(k, n int) (re, im float32) {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k%n) / float64(n))
	return float32(cos), float32(sin)
}

// aligned returns n zeros that begin on a cache line.
func aligned(n int) []float32 {
	all := make([]float32, n+15)
	return all[-uintptr(unsafe.Pointer(&all[0]))%64/4:][:n]
}
