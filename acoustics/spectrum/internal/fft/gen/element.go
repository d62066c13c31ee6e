package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// element is a vector of complex numbers in two registers.
//
// The arithmetic below consumes the elements that it is given: their registers
// are either reused for the result or released.
type element struct{ re, im reg.VecPhysical }

// read loads an element from memory.
func (g *generator) read(from operand.Mem) element {
	return element{
		re: g.compute(build.VMOVUPS, from),
		im: g.compute(build.VMOVUPS, from.Offset(g.vectorBytes())),
	}
}

// readIndirect loads the element whose offset in bytes from base is the int32 at offsetAt.
func (g *generator) readIndirect(base reg.Register, offsetAt operand.Mem) element {
	offset := build.GP64()
	build.MOVLQSX(offsetAt, offset)
	return g.read(at(base, 0).Idx(offset, 1))
}

// broadcast loads one complex number into every lane.
func (g *generator) broadcast(from operand.Mem) element {
	return element{
		re: g.compute(build.VBROADCASTSS, from),
		im: g.compute(build.VBROADCASTSS, from.Offset(floatBytes)),
	}
}

// write stores x, and releases its registers.
func (g *generator) write(x element, to operand.Mem) {
	build.VMOVUPS(x.re, to)
	build.VMOVUPS(x.im, to.Offset(g.vectorBytes()))
	g.release(x.re, x.im)
}

// sumAndDifference returns a + b and a − b.
func (g *generator) sumAndDifference(a, b reg.VecPhysical) (sum, difference reg.VecPhysical) {
	sum = g.compute(build.VADDPS, b, a)
	build.VSUBPS(b, a, a)
	g.release(b)
	return sum, a
}

// butterfly returns a + b and a − b.
func (g *generator) butterfly(a, b element) (sum, difference element) {
	sum.re, difference.re = g.sumAndDifference(a.re, b.re)
	sum.im, difference.im = g.sumAndDifference(a.im, b.im)
	return sum, difference
}

// rotatedButterfly returns a − ib and a + ib.
func (g *generator) rotatedButterfly(a, b element) (minus, plus element) {
	minus.re, plus.re = g.sumAndDifference(a.re, b.im)
	plus.im, minus.im = g.sumAndDifference(a.im, b.re)
	return minus, plus
}

// multiply returns x × (re + i im). It does not consume re and im.
func (g *generator) multiply(x element, re, im operand.Op) element {
	realPart := g.compute(build.VMULPS, re, x.re)
	build.VFNMADD231PS(im, x.im, realPart)
	build.VMULPS(re, x.im, x.im)
	build.VFMADD231PS(im, x.re, x.im)
	g.release(x.re)
	return element{re: realPart, im: x.im}
}

// multiplyScalar multiplies every lane of x by one complex number in memory.
func (g *generator) multiplyScalar(x element, scalarAt operand.Mem) element {
	scalar := g.broadcast(scalarAt)
	product := g.multiply(x, scalar.re, scalar.im)
	g.release(scalar.re, scalar.im)
	return product
}
