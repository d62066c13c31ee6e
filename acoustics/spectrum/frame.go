package spectrum

import (
	"math"
	"time"

	"github.com/passby/passby/acoustics"
)

// Frames are FrameLength long and centred on the multiples of FrameStep of UTC.
const (
	FrameLength = time.Second
	FrameStep   = FrameLength / 2
)

// Frame is what one hydrophone heard in one second.
type Frame struct {
	Centre  time.Time
	Clipped bool
	// LevelsDB holds the sound pressure level of each band in dB re 1 µPa, or
	// NaN. Single precision keeps a day of frames small, and resolves 10⁻⁵ dB.
	LevelsDB [acoustics.Bands]float32
}

// Silent reports whether no band of f has a level, as when a recorder wrote zeros.
func (f *Frame) Silent() bool {
	for _, l := range f.LevelsDB {
		if !math.IsNaN(float64(l)) {
			return false
		}
	}
	return true
}
