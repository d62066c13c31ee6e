package screen

import (
	"math"
	"slices"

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

// findLasting returns the fitted parts of the neighbours and of steady noise.
//
// Interference makes a band stray from the ship's curve by several decibels, which a fit can mistake for
// other sound. So a fitted part counts only if it makes the fit much better, or if most bands around
// it have one too, or if it continues such a part.
func (h *History) findLasting(traffic *Traffic, bands []acoustics.Band) (neighbours, steady Fractions) {
	const (
		minImprovement   = 1.45
		broadBands       = 9
		minBroadFraction = 1.0 / 3
	)
	var both, improvement Fractions
	for _, b := range bands {
		neighbours[b], steady[b], improvement[b] = h.fitOthers(traffic, b)
		both[b] = min(1, neighbours[b]+steady[b])
	}
	var seeds BandSet
	broad := runningMedian(both, bands, broadBands)
	for _, b := range bands {
		if improvement[b] >= minImprovement || broad[b] >= minBroadFraction {
			seeds |= 1 << b
		}
	}
	confirmed := grow(seeds, both)
	for _, b := range bands {
		if !confirmed.Has(b) {
			neighbours[b] = 0
			steady[b] = 0
		}
	}
	return withSkirts(neighbours), withSkirts(steady)
}

// withAspects returns a curve for a ship that is 3 dB louder astern than abeam, and one for a ship that is
// 3 dB louder ahead. Their sums cover everything in between.
func (h *History) withAspects(curve []float64) [][]float64 {
	const aspectDB = 3
	astern := h.curve(func(scales float64) float64 { return toPower(aspectDB * scales / math.Hypot(1, scales)) })
	return [][]float64{
		floats.MulTo(make([]float64, len(curve)), curve, astern),
		floats.DivTo(make([]float64, len(curve)), curve, astern),
	}
}

// steadyCurves returns a constant, and a broad hump for noise that swells and fades with the current.
func (h *History) steadyCurves() [][]float64 {
	const humpScales = 4
	return [][]float64{
		h.curve(func(float64) float64 { return 1 }),
		h.curve(func(scales float64) float64 { return 1 / (1 + math.Pow(scales/humpScales, 4)) }),
	}
}

// otherCurves returns the steady curves, followed by each neighbour's.
func (h *History) otherCurves(traffic *Traffic, b acoustics.Band) [][]float64 {
	curves := h.steadyCurves()
	for i := range traffic.Neighbours {
		curves = append(curves, traffic.Neighbours[i][b])
	}
	return curves
}

// fitOthers returns the fitted parts of the neighbours and of steady noise in one band.
// improvement is the factor by which they lower the misfit, against the ship and the background alone.
func (h *History) fitOthers(traffic *Traffic, b acoustics.Band) (neighbours, steady, improvement float64) {
	ship := h.withAspects(traffic.Ship[b])
	neighbours, steady, _ = h.fitOthersBeside(ship, traffic, b)
	if neighbours+steady <= MaxOtherFraction {
		return neighbours, steady, 1
	}
	// A null of Lloyd's mirror near CPA flattens a pass, as other sound would. Try that explanation too.
	for _, curve := range traffic.Interfering(b) {
		ship = append(ship, h.withAspects(curve)...)
	}
	neighbours, steady, misfitDB := h.fitOthersBeside(ship, traffic, b)
	for i, curve := range ship {
		ship[i] = h.withBackground(curve, traffic, b)
	}
	return neighbours, steady, fitCurves(h.power[b], ship).misfitDB() / misfitDB
}

// fitOthersBeside fits one band with the given curves for the ship.
func (h *History) fitOthersBeside(
	ship [][]float64, traffic *Traffic, b acoustics.Band,
) (neighbours, steady, misfitDB float64) {
	// A neighbour whose curve is like the ship's could take any part. It may exceed its prediction by this much.
	const maxSurpriseDB = 15
	curves := slices.Concat(ship, h.otherCurves(traffic, b))
	f := fitCurves(h.power[b], curves)
	firstNeighbour := len(curves) - len(traffic.Neighbours)

	var neighbourPower, steadyPower float64
	for k := len(ship); k < len(curves); k++ {
		power := min(h.inWindow(f.parts[k], b), h.mostFor(curves[k], b))
		if k < firstNeighbour {
			steadyPower += power
		} else {
			neighbourPower += power
		}
	}
	// A window that lies in a null of the interference is not for that reason masked.
	scale := min(1, h.inWindow(h.power[b], b)/h.inWindow(f.total, b))
	ratio := h.predictedRatio(traffic, b) * toPower(maxSurpriseDB)
	neighbours = min(h.fraction(neighbourPower, traffic, b)*scale, ratio/(1+ratio))
	steady = h.fraction(steadyPower-backgroundPower(traffic, b), traffic, b) * scale
	return neighbours, steady, f.misfitDB()
}

// withBackground returns a ship's curve, scaled to the data window's power, with the background added.
func (h *History) withBackground(curve []float64, traffic *Traffic, b acoustics.Band) []float64 {
	sum := floats.ScaleTo(make([]float64, len(curve)), h.inWindow(h.power[b], b)/h.inWindow(curve, b), curve)
	floats.AddConst(backgroundPower(traffic, b), sum)
	return sum
}

// mostFor returns the most power that a source with some curve can have in the data window.
// With more, it would exceed the measured power in over a tenth of the blocks.
func (h *History) mostFor(curve []float64, b acoustics.Band) float64 {
	return ratioQuantile(h.power[b], curve, 0.1) * h.inWindow(curve, b)
}

// mostForNeighbours returns the largest part of a band that the sound leaves room for the neighbours to have.
func (h *History) mostForNeighbours(traffic *Traffic, b acoustics.Band) float64 {
	var power float64
	for i := range traffic.Neighbours {
		power += h.mostFor(traffic.Neighbours[i][b], b)
	}
	return h.fraction(power, traffic, b)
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
