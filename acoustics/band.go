package acoustics

import (
	"math"
	"strconv"
)

// Band is a decidecade band (IEC 61260-1, base ten), counted from 0 for the
// 10 Hz band. Ranging over [Bands] visits all of them.
type Band int

// Bands is the number of bands, from 10 Hz to 100 kHz.
const Bands Band = 41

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

// BandAt returns the band that holds the frequency hz, and whether there is one.
func BandAt(hz float64) (Band, bool) {
	n := math.Round(10*math.Log10(hz)) - 10
	if !(n >= 0 && n < float64(Bands)) {
		return 0, false
	}
	return Band(n), true
}

// CentreHz returns the exact centre frequency, which is the one to compute with.
func (b Band) CentreHz() float64 { return math.Pow(10, float64(b+10)/10) }

// EdgesHz returns the lower and upper edge frequencies.
func (b Band) EdgesHz() (lower, upper float64) {
	return math.Pow(10, (float64(b)+9.5)/10), math.Pow(10, (float64(b)+10.5)/10)
}

// NominalHz returns the rounded centre frequency by which the band is known.
func (b Band) NominalHz() float64 {
	decade := [10]float64{10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80}
	return decade[b%10] * math.Pow10(int(b/10))
}

// String returns the nominal frequency with its unit, as in "31.5 Hz" or "2 kHz".
func (b Band) String() string {
	hz, unit := b.NominalHz(), " Hz"
	if hz >= 1000 {
		hz, unit = hz/1000, " kHz"
	}
	return strconv.FormatFloat(hz, 'f', -1, 64) + unit
}
