package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// load writes the kernel that windows and copies a strip. The window is c + Re(row × column).
func (g *generator) load() {
	g.beginFunction("load", "func(dst, x, rows, columns *float32, count, stride int)",
		"copies two vectors from each of count rows, times the window.")
	dst := parameter("dst")
	x := parameter("x")
	rows := parameter("rows")
	columns := parameter("columns")
	stride := parameter("stride")

	c := g.compute(build.VMOVUPS, at(columns, 0))
	columnFactors := []element{
		g.read(at(columns, g.vectorBytes())),
		g.read(at(columns, g.vectorBytes()+g.elementBytes())),
	}
	g.loop(parameter("count"), func() {
		row := g.broadcast(at(rows, 0))
		for i, column := range columnFactors {
			window := g.compute(build.VMOVAPS, c)
			build.VFMADD231PS(row.re, column.re, window)
			build.VFNMADD231PS(row.im, column.im, window)
			build.VMULPS(at(x, i*g.vectorBytes()), window, window)
			build.VMOVUPS(window, at(dst, i*g.vectorBytes()))
			g.release(window)
		}
		build.ADDQ(stride, x)
		advance(dst, g.elementBytes())
		advance(rows, complexBytes)
	})
	g.endFunction()
}

// split writes the kernel that separates the transforms of two real columns a and b, which
// were transformed together as a + ib. If z is a row and y is its mirror image, then 2a is
// z + conj y, and 2b is (z − conj y)/i.
func (g *generator) split() {
	g.beginFunction("split", "func(tiles, data *float32, pairs *int32, coarse, fine *float32)",
		"makes four square tiles of a band's rows: both parts of both columns, times their twiddles.")
	tiles := parameter("tiles")
	data := parameter("data")
	pairs := parameter("pairs")
	coarse := parameter("coarse")
	fine := parameter("fine")

	tileBytes := g.lanes * g.vectorBytes()
	g.loop(operand.U32(g.lanes), func() {
		z := g.readIndirect(data, at(pairs, 0))
		y := g.readIndirect(data, at(pairs, int32Bytes))
		var a, b element
		a.re, b.im = g.sumAndDifference(y.re, z.re)
		b.re, a.im = g.sumAndDifference(z.im, y.im)
		for i, x := range []element{a, b} {
			twiddle := g.multiplyScalar(g.read(at(fine, i*g.elementBytes())), at(coarse, 0))
			x = g.multiply(x, twiddle.re, twiddle.im)
			build.VMOVUPS(x.re, at(tiles, 2*i*tileBytes))
			build.VMOVUPS(x.im, at(tiles, (2*i+1)*tileBytes))
			g.release(x.re, x.im, twiddle.re, twiddle.im)
		}
		advance(tiles, g.vectorBytes())
		advance(pairs, 2*int32Bytes)
		advance(coarse, complexBytes)
		advance(fine, 2*g.elementBytes())
	})
	g.endFunction()
}

// power writes the kernel that stores the squared magnitudes of a transformed band.
func (g *generator) power() {
	g.beginFunction("power",
		"func(forward, backward, data *float32, order *int32, forwardRows, backwardRows, stride int)",
		"stores squared magnitudes in order: the first ones ascending, and the others mirrored.")
	data := parameter("data")
	order := parameter("order")
	stride := parameter("stride")

	reversal := g.compute(build.VMOVUPS, g.table(func(lane int) uint32 { return uint32(g.lanes - 1 - lane) }))
	for _, direction := range []string{"forward", "backward"} {
		dst := parameter(direction)
		g.loop(parameter(direction+"Rows"), func() {
			x := g.readIndirect(data, at(order, 0))
			build.VMULPS(x.re, x.re, x.re)
			build.VFMADD231PS(x.im, x.im, x.re)
			if direction == "backward" {
				build.VPERMPS(x.re, reversal, x.re)
			}
			build.VMOVUPS(x.re, at(dst, 0))
			build.ADDQ(stride, dst)
			advance(order, int32Bytes)
		})
		build.NEGQ(stride)
	}
	g.endFunction()
}
