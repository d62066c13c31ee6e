// Gen writes the assembly of package fft, once for each instruction set.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	avx512 := &generator{name: "AVX512", lanes: 16, registers: 32}
	avx512.kernels([]int{2, 3, 4, 5, 6, 7, 8, 10})

	avx2 := &generator{name: "AVX2", lanes: 8, registers: 16}
	avx2.kernels([]int{2, 3, 4, 5, 7}) // the other radices do not fit in 16 registers

	build.Generate()
}

// kernels writes all the kernels of one instruction set.
func (g *generator) kernels(radices []int) {
	for _, radix := range radices {
		g.lastPass(radix)
		if radix > 2 {
			g.twiddledPass(radix)
		}
	}
	g.load()
	g.split()
	g.transpose()
	g.power()
	g.dot()
}
