package screen

import (
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
)

// LimitBackground lowers each band of a background that is clearly louder than the quietest half minute of
// [Regular] frames around the pass. Such a background held a sound that the pass did not, and subtracting it
// would make the ship seem too quiet. It returns the bands that it lowered.
func LimitBackground(background *acoustics.Spectrum, frames []spectrum.Frame) BandSet {
	const (
		stretch  = 30 * time.Second
		marginDB = 2
	)
	var lowered BandSet
	for b := range acoustics.Bands {
		quietestDB := math.Inf(1)
		for part := range slices.Chunk(frames, int(stretch/spectrum.FrameStep)) {
			levels := slices.DeleteFunc(levelsOf(part, b), math.IsNaN)
			if 2*len(levels) > int(stretch/spectrum.FrameStep) {
				quietestDB = min(quietestDB, toDB(sumPower(levels)/float64(len(levels))))
			}
		}
		if float64(background[b]) > quietestDB+marginDB+3*scatterDB(b, stretch.Seconds()) {
			background[b] = acoustics.Level(quietestDB)
			lowered |= 1 << b
		}
	}
	return lowered
}
