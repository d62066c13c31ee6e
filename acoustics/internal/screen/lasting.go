package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
)

// findLasting returns the fitted parts of the neighbours and of steady noise.
//
// Interference makes a band stray from the ship's curve by several decibels, which a fit can mistake for other
// sound. So a fitted part counts only if the band is flat, or the part makes its fit much better, or most bands
// around it have a part that makes their fits clearly better, or it continues such a part.
// Once any part counts, no band has less than most bands around it.
func (h *History) findLasting(traffic *Traffic, bands []acoustics.Band) (neighbours, steady Fractions) {
	const (
		minImprovement      = 1.45
		broadBands          = 9
		minBroadImprovement = 1.22
	)
	var both, improvement Fractions
	seeds := h.flatBands(traffic, bands)
	for _, b := range bands {
		neighbours[b], steady[b], improvement[b] = h.fitOthers(traffic, b)
		if seeds.Has(b) && neighbours[b] <= MaxOtherFraction {
			steady[b] = 1 - neighbours[b]
		}
		both[b] = min(1, neighbours[b]+steady[b])
	}
	broad := runningMedian(both, bands, broadBands)
	broadImprovement := runningMedian(improvement, bands, broadBands)
	for _, b := range bands {
		isBroad := broad[b] > MaxOtherFraction && broadImprovement[b] >= minBroadImprovement
		if improvement[b] >= minImprovement || isBroad {
			seeds |= 1 << b
		}
	}
	confirmed := grow(seeds, both)
	for _, b := range bands {
		switch {
		case confirmed == 0 || !confirmed.Has(b) && broad[b] <= MaxOtherFraction:
			neighbours[b] = 0
			steady[b] = 0
		case neighbours[b] > steady[b]:
			neighbours[b] += max(0, broad[b]-both[b])
		default:
			steady[b] += max(0, broad[b]-both[b])
		}
	}
	return withSkirts(neighbours), withSkirts(steady)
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
	ship = append(ship, h.interferingCurves(traffic, b)...)
	neighbours, steady, misfitDB := h.fitOthersBeside(ship, traffic, b)
	return neighbours, steady, h.shipMisfitDB(h.power[b], ship, traffic, b) / misfitDB
}

// flatBands returns the bands in which noise hides the ship completely, whenever that noise begins and ends.
// Steady noise then fits the middle of the history better than the ship does. Interference can
// flatten one or two bands by chance, so it takes three in a row, or the lowest two.
func (h *History) flatBands(traffic *Traffic, bands []acoustics.Band) BandSet {
	var flat BandSet
	for _, b := range bands {
		if h.isFlat(traffic, b) && (b >= flowBands || h.fallsWithFrequency(b)) {
			flat |= 1 << b
		}
	}
	below := flat << 1
	if len(bands) > 0 {
		below |= 1 << bands[0]
	}
	middles := flat & below & (flat >> 1)
	return flat & (middles | middles<<1 | middles>>1)
}

// flowBands is the number of bands below 50 Hz.
const flowBands = 7

// fallsWithFrequency reports whether a band is louder in the data window than the band two above it,
// or at least the one below it is. In the lowest bands, sound from the seabed often makes a ship's own history
// flat. But the surface makes a ship's spectrum rise there, whereas that of flow noise falls.
func (h *History) fallsWithFrequency(b acoustics.Band) bool {
	falls := func(b acoustics.Band) bool { return h.inWindow(h.power[b], b) > h.inWindow(h.power[b+2], b+2) }
	return falls(b) || b > 0 && falls(b-1)
}

func (h *History) isFlat(traffic *Traffic, b acoustics.Band) bool {
	const (
		withinScales   = 2.5
		swellScales    = 3
		minImprovement = 1.1
	)
	if h.inWindow(h.power[b], b) < 2*backgroundPower(traffic, b) {
		return false // the background hides the ship, which the measurement knows anyway
	}
	middle := h.only(b, func(block int) bool { return math.Abs(h.middles[block]) <= withinScales })
	swelling := h.curve(func(scales float64) float64 { return math.Exp(-math.Pow(scales/swellScales, 4)) })
	limitDB := minImprovement * fitCurves(middle, [][]float64{h.steady[0], swelling}).misfitDB()
	ship := h.withAspects(traffic.Ship[b])
	return h.shipMisfitDB(middle, ship, traffic, b) > limitDB &&
		h.shipMisfitDB(middle, append(ship, h.interferingCurves(traffic, b)...), traffic, b) > limitDB
}

// shipMisfitDB returns how badly some of the ship's curves fit some powers, with nothing but the background.
func (h *History) shipMisfitDB(powers []float64, ship [][]float64, traffic *Traffic, b acoustics.Band) float64 {
	var curves [][]float64
	for _, curve := range ship {
		scaled := floats.ScaleTo(make([]float64, len(curve)), h.inWindow(h.power[b], b)/h.inWindow(curve, b), curve)
		floats.AddConst(backgroundPower(traffic, b), scaled)
		curves = append(curves, scaled)
	}
	return fitCurves(powers, curves).misfitDB()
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
	// The background is subtracted anyway, and is known only to about 1 dB. Distant vessels are a part of it.
	steadyPower -= toPower(1) * backgroundPower(traffic, b)
	neighbourPower += min(steadyPower, 0)
	// A window that lies in a null of the interference is not for that reason masked.
	scale := min(1, h.inWindow(h.power[b], b)/h.inWindow(f.total, b))
	ratio := h.predictedRatio(traffic, b) * toPower(maxSurpriseDB)
	neighbours = min(h.fraction(neighbourPower, traffic, b)*scale, ratio/(1+ratio))
	steady = h.fraction(steadyPower, traffic, b) * scale
	return neighbours, steady, f.misfitDB()
}
