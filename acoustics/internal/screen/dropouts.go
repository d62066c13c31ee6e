package screen

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// maxDropout is the most of a frame that may be lost if the rest is to stand for it.
const maxDropout = 0.9

// CompensateDropouts raises each frame's levels by the power that its dropouts took, and makes a frame silent
// if too little of it is left. It changes a copy, and returns frames itself if none has a dropout.
func CompensateDropouts(frames []spectrum.Frame) []spectrum.Frame {
	if !slices.ContainsFunc(frames, func(f spectrum.Frame) bool { return f.Dropout > 0 }) {
		return frames
	}
	frames = slices.Clone(frames)
	for i := range frames {
		frame := &frames[i]
		if frame.Dropout > maxDropout {
			frame.LevelsDB = silentFrame(frame.Centre).LevelsDB
		} else if frame.Dropout > 0 {
			lossDB := float32(-toDB(1 - float64(frame.Dropout)))
			for b := range frame.LevelsDB {
				frame.LevelsDB[b] += lossDB
			}
		}
	}
	return frames
}

// DropoutLeakage estimates, for compensated frames, the fraction of each band's power that the edges of
// dropouts have moved into it or out of it.
//
// Switching a signal on or off n times a second spreads the power at each frequency with the density
// n/(4π²Δf²), at a distance Δf. That fills the weak bands beside strong ones.
func DropoutLeakage(frames []spectrum.Frame, during transit.Interval) Fractions {
	// spreading is the power of each band, times the rate of switching that spreads it.
	var total, spreading [acoustics.Bands]float64
	for i := range frames {
		frame := &frames[i]
		if !during.Contains(frame.Centre) || frame.Silent() {
			continue
		}
		var switchesPerS float64
		if frame.Dropout > 0 {
			switchesPerS = float64(frame.DropoutEdges) / spectrum.FrameLength.Seconds() / float64(1-frame.Dropout)
		}
		for b, db := range frame.LevelsDB {
			if !math.IsNaN(float64(db)) {
				total[b] += toPower(float64(db))
				spreading[b] += switchesPerS * toPower(float64(db))
			}
		}
	}
	var leakage Fractions
	for b := range acoustics.Bands {
		if total[b] == 0 {
			continue
		}
		var gained, lost float64
		for other := range acoustics.Bands {
			if other != b {
				gained += spreading[other] * spreadInto(b, other)
				lost += spreading[b] * spreadInto(other, b)
			}
		}
		leakage[b] = min(math.Abs(gained-lost)/total[b], 1)
	}
	return leakage
}

// spreadInto returns the fraction of one band's power that one switch a second moves into another band.
func spreadInto(to, from acoustics.Band) float64 {
	lowerHz, upperHz := to.EdgesHz()
	difference := to.CentreHz() - from.CentreHz()
	sum := to.CentreHz() + from.CentreHz() // the distance from the negative frequency
	return (upperHz - lowerHz) / (4 * math.Pi * math.Pi) * (1/(difference*difference) + 1/(sum*sum))
}
