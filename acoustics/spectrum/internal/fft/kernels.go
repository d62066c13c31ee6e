package fft

// kernels are the routines of one instruction set, which the program in gen
// describes. They work on elements: a vector of real parts, then one of imaginary
// parts. Each lane belongs to another transform, so a butterfly never shuffles.
type kernels struct {
	name  string
	lanes int
	// passes holds a pass for each radix, and last the same without twiddles.
	passes, last map[int]func(data, twiddles *float32, groups, span int)

	load      func(dst, x, rows, columns *float32, count, stride int)
	split     func(tiles, data *float32, pairs *int32, coarse, fine *float32)
	transpose func(dst, tiles *float32)
	power     func(forward, backward, data *float32, order *int32, forwardRows, backwardRows, stride int)
	dot       func(a, b *float32, n int) float32
}
