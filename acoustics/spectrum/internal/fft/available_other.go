//go:build !amd64

package fft

// available returns nil, because there are vector kernels only for amd64.
func available() []*kernels { return nil }
