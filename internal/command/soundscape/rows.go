package soundscape

import (
	"time"

	"github.com/passby/passby/acoustics"
)

// The values of the column traffic. Every frame counts in All, and in exactly one of the others.
const (
	All       = "all"
	ShipsNear = "ships_near"
	NoShips   = "no_ships"
	NoAIS     = "no_ais"
)

// isIndicator reports whether a band is the 63 or the 125 Hz band, by which the EU
// assesses continuous noise (Marine Strategy Framework Directive, D11C2).
func isIndicator(bandHz float64) bool { return bandHz == 63 || bandHz == 125 }

// Spectrum is the mean spectrum of one hydrophone over an hour or a day, whatever the traffic.
// Long-term spectrograms and coverage plots are drawn from these.
type Spectrum struct {
	Hydrophone string
	Start      time.Time
	// Biased is set if some of the day's audio was read only around transits.
	Biased bool
	// RecordedS is the time in frames that are not silent. ClippedS
	// and NoAISS are parts of it, and SilentS is not.
	RecordedS, ClippedS, NoAISS, SilentS float64
	// MeanDB holds each band's power mean in dB re 1 µPa, or NaN.
	MeanDB [acoustics.Bands]float32
}
