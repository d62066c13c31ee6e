package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transpose writes the kernel that transposes the four tiles of split. The first
// two are the real and imaginary parts of one half of a strip, and the other two those of the other half.
func (g *generator) transpose() {
	g.beginFunction("transpose", "func(dst, tiles *float32)", "turns the columns of four tiles into elements.")
	dst := parameter("dst")
	tiles := parameter("tiles")
	g.loop(operand.U32(2), func() {
		for part := range 2 { // real, then imaginary
			tile := make([]reg.VecPhysical, g.lanes)
			for i := range tile {
				tile[i] = g.compute(build.VMOVUPS, at(tiles, (part*g.lanes+i)*g.vectorBytes()))
			}
			g.transposeRegisters(tile)
			for i, column := range tile {
				build.VMOVUPS(column, at(dst, i*g.elementBytes()+part*g.vectorBytes()))
				g.release(column)
			}
		}
		advance(tiles, g.lanes*g.elementBytes())
		advance(dst, g.lanes*g.elementBytes())
	})
	g.endFunction()
}

// transposeRegisters replaces the rows of a square tile by its columns. It first
// transposes each block of four by four, and then moves the blocks.
func (g *generator) transposeRegisters(tile []reg.VecPhysical) {
	g.shufflePairs(tile, 1, build.VUNPCKLPS, build.VUNPCKHPS)
	g.shufflePairs(tile, 2, build.VUNPCKLPD, build.VUNPCKHPD)
	for i := 0; i < len(tile); i += 4 {
		tile[i+1], tile[i+2] = tile[i+2], tile[i+1]
	}

	// These take the even-numbered or the odd-numbered 128-bit blocks of two registers.
	if g.isAVX512() {
		evenBlocks := func(o ...operand.Op) { build.VSHUFF32X4(operand.U8(0x88), o[0], o[1], o[2]) }
		oddBlocks := func(o ...operand.Op) { build.VSHUFF32X4(operand.U8(0xdd), o[0], o[1], o[2]) }
		g.shufflePairs(tile, 4, evenBlocks, oddBlocks)
		g.shufflePairs(tile, 8, evenBlocks, oddBlocks)
	} else {
		evenBlocks := func(o ...operand.Op) { build.VPERM2F128(operand.U8(0x20), o[0], o[1], o[2]) }
		oddBlocks := func(o ...operand.Op) { build.VPERM2F128(operand.U8(0x31), o[0], o[1], o[2]) }
		g.shufflePairs(tile, 4, evenBlocks, oddBlocks)
	}
}

// shufflePairs replaces each pair of registers that lie distance apart by two
// shuffles of that pair. The distance is a power of two.
func (g *generator) shufflePairs(tile []reg.VecPhysical, distance int, low, high instruction) {
	for i := range tile {
		if i&distance != 0 {
			continue // this is the second register of a pair
		}
		a, b := tile[i], tile[i+distance]
		tile[i] = g.compute(low, b, a)
		high(b, a, b)
		g.release(a)
	}
}
