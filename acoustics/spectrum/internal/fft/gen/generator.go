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

const (
	floatBytes   = 4
	int32Bytes   = 4
	complexBytes = 2 * floatBytes
)

// generator writes the kernels of one instruction set. It allocates vector registers
// itself, because avo would let AVX2 code use the sixteen that only AVX-512 has.
type generator struct {
	// name is the suffix of the kernels' names.
	name string
	// lanes is the number of float32 values in a vector, and registers the number of vector registers.
	lanes, registers int

	free      []reg.VecPhysical
	constants map[float32]operand.Mem
	// symbols counts the labels and tables, to give each a unique name.
	symbols int
}

func (g *generator) vectorBytes() int { return floatBytes * g.lanes }

// elementBytes returns the size of an element, which is a vector of real parts followed by one of imaginary parts.
func (g *generator) elementBytes() int { return 2 * g.vectorBytes() }

func (g *generator) isAVX512() bool { return g.lanes == 16 }

// beginFunction starts a function, with all vector registers free.
func (g *generator) beginFunction(name, signature, doc string) {
	build.TEXT(name+g.name, attr.NOSPLIT, signature)
	build.Doc(name + g.name + " " + doc)
	build.Pragma("noescape")
	g.free = nil
	for _, r := range reg.Vector.Registers() {
		if int(r.Size()) == g.vectorBytes() && int(r.PhysicalIndex()) < g.registers {
			g.free = append(g.free, r.(reg.VecPhysical))
		}
	}
}

func (g *generator) endFunction() {
	build.VZEROUPPER()
	build.RET()
}

// loop writes a loop that runs body count times. The count must be at least 1.
func (g *generator) loop(count operand.Op, body func()) {
	g.symbols++
	label := fmt.Sprint("loop", g.symbols)
	remaining := build.GP64()
	build.MOVQ(count, remaining)
	build.Label(label)
	body()
	build.DECQ(remaining)
	build.JNZ(operand.LabelRef(label))
}

// instruction writes an instruction. The last operand is the destination.
type instruction = func(...operand.Op)

// compute writes an instruction whose destination is a free register, and returns that register.
func (g *generator) compute(write instruction, sources ...operand.Op) reg.VecPhysical {
	dst := g.free[0]
	g.free = g.free[1:]
	write(append(sources, dst)...)
	return dst
}

// release makes registers free again.
func (g *generator) release(registers ...reg.VecPhysical) { g.free = slices.Concat(registers, g.free) }

// constant returns a vector in memory with x in every lane.
func (g *generator) constant(x float64) operand.Mem {
	value := float32(x)
	if mem, ok := g.constants[value]; ok {
		return mem
	}
	if g.constants == nil {
		g.constants = map[float32]operand.Mem{}
	}
	g.constants[value] = g.table(func(int) uint32 { return math.Float32bits(value) })
	return g.constants[value]
}

// table returns a new vector in memory, with the given bits in each lane.
func (g *generator) table(bits func(lane int) uint32) operand.Mem {
	g.symbols++
	data := build.GLOBL(fmt.Sprint("table", g.symbols, g.name), attr.RODATA|attr.NOPTR)
	for lane := range g.lanes {
		build.DATA(floatBytes*lane, operand.U32(bits(lane)))
	}
	return data
}

// parameter loads a parameter of the current function into a new register.
func parameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// advance adds a number of bytes to a pointer.
func advance(pointer reg.Register, bytes int) { build.ADDQ(operand.U32(bytes), pointer) }

// at returns the memory at an offset in bytes from a pointer.
func at(pointer reg.Register, bytes int) operand.Mem { return operand.Mem{Base: pointer, Disp: bytes} }
