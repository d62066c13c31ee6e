package screen

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// MaxOtherFraction is the most of a band's power that may be other sound. It raises the level by 1 dB.
const MaxOtherFraction = 0.206

// runningMedian returns, for each of some bands, the median of the fractions of the nearest width bands.
func runningMedian(fractions Fractions, bands []acoustics.Band, width int) Fractions {
	var medians Fractions
	for i, b := range bands {
		first := max(0, min(i-width/2, len(bands)-width))
		var near []float64
		for _, other := range bands[first:min(first+width, len(bands))] {
			near = append(near, fractions[other])
		}
		medians[b] = quantile(near, 0.5)
	}
	return medians
}

// grow adds to some bands every masked band that masked bands connect to them.
func grow(seeds BandSet, fractions Fractions) BandSet {
	var masked BandSet
	for b, fraction := range fractions {
		if fraction > MaxOtherFraction {
			masked |= 1 << b
		}
	}
	for {
		grown := (seeds | seeds<<1 | seeds>>1) & masked
		if grown == seeds {
			return seeds
		}
		seeds = grown
	}
}

// withSkirts raises the fractions beside each strongly masked band. The fit is least sure where the
// masking is slight, and a broadband sound rarely loses more than 4 dB against the ship from one band to the next.
func withSkirts(fractions Fractions) Fractions {
	const (
		slopeDB = 4
		// A fit cannot tell larger fractions apart, so they would give skirts of any width.
		maxFraction = 0.8
	)
	skirted := fractions
	for from, fraction := range fractions {
		fraction = min(fraction, maxFraction)
		for b := range skirted {
			distance := math.Abs(float64(b - from))
			ratio := fraction / (1 - fraction) * toPower(-slopeDB*distance)
			skirted[b] = max(skirted[b], ratio/(1+ratio))
		}
	}
	return skirted
}
