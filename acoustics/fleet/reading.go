// Package fleet holds the statistics of many passes: percentiles, the speed
// law, the ranking of ships, and the JOMOPANS-ECHO reference spectra.
//
// A level that background noise hid is carried as bounds, never dropped and
// never taken for a measurement. A result that is not known is NaN.
package fleet

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// toleranceDB is how far apart bounds may lie for their middle to stand for the level.
const toleranceDB = 1

var nan, inf = math.NaN(), math.Inf(1)

// Reading bounds a level. A measurement has equal bounds, an upper limit has
// LowDB −∞, and an invalid level has HighDB +∞. What was not recorded is NaN.
type Reading struct{ LowDB, HighDB float32 }

// Between returns the reading with the given bounds.
func Between(lowDB, highDB float64) Reading { return Reading{float32(lowDB), float32(highDB)} }

// Measured reports whether the level is known.
func (r Reading) Measured() bool { return r.LowDB == r.HighDB }

// Bounded reports whether the level is known or has an upper limit.
func (r Reading) Bounded() bool { return r.HighDB <= math.MaxFloat32 }

// Recorded reports whether there was sound to measure.
func (r Reading) Recorded() bool { return r.LowDB <= r.HighDB }

// Plus returns the reading raised by some decibels.
func (r Reading) Plus(db float64) Reading {
	return Reading{r.LowDB + float32(db), r.HighDB + float32(db)}
}

func (r Reading) bounds() (lowDB, highDB float64) { return float64(r.LowDB), float64(r.HighDB) }

// Counts says how many readings are of each kind.
type Counts struct{ Measured, UpperLimits, Invalid, Missing int }

// Add counts a reading.
func (c *Counts) Add(r Reading) {
	switch {
	case r.Measured():
		c.Measured++
	case r.Bounded():
		c.UpperLimits++
	case r.Recorded():
		c.Invalid++
	default:
		c.Missing++
	}
}

// Spectrum holds a reading for each band.
type Spectrum [acoustics.Bands]Reading

// Unrecorded returns a spectrum in which every band is missing.
func Unrecorded() (s Spectrum) {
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
func CommonRange(sets ...[]*Spectrum) (best Range, ok bool) {
	for last := range acoustics.Bands {
		length := last + 1
		for _, set := range sets {
			length = min(length, commonRun(set, last))
		}
		if length > 0 && (!ok || length-1 > best.Last-best.First) {
			best, ok = Range{last + 1 - length, last}, true
		}
	}
	return best, ok
}

// commonRun returns over how many bands, from last downward, 95 % of spectra are bounded.
func commonRun(spectra []*Spectrum, last acoustics.Band) acoustics.Band {
	var ended [acoustics.Bands + 1]int
	for _, s := range spectra {
		var run acoustics.Band
		for run <= last && s[last-run].Bounded() {
			run++
		}
		ended[run]++
	}
	lost := 0
	for run := range last + 1 {
		if lost += ended[run]; 20*lost > len(spectra) {
			return run
		}
	}
	return last + 1
}

// Broadband returns the power sum over a range: without the upper limits as its
// lower bound, with them as its upper. Bounds within 1 dB count as a measurement
// at their middle. Levels per hertz are first multiplied by their bands' widths.
func (s *Spectrum) Broadband(r Range, perHertz bool) Reading {
	var low, high float64
	for b := r.First; b <= r.Last; b++ {
		width := 1.0
		if perHertz {
			lower, upper := b.EdgesHz()
			width = upper - lower
		}
		low += width * float64(acoustics.Level(s[b].LowDB).Power())
		high += width * float64(acoustics.Level(s[b].HighDB).Power())
	}
	low, high = 10*math.Log10(low), 10*math.Log10(high)
	if db := middle(low, high, toleranceDB); finite(db) {
		return Between(db, db)
	}
	return Between(low, high)
}

// middle returns the middle of bounds, or NaN if they lie further apart than tolerance.
func middle(low, high, tolerance float64) float64 {
	if high-low <= tolerance {
		return (low + high) / 2
	}
	return nan
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Estimate is a value with a range around it. Value is NaN where it is
// withheld, and an end is NaN or infinite where the range is open.
type Estimate struct{ Value, Low, High float64 }

// Unknown returns the estimate that says nothing.
func Unknown() Estimate { return Estimate{nan, nan, nan} }

// Pass is one level of one pass. An unknown draught or length is 0.
type Pass struct {
	Ship                       int64
	SpeedKn, DraughtM, LengthM float64
	Level                      Reading
}
