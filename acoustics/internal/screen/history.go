package screen

import (
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

const (
	// HistoryReach is how many time scales a [History] covers on each side of CPA: sinh 2.5.
	HistoryReach  = 6.05
	historyBlocks = 64
)

// History is the power of each band around a closest approach. It is averaged in blocks that
// lengthen away from CPA, as the ship's level changes more slowly there.
type History struct {
	Blocks []transit.Interval

	// middles holds the time from CPA to the middle of each block, in time scales.
	middles   []float64
	timeScale time.Duration
	// power is NaN in the blocks that were not recorded.
	power [acoustics.Bands][]float64
	// window is the fraction of the data window that each block covers.
	window []float64

	// These curves are computed once, because every fit needs them.
	astern      []float64
	steady      [][]float64
	interfering [acoustics.Bands][][]float64
}

// NewHistory averages frames, which are in order of time. It leaves out the blocks that usable refuses.
func NewHistory(
	frames []spectrum.Frame, cpa time.Time, timeScale time.Duration, window transit.Interval,
	usable func(transit.Interval) bool,
) *History {
	h := &History{timeScale: timeScale}
	edge := func(k int) time.Time {
		scales := math.Sinh(math.Asinh(HistoryReach) * (2*float64(k)/historyBlocks - 1))
		return cpa.Add(time.Duration(scales * float64(timeScale)))
	}
	for k := range historyBlocks {
		block := transit.Interval{Start: edge(k), End: edge(k + 1)}
		var sum, count [acoustics.Bands]float64
		for ; len(frames) > 0 && frames[0].Centre.Before(block.End); frames = frames[1:] {
			for b, db := range frames[0].LevelsDB {
				if acoustics.Level(db).Known() && block.Contains(frames[0].Centre) {
					sum[b] += toPower(float64(db))
					count[b]++
				}
			}
		}
		if !usable(block) {
			clear(sum[:])
			clear(count[:])
		}
		for b := range h.power {
			h.power[b] = append(h.power[b], sum[b]/count[b])
		}
		h.Blocks = append(h.Blocks, block)
		h.middles = append(h.middles, float64(block.Middle().Sub(cpa))/float64(timeScale))
		h.window = append(h.window, max(0, block.Intersect(window).Duration().Seconds()/window.Duration().Seconds()))
	}
	const asternDB = 3
	h.astern = h.curve(func(scales float64) float64 { return toPower(asternDB * scales / math.Hypot(1, scales)) })
	h.steady = h.steadyCurves()
	return h
}

// curve returns the value of a function of the time from CPA, in time scales, for each block.
func (h *History) curve(f func(scales float64) float64) []float64 {
	values := make([]float64, len(h.Blocks))
	for i := range values {
		values[i] = f(h.middles[i])
	}
	return values
}

// only returns a band's powers in some blocks, and NaN in the others.
func (h *History) only(b acoustics.Band, keep func(block int) bool) []float64 {
	powers := slices.Clone(h.power[b])
	for i := range powers {
		if !keep(i) {
			powers[i] = math.NaN()
		}
	}
	return powers
}

// inWindow returns the mean of a curve over the blocks of the data window in which a band was recorded.
func (h *History) inWindow(curve []float64, b acoustics.Band) float64 {
	var sum, weight float64
	for i, w := range h.window {
		if w > 0 && !math.IsNaN(h.power[b][i]) {
			sum += w * curve[i]
			weight += w
		}
	}
	return sum / weight
}

// canExplain reports whether a band was recorded in the data window, and far enough
// from CPA on at least one side to show the shape of the pass.
func (h *History) canExplain(b acoustics.Band) bool {
	const (
		minScales = 2.5
		minBlocks = 12
	)
	var blocks int
	var farthest float64
	for i, power := range h.power[b] {
		if !math.IsNaN(power) {
			blocks++
			farthest = max(farthest, math.Abs(h.middles[i]))
		}
	}
	return blocks >= minBlocks && farthest >= minScales && h.inWindow(h.power[b], b) > 0
}

// Dips reports whether most bands are far quieter in a part of the data window than
// shortly before or after it. Neither a ship nor any other sound can cause that.
func (h *History) Dips() bool {
	const (
		minDipDB  = 5
		minBands  = 5
		minBlocks = 2
		// The comparison is with the blocks between these distances from CPA, in time scales.
		nearScales = 1
		farScales  = 2
	)
	var beside [acoustics.Bands]float64
	for b := range acoustics.Bands {
		powers := h.only(b, func(i int) bool {
			return math.Abs(h.middles[i]) >= nearScales && math.Abs(h.middles[i]) <= farScales
		})
		beside[b] = quantile(slices.DeleteFunc(powers, math.IsNaN), 0.25)
	}
	var blocks int
	for i, weight := range h.window {
		var dipsDB []float64
		for b := range acoustics.Bands {
			if db := toDB(beside[b] / h.power[b][i]); !math.IsNaN(db) {
				dipsDB = append(dipsDB, db)
			}
		}
		nearCPA := weight > 0 && math.Abs(h.middles[i]) < nearScales
		if nearCPA && len(dipsDB) >= minBands && quantile(dipsDB, 0.5) > minDipDB {
			blocks++
		}
	}
	return blocks >= minBlocks
}
