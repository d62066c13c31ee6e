package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (g *generator) beginPass(prefix string, radix int) {
	g.beginFunction(fmt.Sprint(prefix, radix), "func(data, twiddles *float32, groups, span int)",
		fmt.Sprintf("makes a pass of radix %d.", radix))
}

// lastPass writes the last pass of a transform in place. Each group is radix
// adjacent elements, which are transformed and need no twiddle factors.
func (g *generator) lastPass(radix int) {
	g.beginPass("last", radix)
	data := parameter("data")
	groups := parameter("groups")
	parameter("span") // it is always 1
	inputs := make([]operand.Mem, radix)
	for q := range inputs {
		inputs[q] = at(data, q*g.elementBytes())
	}
	g.loop(groups, func() {
		g.dft(inputs, func(q int, x element) { g.write(x, inputs[q]) })
		advance(data, radix*g.elementBytes())
	})
	g.endFunction()
}

// twiddledPass writes any other pass. In each group, the elements that lie span
// apart get a transform of length radix, and are multiplied by their twiddle factors.
func (g *generator) twiddledPass(radix int) {
	g.beginPass("pass", radix)
	data := parameter("data")
	twiddles := build.GP64()
	groups := parameter("groups")
	span := parameter("span")
	inputs := g.stridedAddresses(data, span, radix)
	g.loop(groups, func() {
		build.Load(build.Param("twiddles"), twiddles)
		g.loop(span, func() {
			g.dft(inputs, func(q int, x element) {
				if q > 0 {
					x = g.multiplyScalar(x, at(twiddles, (q-1)*complexBytes))
				}
				g.write(x, inputs[q])
			})
			advance(data, g.elementBytes())
			advance(twiddles, (radix-1)*complexBytes)
		})
		build.LEAQ(inputs[radix-1], data) // on to the next group
	})
	g.endFunction()
}

// stridedAddresses returns the addresses of count elements that lie span apart, from
// data. An address can scale a register by a power of two, so only the odd multiples
// of the span need registers.
func (g *generator) stridedAddresses(data, span reg.Register, count int) []operand.Mem {
	addresses := []operand.Mem{at(data, 0)}
	multiples := map[int]reg.Register{}
	for q := 1; q < count; q++ {
		scale := q & -q // the largest power of two that divides q
		odd := q / scale
		if multiples[odd] == nil {
			multiples[odd] = build.GP64()
			build.IMUL3Q(operand.U32(odd*g.elementBytes()), span, multiples[odd])
		}
		addresses = append(addresses, at(data, 0).Idx(multiples[odd], uint8(scale)))
	}
	return addresses
}
