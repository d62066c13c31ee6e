// Gen writes the AVX2 assembly of package audio.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, loads := range []int{1, 2, 4} {
		pick("Integers", loads)
		pick("Floats", loads)
	}
	extremes()
	build.Generate()
}

func parameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// pick writes a function that picks one channel's samples, eight at a time. Each
// half of a vector takes four of them out of some loads of 16 bytes. A mask for
// each load puts the bytes of its samples at the top of their words.
func pick(kind string, loads int) {
	name := fmt.Sprint("pick", kind, loads)
	build.TEXT(name, attr.NOSPLIT, "func(dst *float32, raw, masks *byte, n, stride int)")
	build.Doc(name + " converts n samples, a multiple of 8, that lie stride bytes apart.")
	build.Pragma("noescape")
	dst, raw, table, n, stride := parameter("dst"), parameter("raw"), parameter("masks"), parameter("n"), parameter("stride")
	masks, offsets := make([]reg.VecVirtual, loads), make([]reg.GPVirtual, 2*loads)
	for i := range masks {
		masks[i] = build.YMM()
		build.VBROADCASTI128(operand.Mem{Base: table, Disp: 16 * i}, masks[i])
	}
	for i := range offsets {
		offsets[i] = build.GP64()
		build.IMUL3Q(operand.U8(i*4/loads), stride, offsets[i])
	}
	scale, bits := build.YMM(), build.GP32()
	build.MOVL(operand.U32(math.Float32bits(0x1p-31)), bits)
	build.VMOVD(bits, scale.AsX())
	build.VPBROADCASTD(scale.AsX(), scale)

	build.Label("loop")
	words := build.YMM()
	for i, mask := range masks {
		part := words
		if i > 0 {
			part = build.YMM()
		}
		build.VMOVDQU(operand.Mem{Base: raw}.Idx(offsets[i], 1), part.AsX())
		build.VINSERTI128(operand.U8(1), operand.Mem{Base: raw}.Idx(offsets[loads+i], 1), part, part)
		if build.VPSHUFB(mask, part, part); i > 0 {
			build.VPOR(part, words, words)
		}
	}
	if kind == "Integers" {
		build.VCVTDQ2PS(words, words)
		build.VMULPS(scale, words, words)
	}
	build.VMOVUPS(words, operand.Mem{Base: dst})
	build.LEAQ(operand.Mem{Base: raw}.Idx(stride, 8), raw)
	build.ADDQ(operand.U8(32), dst)
	build.SUBQ(operand.U8(8), n)
	build.JNZ(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.RET()
}

func extremes() {
	const vectors = 4
	build.TEXT("extremesAVX2", attr.NOSPLIT, "func(dst *[3][8]float32, x *float32, n int)")
	build.Doc("extremesAVX2 finds in each lane the least and the greatest of n samples, a multiple of 32, and NaN if one is, or else 0.")
	build.Pragma("noescape")
	dst, x, n := parameter("dst"), parameter("x"), parameter("n")
	var low, high [vectors]reg.VecVirtual
	unordered := build.YMM()
	build.VXORPS(unordered, unordered, unordered)
	for i := range vectors {
		low[i], high[i] = build.YMM(), build.YMM()
		build.VMOVUPS(operand.Mem{Base: x}, low[i])
		build.VMOVUPS(operand.Mem{Base: x}, high[i])
	}
	build.Label("loop")
	for i := 0; i < vectors; i += 2 {
		pair := [2]reg.VecVirtual{build.YMM(), build.YMM()}
		for j, v := range pair {
			build.VMOVUPS(operand.Mem{Base: x, Disp: 32 * (i + j)}, v)
			build.VMINPS(v, low[i+j], low[i+j])
			build.VMAXPS(v, high[i+j], high[i+j])
		}
		const eitherIsNaN = 3 // which sets every bit, and so makes a NaN
		build.VCMPPS(operand.U8(eitherIsNaN), pair[0], pair[1], pair[0])
		build.VORPS(pair[0], unordered, unordered)
	}
	build.ADDQ(operand.U32(32*vectors), x)
	build.SUBQ(operand.U8(8*vectors), n)
	build.JNZ(operand.LabelRef("loop"))
	for i := 1; i < vectors; i++ {
		build.VMINPS(low[i], low[0], low[0])
		build.VMAXPS(high[i], high[0], high[0])
	}
	for i, v := range []reg.VecVirtual{low[0], high[0], unordered} {
		build.VMOVUPS(v, operand.Mem{Base: dst, Disp: 32 * i})
	}
	build.VZEROUPPER()
	build.RET()
}
