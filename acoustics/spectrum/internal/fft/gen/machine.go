package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// machine is an instruction set. It hands out vector registers itself, because
// avo would give AVX2 code the sixteen that only AVX-512 has.
type machine struct {
	name      string
	lanes     int
	free      []reg.VecPhysical
	constants map[float32]operand.Mem
	labels    int
}

// vector and element return their sizes in bytes.
func (m *machine) vector() int  { return 4 * m.lanes }
func (m *machine) element() int { return 8 * m.lanes }

// begin starts a function, and end finishes it.
func (m *machine) begin(name, signature, doc string) {
	build.TEXT(name+m.name, attr.NOSPLIT, signature)
	build.Doc(name + m.name + " " + doc)
	build.Pragma("noescape")
	m.free = nil
	for _, r := range reg.Vector.Registers() {
		if int(r.Size()) == m.vector() && int(r.PhysicalIndex()) < 2*m.lanes {
			m.free = append(m.free, r.(reg.VecPhysical))
		}
	}
}

func (m *machine) end() {
	build.VZEROUPPER()
	build.RET()
}

// loop repeats a body count times, which is at least once.
func (m *machine) loop(count operand.Op, body func()) {
	m.labels++
	label, left := fmt.Sprint("loop", m.labels), build.GP64()
	build.MOVQ(count, left)
	build.Label(label)
	body()
	build.DECQ(left)
	build.JNZ(operand.LabelRef(label))
}

func (m *machine) take() (r reg.VecPhysical) {
	r, m.free = m.free[0], m.free[1:]
	return r
}

func (m *machine) release(registers ...reg.VecPhysical) { m.free = slices.Concat(registers, m.free) }

// op returns a new register with the result of an instruction.
func (m *machine) op(instruction func(...operand.Op), sources ...operand.Op) reg.VecPhysical {
	r := m.take()
	instruction(append(sources, r)...)
	return r
}

// constant returns a vector in memory with x in every lane.
func (m *machine) constant(x float64) operand.Mem {
	value := float32(x)
	if _, ok := m.constants[value]; !ok {
		if m.constants == nil {
			m.constants = map[float32]operand.Mem{}
		}
		m.constants[value] = m.table(func(int) uint32 { return math.Float32bits(value) })
	}
	return m.constants[value]
}

// table returns a new vector in memory.
func (m *machine) table(lane func(int) uint32) operand.Mem {
	m.labels++
	data := build.GLOBL(fmt.Sprint("table", m.labels, m.name), attr.RODATA|attr.NOPTR)
	for i := range m.lanes {
		build.DATA(4*i, operand.U32(lane(i)))
	}
	return data
}

func advance(pointer reg.Register, bytes int) { build.ADDQ(operand.U32(bytes), pointer) }

func at(pointer reg.Register, bytes int) operand.Mem { return operand.Mem{Base: pointer, Disp: bytes} }

// number is an element in registers.
type number struct{ re, im reg.VecPhysical }

func (m *machine) read(from operand.Mem) number {
	return number{m.op(build.VMOVUPS, from), m.op(build.VMOVUPS, from.Offset(m.vector()))}
}

// write stores x, and releases it.
func (m *machine) write(x number, to operand.Mem) {
	build.VMOVUPS(x.re, to)
	build.VMOVUPS(x.im, to.Offset(m.vector()))
	m.release(x.re, x.im)
}

// sumAndDifference returns a + b and a − b, and uses both up.
func (m *machine) sumAndDifference(a, b reg.VecPhysical) (sum, difference reg.VecPhysical) {
	sum = m.op(build.VADDPS, b, a)
	build.VSUBPS(b, a, a)
	m.release(b)
	return sum, a
}

// butterfly returns a + b and a − b.
func (m *machine) butterfly(a, b number) (sum, difference number) {
	sum.re, difference.re = m.sumAndDifference(a.re, b.re)
	sum.im, difference.im = m.sumAndDifference(a.im, b.im)
	return sum, difference
}

// turnedButterfly returns a − ib and a + ib.
func (m *machine) turnedButterfly(a, b number) (minus, plus number) {
	minus.re, plus.re = m.sumAndDifference(a.re, b.im)
	plus.im, minus.im = m.sumAndDifference(a.im, b.re)
	return minus, plus
}

// times returns x × (re + i im), and uses x up.
func (m *machine) times(x number, re, im operand.Op) number {
	product := m.op(build.VMULPS, re, x.re)
	build.VFNMADD231PS(im, x.im, product)
	build.VMULPS(re, x.im, x.im)
	build.VFMADD231PS(im, x.re, x.im)
	m.release(x.re)
	return number{product, x.im}
}

// timesScalar multiplies every lane of x by the one complex number at a place.
func (m *machine) timesScalar(x number, place operand.Mem) number {
	re, im := m.op(build.VBROADCASTSS, place), m.op(build.VBROADCASTSS, place.Offset(4))
	defer m.release(re, im)
	return m.times(x, re, im)
}
