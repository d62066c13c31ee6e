package simulator

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// Sloped returns band levels that are at100Hz in the 100 Hz band and rise by
// perDecade with each decade of frequency.
func Sloped(at100Hz, perDecade acoustics.Level) (s acoustics.Spectrum) {
	for b := range acoustics.Bands {
		s[b] = at100Hz + perDecade*acoustics.Level(math.Log10(b.CentreHz()/100))
	}
	return s
}

// Humped returns band levels like a ship's, which reach peak at peakHz and fall
// by 10 dB a decade far to either side. Of the peak, height is owed to a hump
// about two octaves wide.
func Humped(peak acoustics.Level, peakHz float64, height acoustics.Level) (s acoustics.Spectrum) {
	const widthDecades = 0.25
	for b := range acoustics.Bands {
		x := b.CentreHz() / peakHz
		hump := math.Exp(-math.Pow(math.Log10(x)/widthDecades, 2) / 2)
		s[b] = peak + acoustics.Power(2/(x+1/x)).Level() + height*acoustics.Level(hump-1)
	}
	return s
}
