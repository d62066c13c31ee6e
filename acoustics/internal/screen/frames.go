// Package screen tells a passing ship's sound from all other sound, using only the history of band levels.
//
// It relies on three properties of a pass. The ship's level changes slowly, so [RemoveTransients] can take
// out calls and knocks. It is symmetric about the closest point of approach, so [Symmetry] can find that
// time. And it follows the range in a known way, so [Explain] can share it between the ship and the rest.
//
// The unit of time is the pass's time scale: the time in which the ship sails its own slant range at CPA.
package screen

import (
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Regular returns a frame for every step of an interval. Where frames has none, the levels are NaN.
func Regular(frames []spectrum.Frame, during transit.Interval) []spectrum.Frame {
	first := during.Start.Add(spectrum.FrameStep - 1).Truncate(spectrum.FrameStep)
	count := max(0, (during.End.Sub(first)+spectrum.FrameStep-1)/spectrum.FrameStep)
	regular := make([]spectrum.Frame, count)
	for i := range regular {
		regular[i] = silentFrame(first.Add(time.Duration(i) * spectrum.FrameStep))
	}
	for _, frame := range frames {
		if during.Contains(frame.Centre) && !frame.Centre.Before(first) {
			regular[frame.Centre.Sub(first)/spectrum.FrameStep] = frame
		}
	}
	return regular
}

func silentFrame(centre time.Time) spectrum.Frame {
	frame := spectrum.Frame{Centre: centre}
	for b := range frame.LevelsDB {
		frame.LevelsDB[b] = float32(math.NaN())
	}
	return frame
}

// scatterDB returns the standard deviation of a band's level in Gaussian noise that is averaged
// over some seconds. It is 4.34/√(BT), for a bandwidth B and a time T.
func scatterDB(b acoustics.Band, seconds float64) float64 {
	lowerHz, upperHz := b.EdgesHz()
	return 10 / math.Ln10 / math.Sqrt((upperHz-lowerHz)*seconds)
}

// frameSeconds is the averaging time of one frame. The Hann window makes it shorter than the frame.
const frameSeconds = 0.5

// quantile returns the value below which a fraction of values lie. It sorts them, and is NaN if there are none.
func quantile(values []float64, fraction float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[int(fraction*float64(len(values)-1)+0.5)]
}

func toPower(db float64) float64 { return float64(acoustics.Level(db).Power()) }

func toDB(power float64) float64 { return float64(acoustics.Power(power).Level()) }
