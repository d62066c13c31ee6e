package acoustics

import (
	"math"
	"strconv"
)

// Band is a decidecade (one-third octave) band of the base-ten series of IEC 61260-1.
// Bands are counted from 0 for the 10 Hz band. Ranging over [Bands] visits all of them.
type Band int

// Bands is the number of bands, from 10 Hz to 100 kHz.
const Bands Band = 41

// firstBandNumber is the standard band number, 10 lg(f / 1 Hz), of the 10 Hz band.
const firstBandNumber = 10

// firstDecadeHz holds the nominal frequencies of the first ten bands. They repeat in each decade.
var firstDecadeHz = [10]float64{10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80}

// Spectrum holds one level for each band.
type Spectrum [Bands]Level

// UnknownSpectrum returns a spectrum in which no level is known.
func UnknownSpectrum() Spectrum {
	var s Spectrum
	for b := range s {
		s[b] = Unknown()
	}
	return s
}

// BandAt returns the band that contains the frequency hz, and reports whether there is one.
func BandAt(hz float64) (Band, bool) {
	index := math.Round(10*math.Log10(hz)) - firstBandNumber
	if !(index >= 0 && index < float64(Bands)) { // also true for NaN
		return 0, false
	}
	return Band(index), true
}

// number returns the standard band number.
func (b Band) number() float64 { return float64(b + firstBandNumber) }

// CentreHz returns the exact centre frequency. Use it for calculations, rather than [Band.NominalHz].
func (b Band) CentreHz() float64 { return math.Pow(10, b.number()/10) }

// EdgesHz returns the lower and upper edge frequencies.
func (b Band) EdgesHz() (lower, upper float64) {
	lower = math.Pow(10, (b.number()-0.5)/10)
	upper = math.Pow(10, (b.number()+0.5)/10)
	return lower, upper
}

// NominalHz returns the rounded centre frequency by which the band is known.
func (b Band) NominalHz() float64 {
	decade := int(b / 10)
	return firstDecadeHz[b%10] * math.Pow10(decade)
}

// String returns the nominal frequency with its unit, as in "31.5 Hz" or "2 kHz".
func (b Band) String() string {
	hz := b.NominalHz()
	if hz >= 1000 {
		return strconv.FormatFloat(hz/1000, 'f', -1, 64) + " kHz"
	}
	return strconv.FormatFloat(hz, 'f', -1, 64) + " Hz"
}
