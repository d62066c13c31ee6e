package fft

import (
	"sync"

	"golang.org/x/sys/cpu"
)

type passes = map[int]func(data, twiddles *float32, groups, span int)

// available returns the kernels that this processor has, the fastest first.
var available = sync.OnceValue(func() (all []*kernels) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		all = append(all, &kernels{"AVX-512", 16,
			passes{3: pass3AVX512, 4: pass4AVX512, 5: pass5AVX512, 6: pass6AVX512, 7: pass7AVX512, 8: pass8AVX512, 10: pass10AVX512},
			passes{2: last2AVX512, 3: last3AVX512, 4: last4AVX512, 5: last5AVX512, 6: last6AVX512, 7: last7AVX512, 8: last8AVX512, 10: last10AVX512},
			loadAVX512, splitAVX512, transposeAVX512, powerAVX512, dotAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		all = append(all, &kernels{"AVX2", 8,
			passes{3: pass3AVX2, 4: pass4AVX2, 5: pass5AVX2, 7: pass7AVX2},
			passes{2: last2AVX2, 3: last3AVX2, 4: last4AVX2, 5: last5AVX2, 7: last7AVX2},
			loadAVX2, splitAVX2, transposeAVX2, powerAVX2, dotAVX2})
	}
	return all
})
