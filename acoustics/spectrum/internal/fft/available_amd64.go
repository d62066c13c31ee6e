package fft

import (
	"sync"

	"golang.org/x/sys/cpu"
)

// available returns the kernels that this processor can run, the fastest first.
var available = sync.OnceValue(func() []*kernels {
	var all []*kernels
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		all = append(all, &avx512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		all = append(all, &avx2)
	}
	return all
})

var avx512 = kernels{
	name:  "AVX-512",
	lanes: 16,
	passes: map[int]passFunc{
		3:  pass3AVX512,
		4:  pass4AVX512,
		5:  pass5AVX512,
		6:  pass6AVX512,
		7:  pass7AVX512,
		8:  pass8AVX512,
		10: pass10AVX512,
	},
	lastPasses: map[int]passFunc{
		2:  last2AVX512,
		3:  last3AVX512,
		4:  last4AVX512,
		5:  last5AVX512,
		6:  last6AVX512,
		7:  last7AVX512,
		8:  last8AVX512,
		10: last10AVX512,
	},
	load:      loadAVX512,
	split:     splitAVX512,
	transpose: transposeAVX512,
	power:     powerAVX512,
	dot:       dotAVX512,
}

var avx2 = kernels{
	name:  "AVX2",
	lanes: 8,
	passes: map[int]passFunc{
		3: pass3AVX2,
		4: pass4AVX2,
		5: pass5AVX2,
		7: pass7AVX2,
	},
	lastPasses: map[int]passFunc{
		2: last2AVX2,
		3: last3AVX2,
		4: last4AVX2,
		5: last5AVX2,
		7: last7AVX2,
	},
	load:      loadAVX2,
	split:     splitAVX2,
	transpose: transposeAVX2,
	power:     powerAVX2,
	dot:       dotAVX2,
}
