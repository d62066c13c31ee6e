package simulator

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// Sloped returns band levels that are at100Hz in the 100 Hz band and rise by
// perDecade with each decade of frequency.
func Sloped(at100Hz, perDecade acoustics.Level) acoustics.Spectrum {
	var levels acoustics.Spectrum
	for b := range acoustics.Bands {
		levels[b] = at100Hz + perDecade*acoustics.Level(math.Log10(b.CentreHz()/100))
	}
	return levels
}

// Humped returns band levels like a ship's, which reach peak at peakHz and fall
// by 10 dB a decade far to either side. A hump about two octaves wide
// contributes height to the peak.
func Humped(peak acoustics.Level, peakHz float64, height acoustics.Level) acoustics.Spectrum {
	const widthDecades = 0.25
	var levels acoustics.Spectrum
	for b := range acoustics.Bands {
		ratio := b.CentreHz() / peakHz
		hump := math.Exp(-math.Pow(math.Log10(ratio)/widthDecades, 2) / 2)
		rollOff := acoustics.Power(2 / (ratio + 1/ratio)).Level()
		levels[b] = peak + rollOff + height*acoustics.Level(hump-1)
	}
	return levels
}
