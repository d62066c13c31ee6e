package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pass writes one pass of a transform in place. In each group, the elements that
// lie span apart get a transform of length radix, and then their twiddles.
func (m *machine) pass(name string, radix int, twiddled bool) {
	m.begin(name, "func(data, twiddles *float32, groups, span int)", fmt.Sprint("makes a pass of radix ", radix, "."))
	data, twiddles, groups, span := parameter("data"), build.GP64(), parameter("groups"), parameter("span")
	legs := make([]operand.Mem, radix)
	if !twiddled { // and so span is 1
		for q := range legs {
			legs[q] = at(data, q*m.element())
		}
		m.loop(groups, func() {
			m.transform(legs, func(q int, x number) { m.write(x, legs[q]) })
			advance(data, radix*m.element())
		})
		m.end()
		return
	}
	// A leg's offset is an odd multiple of the span, from a register, scaled by a power of two.
	multiples := map[int]reg.Register{}
	legs[0] = at(data, 0)
	for q := 1; q < radix; q++ {
		scale := q & -q
		if multiples[q/scale] == nil {
			multiples[q/scale] = build.GP64()
			build.IMUL3Q(operand.U32(q/scale*m.element()), span, multiples[q/scale])
		}
		legs[q] = at(data, 0).Idx(multiples[q/scale], uint8(scale))
	}
	m.loop(groups, func() {
		build.Load(build.Param("twiddles"), twiddles)
		m.loop(span, func() {
			m.transform(legs, func(q int, x number) {
				if q > 0 {
					x = m.timesScalar(x, at(twiddles, 8*(q-1)))
				}
				m.write(x, legs[q])
			})
			advance(data, m.element())
			advance(twiddles, 8*(radix-1))
		})
		build.LEAQ(legs[radix-1], data)
	})
	m.end()
}

// emit takes coefficient k of a transform, and uses it up.
type emit func(k int, x number)

// transform reads some elements, and emits their discrete Fourier transform.
func (m *machine) transform(legs []operand.Mem, out emit) {
	if n := len(legs); n%2 == 1 && 2*n+7 > 2*m.lanes {
		m.oddInMemory(legs, out)
		return
	}
	x := make([]number, len(legs))
	for q := range x {
		x[q] = m.read(legs[q])
	}
	m.inRegisters(x, out)
}

func (m *machine) inRegisters(x []number, out emit) {
	n := len(x)
	if n == 1 {
		out(0, x[0])
		return
	} else if n%2 == 1 {
		m.odd(x, out)
		return
	}
	// Cooley and Tukey's step joins the transforms of the even and the odd elements.
	halves := [2][]number{make([]number, n/2), make([]number, n/2)}
	for parity, half := range halves {
		var part []number
		for i := parity; i < n; i += 2 {
			part = append(part, x[i])
		}
		m.inRegisters(part, func(k int, y number) { half[k] = y })
	}
	for k, odd := range halves[1] {
		join := m.butterfly
		if sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(n)); 4*k == n {
			join = m.turnedButterfly
		} else if k > 0 {
			odd = m.times(odd, m.constant(cos), m.constant(sin))
		}
		low, high := join(halves[0][k], odd)
		out(k, low)
		out(k+n/2, high)
	}
}

// odd transforms an odd number of elements in registers.
func (m *machine) odd(x []number, out emit) {
	n := len(x)
	for j := 1; j <= n/2; j++ {
		x[j], x[n-j] = m.butterfly(x[j], x[n-j])
	}
	used := map[number]int{}
	m.combine(n, out, func(j int) number { return x[j] }, func(y number) {
		// The first and the sums go into every pair of coefficients and into coefficient 0, and the differences into the pairs.
		used[y]++
		if i := slices.Index(x, y); used[y] == n/2+1 || i > n/2 && used[y] == n/2 {
			m.release(y.re, y.im)
		}
	})
}

// oddInMemory is odd with the sums and differences on the stack.
func (m *machine) oddInMemory(legs []operand.Mem, out emit) {
	n := len(legs)
	stack := build.AllocLocal(n * m.element())
	m.write(m.read(legs[0]), stack)
	for j := 1; j <= n/2; j++ {
		sum, difference := m.butterfly(m.read(legs[j]), m.read(legs[n-j]))
		m.write(sum, stack.Offset(j*m.element()))
		m.write(difference, stack.Offset((n-j)*m.element()))
	}
	m.combine(n, out, func(j int) number { return m.read(stack.Offset(j * m.element())) }, func(y number) { m.release(y.re, y.im) })
}

// combine emits a transform of odd length n. Term 0 is the first element, term j
// is x[j] + x[n−j], and term n−j is x[j] − x[n−j]. Then coefficients k and n−k are
// term 0 + Σ cos(2πjk/n) term j ∓ i Σ sin(2πjk/n) term n−j.
func (m *machine) combine(n int, out emit, term func(j int) number, done func(number)) {
	// weighted returns the sum of some terms, each times its weight.
	weighted := func(first, count, step int, weight func(i int) float64) (sum number) {
		for i := range count {
			y, w := term(first+i*step), weight(i)
			for _, part := range []struct{ sum, y *reg.VecPhysical }{{&sum.re, &y.re}, {&sum.im, &y.im}} {
				switch {
				case i == 0 && w == 1:
					*part.sum = m.op(build.VMOVAPS, *part.y)
				case i == 0:
					*part.sum = m.op(build.VMULPS, m.constant(w), *part.y)
				default:
					build.VFMADD231PS(m.constant(w), *part.y, *part.sum)
				}
			}
			done(y)
		}
		return sum
	}
	for k := 1; k <= n/2; k++ {
		angle := 2 * math.Pi * float64(k) / float64(n)
		cosines := weighted(0, n/2+1, 1, func(j int) float64 { return math.Cos(angle * float64(j)) })
		sines := weighted(n-1, n/2, -1, func(i int) float64 { return math.Sin(angle * float64(i+1)) })
		low, high := m.turnedButterfly(cosines, sines)
		out(k, low)
		out(n-k, high)
	}
	out(0, weighted(0, n/2+1, 1, func(int) float64 { return 1 }))
}
