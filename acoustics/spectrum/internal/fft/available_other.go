//go:build !amd64

package fft

func available() []*kernels { return nil }
