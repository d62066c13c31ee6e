package soundscape

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
)

const (
	binsPerDB = 10
	// spareBins is the extra room that a histogram makes when it grows downwards, which copies it.
	spareBins = 5 * binsPerDB
)

// histogram summarises the levels of one band. Its size depends on their spread, not on their number.
type histogram struct {
	frames, clipped int
	sum             acoustics.Power
	// counts[i] counts the levels that round to (firstBin+i)/binsPerDB.
	firstBin int
	counts   []int
}

// add counts a level, unless it is unknown or its power is out of range.
func (h *histogram) add(level acoustics.Level, clipped bool) {
	power := level.Power()
	if !(power > 0 && power <= math.MaxFloat64) {
		return
	}
	h.frames++
	h.sum += power
	if clipped {
		h.clipped++
	}
	h.addToBin(int(math.Round(float64(level)*binsPerDB)), 1)
}

// addToBin adds to the count of a bin, and grows the histogram if it lacks that bin.
func (h *histogram) addToBin(bin, count int) {
	if h.counts == nil {
		h.firstBin = bin
	}
	if bin < h.firstBin {
		firstBin := bin - spareBins
		h.counts = slices.Concat(make([]int, h.firstBin-firstBin), h.counts)
		h.firstBin = firstBin
	}
	i := bin - h.firstBin
	if i >= len(h.counts) {
		h.counts = append(h.counts, make([]int, i+1-len(h.counts))...)
	}
	h.counts[i] += count
}

func (h *histogram) merge(other *histogram) {
	h.frames += other.frames
	h.clipped += other.clipped
	h.sum += other.sum
	for i, count := range other.counts {
		if count > 0 {
			h.addToBin(other.firstBin+i, count)
		}
	}
}

// meanDB returns the power mean, or NaN if there are no levels.
func (h *histogram) meanDB() float64 {
	mean := h.sum / acoustics.Power(h.frames)
	return float64(mean.Level())
}

// percentileDB returns the lowest level that at least percent % of the levels do not exceed.
func (h *histogram) percentileDB(percent int) float64 {
	cumulative := 0
	for i, count := range h.counts {
		cumulative += count
		if 100*cumulative >= percent*h.frames {
			return float64(h.firstBin+i) / binsPerDB
		}
	}
	return math.NaN()
}
