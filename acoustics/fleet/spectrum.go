package fleet

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// Spectrum holds a reading for each band.
type Spectrum [acoustics.Bands]Reading

// Unrecorded returns a spectrum in which every band is missing.
func Unrecorded() Spectrum {
	var s Spectrum
	for b := range s {
		s[b] = Between(nan, nan)
	}
	return s
}

// Range is the bands from First to Last.
type Range struct{ First, Last acoustics.Band }

// String names the range, as in "10 Hz to 50 kHz".
func (r Range) String() string { return r.First.String() + " to " + r.Last.String() }

// CommonRange returns the longest run of bands throughout which 95 % of the
// spectra of every set have a level or an upper limit, and whether there is one.
func CommonRange(sets ...[]*Spectrum) (longest Range, ok bool) {
	var longestLength acoustics.Band
	for last := range acoustics.Bands {
		length := last + 1
		for _, set := range sets {
			length = min(length, commonRunLength(set, last))
		}
		if length > longestLength {
			longestLength = length
			longest = Range{First: last + 1 - length, Last: last}
		}
	}
	return longest, longestLength > 0
}

// commonRunLength returns the number of bands, from last downward, throughout
// which 95 % of the spectra are bounded.
func commonRunLength(spectra []*Spectrum, last acoustics.Band) acoustics.Band {
	const maxExcludedPercent = 5
	var spectraByRunLength [acoustics.Bands + 1]int
	for _, s := range spectra {
		var length acoustics.Band
		for length <= last && s[last-length].Bounded() {
			length++
		}
		spectraByRunLength[length]++
	}
	excluded := 0
	for length := range last + 1 {
		excluded += spectraByRunLength[length]
		if 100*excluded > maxExcludedPercent*len(spectra) {
			return length
		}
	}
	return last + 1
}

// Broadband returns the power sum over a range. Its lower bound leaves out the
// bands that are upper limits, and its upper bound includes them. Bounds within
// 1 dB of each other count as a measurement at their midpoint. Levels per hertz
// are first multiplied by the widths of their bands.
func (s *Spectrum) Broadband(r Range, perHertz bool) Reading {
	var lowPower, highPower float64
	for b := r.First; b <= r.Last; b++ {
		width := 1.0
		if perHertz {
			lowerHz, upperHz := b.EdgesHz()
			width = upperHz - lowerHz
		}
		lowPower += width * float64(acoustics.Level(s[b].LowDB).Power())
		highPower += width * float64(acoustics.Level(s[b].HighDB).Power())
	}
	lowDB := 10 * math.Log10(lowPower)
	highDB := 10 * math.Log10(highPower)
	if db := midpoint(lowDB, highDB, toleranceDB); isFinite(db) {
		return Between(db, db)
	}
	return Between(lowDB, highDB)
}
