package screen

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// intruder is a source without AIS that comes close to the hydrophone, such as a small boat.
// Its time and its half width are in the ship's time scales.
type intruder struct{ at, halfWidth float64 }

// curve returns the intruder's power in each block. Half of it spreads spherically, and half is trapped in the water.
func (in intruder) curve(h *History) []float64 {
	return h.curve(func(scales float64) float64 {
		ranges := math.Hypot(1, (scales-in.at)/in.halfWidth)
		return 1/(ranges*ranges) + 1/ranges
	})
}

// minPeakDB is the mean residual over a few octaves that shows an intruder.
const minPeakDB = 1.9

// findUnexplained returns the part of each band that comes from sounds which no vessel with AIS
// explains, and the times at which they were loudest.
func (h *History) findUnexplained(traffic *Traffic, bands []acoustics.Band) (Fractions, []transit.Interval) {
	const maxIntruders = 2
	var intruders [][]float64
	var times []transit.Interval
	without := h.fitAll(traffic, bands, nil)
	fits := without
	for range maxIntruders {
		block, around, found := h.broadbandPeak(fits, bands, minPeakDB)
		if !found || !h.survivesInterference(traffic, around, intruders) {
			break
		}
		in := h.bestIntruder(traffic, around, block, intruders)
		intruders = append(intruders, in.curve(h))
		fits = h.fitAll(traffic, bands, intruders)
		loudest := transit.Interval{Start: h.Blocks[block].Middle(), End: h.Blocks[block].Middle()}
		times = append(times, loudest.Widen(time.Duration(2*in.halfWidth*float64(h.timeScale))))
	}

	var parts Fractions
	if len(intruders) > 0 {
		parts = h.intruderParts(traffic, bands, &fits, &without, len(intruders))
	}
	episodes, episodeTimes := h.findEpisodes(traffic, bands, &fits, intruders)
	times = append(times, episodeTimes...)
	for _, b := range bands {
		excess := h.oneSidedExcess(fits[b], b)
		part := h.fraction(h.inWindow(excess, b), traffic, b)
		parts[b] = min(1, parts[b]+max(part, episodes[b]))
		for i, power := range excess {
			if power > 0 && h.window[i] > 0 {
				times = append(times, h.Blocks[i])
			}
		}
	}
	return parts, transit.Union(times)
}

// fitFreely fits a band with some given curves, which come first in the
// fit's parts, and with every curve that the traffic could plausibly produce.
func (h *History) fitFreely(traffic *Traffic, b acoustics.Band, given [][]float64) fit {
	ship := slices.Concat(h.withAspects(traffic.Ship[b]), h.withAspects(traffic.Direct[b]))
	return fitCurves(h.power[b], slices.Concat(given, ship, h.otherCurves(traffic, b)))
}

// fitAll calls fitFreely for some bands.
func (h *History) fitAll(traffic *Traffic, bands []acoustics.Band, given [][]float64) (fits [acoustics.Bands]fit) {
	for _, b := range bands {
		fits[b] = h.fitFreely(traffic, b, given)
	}
	return fits
}

// survivesInterference reports whether a peak is still there if the ship's own sound may interfere.
func (h *History) survivesInterference(traffic *Traffic, bands []acoustics.Band, known [][]float64) bool {
	var fits [acoustics.Bands]fit
	for _, b := range bands {
		fits[b] = h.fitFreely(traffic, b, slices.Concat(known, h.interferingCurves(traffic, b)))
	}
	_, _, found := h.broadbandPeak(fits, bands, minPeakDB/2)
	return found
}

// broadbandPeak finds the block near CPA whose mean residual over a few octaves is highest. It returns
// the bands of those octaves, and whether the residual is more than interference and noise could leave.
func (h *History) broadbandPeak(
	fits [acoustics.Bands]fit, bands []acoustics.Band, minDB float64,
) (block int, around []acoustics.Band, found bool) {
	const (
		pooledBands  = 7
		withinScales = 3
		centreScales = 0.5
		// Outside the data window a peak must be this much higher, because only its tails could matter.
		outsideDB = 1
	)
	var best float64
	for first := 0; first+pooledBands <= len(bands); first++ {
		pool := bands[first : first+pooledBands]
		for i := 1; i+1 < len(h.Blocks); i++ {
			if math.Abs(h.middles[i]) > withinScales {
				continue
			}
			residualDB := pooledResidualDB(&fits, pool, i)
			// Interference has the same peaks on both sides of CPA.
			if math.Abs(h.middles[i]) > centreScales {
				residualDB -= max(0, pooledResidualDB(&fits, pool, len(h.Blocks)-1-i))
			}
			if h.window[i] == 0 {
				residualDB -= outsideDB
			}
			noiseDB := scatterDB(pool[pooledBands/2], 3*pooledBands*h.Blocks[i].Duration().Seconds())
			if excess := residualDB - minDB - 3*noiseDB; excess > best {
				best, block, around = excess, i, pool
			}
		}
	}
	return block, around, best > 0
}

// pooledResidualDB returns the mean residual of some bands in a block and the two beside it.
func pooledResidualDB(fits *[acoustics.Bands]fit, bands []acoustics.Band, block int) float64 {
	var sum float64
	for _, b := range bands {
		sum += floats.Sum(fits[b].residualDB[block-1 : block+2])
	}
	return sum / float64(3*len(bands))
}

// bestIntruder returns the intruder at a block whose width best explains some bands.
// It is at most half as wide as the ship's own pass, from which it could otherwise not be told.
func (h *History) bestIntruder(traffic *Traffic, bands []acoustics.Band, block int, known [][]float64) intruder {
	var best intruder
	leastMisfit := math.Inf(1)
	for _, halfWidth := range []float64{1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2} {
		candidate := intruder{h.middles[block], halfWidth}
		fits := h.fitAll(traffic, bands, append(slices.Clip(known), candidate.curve(h)))
		var misfit float64
		for _, b := range bands {
			misfit += fits[b].misfitDB()
		}
		if misfit < leastMisfit {
			best, leastMisfit = candidate, misfit
		}
	}
	return best
}

// intruderParts returns the part of each band that the first few curves of its fit have, if they improve it.
// A band in which the interference happens to hide them takes the part of the bands around it.
func (h *History) intruderParts(
	traffic *Traffic, bands []acoustics.Band, fits, without *[acoustics.Bands]fit, intruders int,
) Fractions {
	const (
		nearBands      = 5
		minImprovement = 1.1
	)
	var parts Fractions
	for _, b := range bands {
		if without[b].misfitDB() < minImprovement*fits[b].misfitDB() {
			continue
		}
		var power float64
		for _, part := range fits[b].parts[:intruders] {
			power += h.inWindow(part, b)
		}
		parts[b] = h.fraction(power, traffic, b)
	}
	for b, median := range runningMedian(parts, bands, nearBands) {
		parts[b] = max(parts[b], median)
	}
	return withSkirts(parts)
}

// oneSidedExcess returns, for each block, the power of a sound in one band that stands out from the fit.
// A peak of interference has its mirror image on the other side of CPA, and so counts only if it is very high.
func (h *History) oneSidedExcess(f fit, b acoustics.Band) []float64 {
	const (
		minOneSidedDB  = 3
		minSymmetricDB = 8
		mirrorReach    = 2 // blocks, for an error in the time of CPA
	)
	excess := make([]float64, len(h.Blocks))
	for i, residualDB := range f.residualDB {
		mirror := len(h.Blocks) - 1 - i
		var mirrorDB float64
		for _, db := range f.residualDB[max(0, mirror-mirrorReach):min(len(h.Blocks), mirror+mirrorReach+1)] {
			if db > mirrorDB {
				mirrorDB = db
			}
		}
		noiseDB := 3 * scatterDB(b, h.Blocks[i].Duration().Seconds())
		if residualDB > min(mirrorDB+minOneSidedDB, minSymmetricDB)+noiseDB {
			excess[i] = h.power[b][i] - f.total[i]
		}
	}
	return excess
}
