package fft

const (
	floatBytes = 4
	// maxPrimeRadix is the largest prime factor that the kernels can transform.
	maxPrimeRadix = 7
)

// kernels holds the assembly routines of one instruction set. The program in gen
// writes them, and documents each.
//
// They work on elements. An element is a vector of real parts followed by a vector
// of imaginary parts. Each lane belongs to a different transform, so a butterfly
// never moves values between lanes.
type kernels struct {
	name string
	// lanes is the number of float32 values in a vector.
	lanes int
	// passes holds a pass for each radix, and lastPasses a pass without twiddle factors.
	passes, lastPasses map[int]passFunc

	load      func(dst, x, rows, columns *float32, count, stride int)
	split     func(tiles, data *float32, pairs *int32, coarse, fine *float32)
	transpose func(dst, tiles *float32)
	power     func(forward, backward, data *float32, order *int32, forwardRows, backwardRows, stride int)
	dot       func(a, b *float32, n int) float32
}

// passFunc makes one pass of a transform in place. In each group, it transforms
// the elements that lie span apart, and multiplies them by their twiddle factors.
type passFunc func(data, twiddles *float32, groups, span int)

// elementFloats returns the number of float32 values in an element.
func (k *kernels) elementFloats() int { return 2 * k.lanes }

// elementBytes returns the size of an element.
func (k *kernels) elementBytes() int { return k.elementFloats() * floatBytes }
