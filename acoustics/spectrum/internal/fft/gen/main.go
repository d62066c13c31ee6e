// Gen writes the assembly of package fft, once for each instruction set.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, set := range []struct {
		machine
		radices []int
	}{
		{machine{name: "AVX512", lanes: 16}, []int{2, 3, 4, 5, 6, 7, 8, 10}},
		{machine{name: "AVX2", lanes: 8}, []int{2, 3, 4, 5, 7}}, // larger ones do not fit in 16 registers
	} {
		m := &set.machine
		for _, r := range set.radices {
			if m.pass(fmt.Sprint("last", r), r, false); r > 2 {
				m.pass(fmt.Sprint("pass", r), r, true)
			}
		}
		m.load()
		m.split()
		m.transpose()
		m.power()
		m.dot()
	}
	build.Generate()
}

// parameter loads a parameter into a register.
func parameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
