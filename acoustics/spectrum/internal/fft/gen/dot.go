package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dot writes the dot product, which adds a block of 32 terms in each iteration.
func (g *generator) dot() {
	const (
		log2Block = 5
		block     = 1 << log2Block
	)
	g.beginFunction("dot", "func(a, b *float32, n int) float32", "returns the sum of n products, a multiple of 32.")
	a := parameter("a")
	b := parameter("b")
	n := parameter("n")

	build.SHRQ(operand.U8(log2Block), n)
	sums := make([]reg.VecPhysical, block/g.lanes)
	for i := range sums {
		sums[i] = g.compute(build.VMOVUPS, g.constant(0))
	}
	g.loop(n, func() {
		for i, sum := range sums {
			offset := i * g.vectorBytes()
			fromA := g.compute(build.VMOVUPS, at(a, offset))
			build.VFMADD231PS(at(b, offset), fromA, sum)
		}
		advance(a, block*floatBytes)
		advance(b, block*floatBytes)
	})

	total := sums[0]
	for _, sum := range sums[1:] {
		build.VADDPS(sum, total, total)
	}
	g.sumLanes(total, sums[1])
	build.VZEROUPPER()
	build.Store(total.AsX(), build.ReturnIndex(0))
	build.RET()
}

// sumLanes leaves the sum of all the lanes of x in its first lane. It overwrites scratch.
func (g *generator) sumLanes(x, scratch reg.VecPhysical) {
	if g.isAVX512() {
		build.VEXTRACTF32X8(operand.U8(1), x, scratch.AsY())
		build.VADDPS(scratch.AsY(), x.AsY(), x.AsY())
	}
	build.VEXTRACTF128(operand.U8(1), x.AsY(), scratch.AsX())
	build.VADDPS(scratch.AsX(), x.AsX(), x.AsX())
	build.VHADDPS(x.AsX(), x.AsX(), x.AsX())
	build.VHADDPS(x.AsX(), x.AsX(), x.AsX())
}
