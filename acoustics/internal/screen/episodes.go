package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// An episode is a sound that lasts for a part of the history at a steady level, such as a
// song, a shower of rain or a running pump. Its curve is 1 from its first block to its last.
type episode struct{ first, last int }

func (e episode) curve(h *History) []float64 {
	curve := make([]float64, len(h.Blocks))
	for i := e.first; i <= e.last; i++ {
		curve[i] = 1
	}
	return curve
}

// confirming returns the factor by which the episode must lower a band's misfit to be believed.
// That is more if it is centred on CPA, as all that the ship itself does is.
func (e episode) confirming() float64 {
	const centreBlocks = 2
	if offCentre := float64(e.first+e.last+1-historyBlocks) / 2; math.Abs(offCentre) <= centreBlocks {
		return 2
	}
	return 1.6
}

// findEpisodes returns the part of each band that episodes have, and their times.
// fits are the bands' fits with the intruders that are already known.
//
// An episode is confirmed by a band whose fit it improves greatly, even if the ship's sound may interfere.
// It then also counts in each other band whose fit it improves at all clearly.
func (h *History) findEpisodes(
	traffic *Traffic, bands []acoustics.Band, fits *[acoustics.Bands]fit, intruders [][]float64,
) (Fractions, []transit.Interval) {
	const supporting = 1.25
	var parts Fractions
	var times []transit.Interval
	for _, b := range bands {
		candidate, found := h.likeliestEpisode(fits[b].residualDB, b)
		if !found || parts[b] > MaxOtherFraction {
			continue
		}
		curves := slices.Concat([][]float64{candidate.curve(h)}, intruders)
		part, improvement := h.fitEpisode(traffic, b, curves, fits[b])
		if part <= MaxOtherFraction || improvement < candidate.confirming() {
			continue
		}
		interfering := h.interferingCurves(traffic, b)
		without := h.fitFreely(traffic, b, slices.Concat(intruders, interfering))
		part, improvement = h.fitEpisode(traffic, b, slices.Concat(curves, interfering), without)
		if part <= MaxOtherFraction || improvement < candidate.confirming() {
			continue
		}
		for _, other := range bands {
			if part, improvement := h.fitEpisode(traffic, other, curves, fits[other]); improvement >= supporting {
				parts[other] = max(parts[other], part)
			}
		}
		times = append(times, h.Blocks[candidate.first].Hull(h.Blocks[candidate.last]))
	}
	return withSkirts(parts), times
}

// fitEpisode fits a band with more curves, of which the first is an episode's.
// It returns the episode's part, and the factor by which the misfit is lower than without.
func (h *History) fitEpisode(
	traffic *Traffic, b acoustics.Band, curves [][]float64, without fit,
) (part, improvement float64) {
	const maxMisfitDB = 1.75
	with := h.fitFreely(traffic, b, curves)
	if with.misfitDB() > maxMisfitDB+scatterDB(b, h.Blocks[historyBlocks/2].Duration().Seconds()) {
		return 0, 1 // something else is wrong
	}
	return h.fraction(h.inWindow(with.parts[0], b), traffic, b), without.misfitDB() / with.misfitDB()
}

// likeliestEpisode returns the blocks, overlapping the data window, at whose two ends the residuals
// step up and down the most. It reports whether the steps are clear of the band's scatter.
func (h *History) likeliestEpisode(residualDB []float64, b acoustics.Band) (best episode, found bool) {
	const (
		side      = 3 // blocks on each side of a step
		minStepDB = 1
		// A sound that lasts longer than this on both sides of CPA counts as steady noise.
		withinScales = 3
	)
	// steps[i] is the rise at the start of block i. It is 0 where it cannot be measured.
	steps := make([]float64, len(residualDB)+1)
	for i := 2; i+2 <= len(residualDB); i++ {
		before := residualDB[max(0, i-side):i]
		after := residualDB[i:min(len(residualDB), i+side)]
		// The step between the two blocks at the edge counts as much as the rest, which places the edge exactly.
		step := (stat.Mean(after, nil) - stat.Mean(before, nil) + residualDB[i] - residualDB[i-1]) / 2
		if !math.IsNaN(step) {
			steps[i] = step
		}
	}
	windowFirst := slices.IndexFunc(h.window, func(w float64) bool { return w > 0 })
	var bestDB float64
	for first := range residualDB {
		overlaps := false
		for last := first; last < len(residualDB); last++ {
			overlaps = overlaps || h.window[last] > 0
			ends := min(math.Abs(h.middles[first]), math.Abs(h.middles[last])) <= withinScales
			if db := steps[first] - steps[last+1]; overlaps && ends && last > first && db > bestDB {
				best, bestDB = episode{first, last}, db
			}
		}
	}
	return best, bestDB > 2*(minStepDB+scatterDB(b, h.Blocks[windowFirst].Duration().Seconds()))
}
