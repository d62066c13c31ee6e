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

const (
	vectorBytes   = 32
	vectorSamples = 8
	// loadBytes is half a vector.
	loadBytes = 16
)

func main() {
	for _, loads := range []int{1, 2, 4} {
		writePick("Integers", loads)
		writePick("Floats", loads)
	}
	writeExtremes()
	build.Generate()
}

// loadParameter loads a parameter of the current function into a new register.
func loadParameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// broadcast returns a new vector that has a value in every lane.
func broadcast(value float32) reg.VecVirtual {
	vector := build.YMM()
	bits := build.GP32()
	build.MOVL(operand.U32(math.Float32bits(value)), bits)
	build.VMOVD(bits, vector.AsX())
	build.VPBROADCASTD(vector.AsX(), vector)
	return vector
}

// writePick writes a function that picks one channel out of interleaved samples, eight
// at a time. Each half of a vector gets four samples from the given number of loads. The
// shuffle mask of each load moves the bytes of its samples to the top of their 32-bit words.
func writePick(kind string, loads int) {
	name := fmt.Sprint("pick", kind, loads)
	build.TEXT(name, attr.NOSPLIT, "func(dst *float32, raw, masks *byte, n, stride int)")
	build.Doc(name + " converts n samples, a multiple of 8, that lie stride bytes apart.")
	build.Pragma("noescape")
	dst := loadParameter("dst")
	raw := loadParameter("raw")
	maskTable := loadParameter("masks")
	n := loadParameter("n")
	stride := loadParameter("stride")

	masks := make([]reg.VecVirtual, loads)
	for i := range masks {
		masks[i] = build.YMM()
		build.VBROADCASTI128(operand.Mem{Base: maskTable, Disp: loadBytes * i}, masks[i])
	}
	// The offsets of the loads for the lower half of the vector, and then for the upper half.
	offsets := make([]reg.GPVirtual, 2*loads)
	samplesPerLoad := vectorSamples / len(offsets)
	for i := range offsets {
		offsets[i] = build.GP64()
		build.IMUL3Q(operand.U8(i*samplesPerLoad), stride, offsets[i])
	}
	scale := broadcast(0x1p-31) // takes the full scale of an int32 to 1

	build.Label("loop")
	words := build.YMM()
	for i, mask := range masks {
		part := words
		if i > 0 {
			part = build.YMM()
		}
		build.VMOVDQU(operand.Mem{Base: raw}.Idx(offsets[i], 1), part.AsX())
		build.VINSERTI128(operand.U8(1), operand.Mem{Base: raw}.Idx(offsets[loads+i], 1), part, part)
		build.VPSHUFB(mask, part, part)
		if i > 0 {
			build.VPOR(part, words, words)
		}
	}
	if kind == "Integers" {
		build.VCVTDQ2PS(words, words)
		build.VMULPS(scale, words, words)
	}
	build.VMOVUPS(words, operand.Mem{Base: dst})
	build.LEAQ(operand.Mem{Base: raw}.Idx(stride, vectorSamples), raw)
	build.ADDQ(operand.U8(vectorBytes), dst)
	build.SUBQ(operand.U8(vectorSamples), n)
	build.JNZ(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.RET()
}

// writeExtremes writes a function that finds the minimum and the maximum of each lane.
// VMINPS and VMAXPS do not keep a NaN, so a third vector records the lanes that had one.
func writeExtremes() {
	const (
		vectorsPerStep = 4
		// eitherIsNaN is a predicate of VCMPPS. Where it holds, every bit is set, which is itself a NaN.
		eitherIsNaN = 3
	)
	build.TEXT("extremesAVX2", attr.NOSPLIT, "func(dst *[3][8]float32, x *float32, n int)")
	build.Doc("extremesAVX2 finds in each lane the least and the greatest of n samples, a multiple of 32, " +
		"and NaN if one is, or else 0.")
	build.Pragma("noescape")
	dst := loadParameter("dst")
	samples := loadParameter("x")
	n := loadParameter("n")

	var low, high [vectorsPerStep]reg.VecVirtual
	zeroOrNaN := build.YMM()
	build.VXORPS(zeroOrNaN, zeroOrNaN, zeroOrNaN)
	for i := range vectorsPerStep {
		low[i] = build.YMM()
		high[i] = build.YMM()
		build.VMOVUPS(operand.Mem{Base: samples}, low[i])
		build.VMOVUPS(operand.Mem{Base: samples}, high[i])
	}

	build.Label("loop")
	for i := 0; i < vectorsPerStep; i += 2 {
		pair := [2]reg.VecVirtual{build.YMM(), build.YMM()}
		for j, vector := range pair {
			build.VMOVUPS(operand.Mem{Base: samples, Disp: vectorBytes * (i + j)}, vector)
			build.VMINPS(vector, low[i+j], low[i+j])
			build.VMAXPS(vector, high[i+j], high[i+j])
		}
		build.VCMPPS(operand.U8(eitherIsNaN), pair[0], pair[1], pair[0])
		build.VORPS(pair[0], zeroOrNaN, zeroOrNaN)
	}
	build.ADDQ(operand.U32(vectorBytes*vectorsPerStep), samples)
	build.SUBQ(operand.U8(vectorSamples*vectorsPerStep), n)
	build.JNZ(operand.LabelRef("loop"))

	for i := 1; i < vectorsPerStep; i++ {
		build.VMINPS(low[i], low[0], low[0])
		build.VMAXPS(high[i], high[0], high[0])
	}
	for i, result := range []reg.VecVirtual{low[0], high[0], zeroOrNaN} {
		build.VMOVUPS(result, operand.Mem{Base: dst, Disp: vectorBytes * i})
	}
	build.VZEROUPPER()
	build.RET()
}
