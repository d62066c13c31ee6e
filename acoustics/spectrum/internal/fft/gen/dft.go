package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// emitFunc receives coefficient k of a transform, and consumes its registers.
type emitFunc func(k int, x element)

// dft reads a few elements, and emits their discrete Fourier transform.
func (g *generator) dft(inputs []operand.Mem, emit emitFunc) {
	const scratchRegisters = 7 // what a transform of odd length needs besides its inputs
	n := len(inputs)
	if n%2 == 1 && 2*n+scratchRegisters > g.registers {
		g.oddDFTOnStack(inputs, emit)
		return
	}
	x := make([]element, n)
	for i := range x {
		x[i] = g.read(inputs[i])
	}
	g.dftInRegisters(x, emit)
}

func (g *generator) dftInRegisters(x []element, emit emitFunc) {
	switch {
	case len(x) == 1:
		emit(0, x[0])
	case len(x)%2 == 1:
		g.oddDFT(x, emit)
	default:
		g.evenDFT(x, emit)
	}
}

// evenDFT is Cooley and Tukey's step, which combines the transforms of the elements at even and at odd indices.
func (g *generator) evenDFT(x []element, emit emitFunc) {
	n := len(x)
	transformHalf := func(first int) []element {
		var half []element
		for i := first; i < n; i += 2 {
			half = append(half, x[i])
		}
		coefficients := make([]element, n/2)
		g.dftInRegisters(half, func(k int, y element) { coefficients[k] = y })
		return coefficients
	}
	even := transformHalf(0)
	odd := transformHalf(1)
	for k := range n / 2 {
		var low, high element
		switch {
		case k == 0: // the twiddle factor is 1
			low, high = g.butterfly(even[k], odd[k])
		case 4*k == n: // the twiddle factor is −i
			low, high = g.rotatedButterfly(even[k], odd[k])
		default:
			sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(n))
			twiddled := g.multiply(odd[k], g.constant(cos), g.constant(sin))
			low, high = g.butterfly(even[k], twiddled)
		}
		emit(k, low)
		emit(k+n/2, high)
	}
}

// terms gives access to the inputs x of a transform of odd length n, folded into
// sums and differences. Term 0 is x[0]. For j from 1 to n/2, term j is x[j] + x[n−j],
// and term n−j is x[j] − x[n−j].
type terms struct {
	// get returns term j in registers, and done is called after each use of it.
	get  func(j int) element
	done func(j int, term element)
}

// oddDFT transforms an odd number of elements, keeping the terms in registers.
func (g *generator) oddDFT(x []element, emit emitFunc) {
	n := len(x)
	for j := 1; j <= n/2; j++ {
		x[j], x[n-j] = g.butterfly(x[j], x[n-j])
	}
	// Every term is used by each of the n/2 pairs of coefficients. Terms 0 to n/2 are also used by coefficient 0.
	usesLeft := slices.Repeat([]int{n / 2}, n)
	for j := 0; j <= n/2; j++ {
		usesLeft[j]++
	}
	g.combineTerms(n, emit, terms{
		get: func(j int) element { return x[j] },
		done: func(j int, term element) {
			usesLeft[j]--
			if usesLeft[j] == 0 {
				g.release(term.re, term.im)
			}
		},
	})
}

// oddDFTOnStack is like oddDFT, but keeps the terms on the stack.
func (g *generator) oddDFTOnStack(inputs []operand.Mem, emit emitFunc) {
	n := len(inputs)
	stack := build.AllocLocal(n * g.elementBytes())
	slot := func(j int) operand.Mem { return stack.Offset(j * g.elementBytes()) }
	g.write(g.read(inputs[0]), slot(0))
	for j := 1; j <= n/2; j++ {
		sum, difference := g.butterfly(g.read(inputs[j]), g.read(inputs[n-j]))
		g.write(sum, slot(j))
		g.write(difference, slot(n-j))
	}
	g.combineTerms(n, emit, terms{
		get:  func(j int) element { return g.read(slot(j)) },
		done: func(_ int, term element) { g.release(term.re, term.im) },
	})
}

// combineTerms emits a transform of odd length n. Its coefficients k and n−k are
//
//	term 0 + Σ cos(2πjk/n) term j ∓ i Σ sin(2πjk/n) term n−j
func (g *generator) combineTerms(n int, emit emitFunc, t terms) {
	for k := 1; k <= n/2; k++ {
		angle := 2 * math.Pi * float64(k) / float64(n)
		var cosines, sines element
		for j := 0; j <= n/2; j++ {
			g.addTerm(&cosines, t, j, math.Cos(angle*float64(j)))
		}
		for j := 1; j <= n/2; j++ {
			g.addTerm(&sines, t, n-j, math.Sin(angle*float64(j)))
		}
		low, high := g.rotatedButterfly(cosines, sines)
		emit(k, low)
		emit(n-k, high)
	}
	var sum element
	for j := 0; j <= n/2; j++ {
		g.addTerm(&sum, t, j, 1)
	}
	emit(0, sum)
}

// addTerm adds weight × term j to sum. A zero sum has no registers yet, and gets new ones.
func (g *generator) addTerm(sum *element, t terms, j int, weight float64) {
	term := t.get(j)
	isFirst := sum.re == nil
	switch {
	case isFirst && weight == 1:
		sum.re = g.compute(build.VMOVAPS, term.re)
		sum.im = g.compute(build.VMOVAPS, term.im)
	case isFirst:
		sum.re = g.compute(build.VMULPS, g.constant(weight), term.re)
		sum.im = g.compute(build.VMULPS, g.constant(weight), term.im)
	default:
		build.VFMADD231PS(g.constant(weight), term.re, sum.re)
		build.VFMADD231PS(g.constant(weight), term.im, sum.im)
	}
	t.done(j, term)
}
