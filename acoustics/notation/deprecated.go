package notation

import "github.com/passby/passby/acoustics"

// Through returns the limit in each band, interpolated between points.
//
// Deprecated: Use [InterpolateLimits].
func Through(points []Point) (acoustics.Spectrum, error) { return InterpolateLimits(points) }
