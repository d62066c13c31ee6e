// Package spectrum computes decidecade sound pressure levels from samples.
//
// An [Analyzer] turns one frame of samples into a spectral density, and a [FilterBank] sums that
// density into calibrated bands. A frame is one second of sound under a periodic Hann window, so its
// Fourier bins are 1 Hz apart at every sample rate. Bin k covers k ± ½ Hz. A bin that straddles a band
// edge is divided between the two bands in proportion to its overlap with each.
//
// Most of a run's time is spent in the Fourier transform, and gonum's has no vector kernels.
// The package therefore has its own for amd64, and uses gonum's where that one does not apply.
package spectrum
