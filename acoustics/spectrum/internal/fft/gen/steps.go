package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (m *machine) load() {
	m.begin("load", "func(dst, x, rows, columns *float32, count, stride int)", "copies two vectors from each of count rows, times the window.")
	dst, x, rows, columns, stride := parameter("dst"), parameter("x"), parameter("rows"), parameter("columns"), parameter("stride")
	constant := m.op(build.VMOVUPS, at(columns, 0))
	halves := []number{m.read(at(columns, m.vector())), m.read(at(columns, m.vector()+m.element()))}
	m.loop(parameter("count"), func() {
		re, im := m.op(build.VBROADCASTSS, at(rows, 0)), m.op(build.VBROADCASTSS, at(rows, 4))
		for i, column := range halves {
			window := m.op(build.VMOVAPS, constant)
			build.VFMADD231PS(re, column.re, window)
			build.VFNMADD231PS(im, column.im, window)
			build.VMULPS(at(x, i*m.vector()), window, window)
			build.VMOVUPS(window, at(dst, i*m.vector()))
			m.release(window)
		}
		build.ADDQ(stride, x)
		advance(dst, m.element())
		advance(rows, 8)
	})
	m.end()
}

// split parts the transforms of two real columns a and b, which were made as one of a + ib.
// With y the mirror image of row z, 2a is z + conj y and 2b is (z − conj y)/i.
func (m *machine) split() {
	m.begin("split", "func(tiles, data *float32, pairs *int32, coarse, fine *float32)", "makes four square tiles of a band's rows: both parts of both columns, times their twiddles.")
	tiles, data, pairs, coarse, fine := parameter("tiles"), parameter("data"), parameter("pairs"), parameter("coarse"), parameter("fine")
	tile := m.lanes * m.vector()
	m.loop(operand.U32(m.lanes), func() {
		var rows [2]number
		for i := range rows {
			offset := build.GP64()
			build.MOVLQSX(at(pairs, 4*i), offset)
			rows[i] = m.read(at(data, 0).Idx(offset, 1))
		}
		var a, b number
		a.re, b.im = m.sumAndDifference(rows[1].re, rows[0].re)
		b.re, a.im = m.sumAndDifference(rows[0].im, rows[1].im)
		for i, x := range []number{a, b} {
			twiddle := m.timesScalar(m.read(at(fine, i*m.element())), at(coarse, 0))
			x = m.times(x, twiddle.re, twiddle.im)
			build.VMOVUPS(x.re, at(tiles, 2*i*tile))
			build.VMOVUPS(x.im, at(tiles, (2*i+1)*tile))
			m.release(x.re, x.im, twiddle.re, twiddle.im)
		}
		advance(tiles, m.vector())
		advance(pairs, 8)
		advance(coarse, 8)
		advance(fine, 2*m.element())
	})
	m.end()
}

func (m *machine) transpose() {
	m.begin("transpose", "func(dst, tiles *float32)", "turns the columns of four tiles into elements.")
	dst, tiles := parameter("dst"), parameter("tiles")
	m.loop(operand.U32(2), func() {
		for part := range 2 {
			rows := make([]reg.VecPhysical, m.lanes)
			for i := range rows {
				rows[i] = m.op(build.VMOVUPS, at(tiles, (part*m.lanes+i)*m.vector()))
			}
			for i, column := range m.transposed(rows) {
				build.VMOVUPS(column, at(dst, i*m.element()+part*m.vector()))
				m.release(column)
			}
		}
		advance(tiles, m.lanes*m.element())
		advance(dst, m.lanes*m.element())
	})
	m.end()
}

// transposed transposes first the blocks of four by four, and then the blocks among themselves.
func (m *machine) transposed(r []reg.VecPhysical) []reg.VecPhysical {
	type shuffle = func(...operand.Op)
	// exchange replaces each pair of registers that lie apart by two shuffles of them.
	exchange := func(apart int, low, high shuffle) {
		for i := range r {
			if a := r[i]; i&apart == 0 {
				b := r[i+apart]
				r[i] = m.op(low, b, a)
				high(b, a, b)
				m.release(a)
			}
		}
	}
	blocks := func(choice uint8) shuffle {
		return func(o ...operand.Op) {
			if m.lanes == 8 {
				build.VPERM2F128(operand.U8(choice), o[0], o[1], o[2])
			} else {
				build.VSHUFF32X4(operand.U8(choice), o[0], o[1], o[2])
			}
		}
	}
	exchange(1, build.VUNPCKLPS, build.VUNPCKHPS)
	exchange(2, build.VUNPCKLPD, build.VUNPCKHPD)
	for i := 0; i < len(r); i += 4 {
		r[i+1], r[i+2] = r[i+2], r[i+1]
	}
	if m.lanes == 8 {
		exchange(4, blocks(0x20), blocks(0x31))
	} else {
		exchange(4, blocks(0x88), blocks(0xdd))
		exchange(8, blocks(0x88), blocks(0xdd))
	}
	return r
}

func (m *machine) power() {
	m.begin("power", "func(forward, backward, data *float32, order *int32, forwardRows, backwardRows, stride int)",
		"stores squared magnitudes in order: the first ones ascending, and the others mirrored.")
	data, order, stride := parameter("data"), parameter("order"), parameter("stride")
	reversed := m.op(build.VMOVUPS, m.table(func(i int) uint32 { return uint32(m.lanes - 1 - i) }))
	for _, way := range []string{"forward", "backward"} {
		dst := parameter(way)
		m.loop(parameter(way+"Rows"), func() {
			offset := build.GP64()
			build.MOVLQSX(at(order, 0), offset)
			x := m.read(at(data, 0).Idx(offset, 1))
			build.VMULPS(x.re, x.re, x.re)
			build.VFMADD231PS(x.im, x.im, x.re)
			if way == "backward" {
				build.VPERMPS(x.re, reversed, x.re)
			}
			build.VMOVUPS(x.re, at(dst, 0))
			build.ADDQ(stride, dst)
			advance(order, 4)
		})
		build.NEGQ(stride)
	}
	m.end()
}

func (m *machine) dot() {
	const step = 32
	m.begin("dot", "func(a, b *float32, n int) float32", "returns the sum of n products, a multiple of 32.")
	a, b, n := parameter("a"), parameter("b"), parameter("n")
	build.SHRQ(operand.U8(5), n)
	sums := make([]reg.VecPhysical, step/m.lanes)
	for i := range sums {
		sums[i] = m.op(build.VMOVUPS, m.constant(0))
	}
	m.loop(n, func() {
		for i, sum := range sums {
			build.VFMADD231PS(at(b, i*m.vector()), m.op(build.VMOVUPS, at(a, i*m.vector())), sum)
		}
		advance(a, 4*step)
		advance(b, 4*step)
	})
	sum, upper := sums[0], sums[1]
	for _, other := range sums[1:] {
		build.VADDPS(other, sum, sum)
	}
	if m.lanes == 16 {
		build.VEXTRACTF32X8(operand.U8(1), sum, upper.AsY())
		build.VADDPS(upper.AsY(), sum.AsY(), sum.AsY())
	}
	build.VEXTRACTF128(operand.U8(1), sum.AsY(), upper.AsX())
	build.VADDPS(upper.AsX(), sum.AsX(), sum.AsX())
	build.VHADDPS(sum.AsX(), sum.AsX(), sum.AsX())
	build.VHADDPS(sum.AsX(), sum.AsX(), sum.AsX())
	build.VZEROUPPER()
	build.Store(sum.AsX(), build.ReturnIndex(0))
	build.RET()
}
