package screen

import (
	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Fractions holds, for each band, a fraction of the power that the data window has above the background.
type Fractions [acoustics.Bands]float64

// Curves holds, for each band, a power in each block of a [History].
type Curves [acoustics.Bands][]float64

// Append adds the powers of the next block.
func (c *Curves) Append(powers [acoustics.Bands]float64) {
	for b, power := range powers {
		c[b] = append(c[b], power)
	}
}

// Traffic is what the tracks predict for a [History].
type Traffic struct {
	// Ship is the power that is expected from the ship, and Neighbours that from each other vessel.
	// All use the same prediction of source levels, so their ratios have a meaning.
	Ship       Curves
	Neighbours []Curves
	// Direct is the ship's curve without the seabed. It is the steepest that a pass can plausibly be.
	Direct Curves
	// Interfering returns the ship's curve with the interference of Lloyd's mirror, for a few source depths.
	Interfering func(acoustics.Band) [][]float64
	// Background is the noise that the measurement subtracts anyway.
	Background acoustics.Spectrum
}

// Explanation says how much of the data window's sound is not the ship's.
type Explanation struct {
	// Tested is false if too little was recorded around the pass.
	Tested bool
	// Neighbours is the part of the other vessels with AIS.
	Neighbours Fractions
	// Steady is the part of noise that was there throughout the pass but not in the background, such as flow noise.
	Steady Fractions
	// Unexplained is the part of sounds that came and went during the pass, such as a boat without AIS.
	Unexplained Fractions
	// UnexplainedDuring holds the times at which those sounds were loudest.
	UnexplainedDuring []transit.Interval
}

// Explain fits each band's history as a sum of the vessels' curves and steady noise, and examines what is left.
func Explain(h *History, traffic *Traffic) Explanation {
	var bands []acoustics.Band
	for b := range acoustics.Bands {
		if h.canExplain(b) {
			bands = append(bands, b)
		}
	}
	e := Explanation{Tested: len(bands) > 0}
	e.Neighbours, e.Steady = h.findLasting(traffic, bands)
	e.Unexplained, e.UnexplainedDuring = h.findUnexplained(traffic, bands)

	// A fit cannot separate a neighbour whose curve is like the ship's. So the
	// prediction stands, as far as the sound leaves room for it.
	for b := range acoustics.Bands {
		predicted := h.predictedNeighbours(traffic, b)
		if h.canExplain(b) {
			predicted = min(predicted, h.mostForNeighbours(traffic, b))
		}
		e.Neighbours[b] = max(e.Neighbours[b], predicted)
	}
	return e
}

// mostFor returns the most power that a source with some curve can have in the data window.
// With more, it would exceed the measured power in over a tenth of the blocks.
func (h *History) mostFor(curve []float64, b acoustics.Band) float64 {
	return ratioQuantile(h.power[b], curve, 0.1) * h.inWindow(curve, b)
}

// mostForNeighbours returns the largest part of a band that the sound leaves room for the neighbours
// to have, singly or in their predicted proportions. What the background holds is subtracted anyway.
func (h *History) mostForNeighbours(traffic *Traffic, b acoustics.Band) float64 {
	var power float64
	together := make([]float64, len(h.Blocks))
	for i := range traffic.Neighbours {
		power = max(power, h.mostFor(traffic.Neighbours[i][b], b))
		floats.Add(together, traffic.Neighbours[i][b])
	}
	power = max(power, h.mostFor(together, b))
	return h.fraction(power-backgroundPower(traffic, b), traffic, b)
}

// predictedRatio returns the predicted power of the neighbours in the data window, relative to the ship's.
func (h *History) predictedRatio(traffic *Traffic, b acoustics.Band) float64 {
	var power float64
	for i := range traffic.Neighbours {
		power += floats.Dot(traffic.Neighbours[i][b], h.window)
	}
	if power == 0 {
		return 0
	}
	return power / floats.Dot(traffic.Ship[b], h.window)
}

// predictedNeighbours returns the neighbours' part of a band if they are somewhat louder than predicted.
func (h *History) predictedNeighbours(traffic *Traffic, b acoustics.Band) float64 {
	const marginDB = 3
	ratio := h.predictedRatio(traffic, b) * toPower(marginDB)
	return ratio / (1 + ratio)
}

// fraction returns a power as a fraction, from 0 to 1, of the data window's power above the background.
func (h *History) fraction(power float64, traffic *Traffic, b acoustics.Band) float64 {
	if !(power > 0) {
		return 0
	}
	return power / max(power, h.inWindow(h.power[b], b)-backgroundPower(traffic, b))
}

func backgroundPower(traffic *Traffic, b acoustics.Band) float64 {
	if !traffic.Background[b].Known() {
		return 0
	}
	return float64(traffic.Background[b].Power())
}
