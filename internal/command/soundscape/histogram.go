package soundscape

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
)

const binsPerDB = 10

// histogram sums up the levels of one band. Its size follows their spread, not their number.
type histogram struct {
	frames, clipped int
	sum             acoustics.Power
	// counts[i] counts the levels that round to (first+i)/binsPerDB.
	first  int
	counts []int
}

// add counts a level, unless it is unknown or its power is out of range.
func (h *histogram) add(l acoustics.Level, clipped bool) {
	p := l.Power()
	if !(p > 0 && p <= math.MaxFloat64) {
		return
	}
	h.frames++
	h.sum += p
	if clipped {
		h.clipped++
	}
	*h.bin(int(math.Round(float64(l) * binsPerDB)))++
}

// bin returns the count of bin n, for which it makes room.
func (h *histogram) bin(n int) *int {
	const spare = 5 * binsPerDB
	if h.counts == nil {
		h.first = n
	}
	if n < h.first {
		h.counts, h.first = slices.Concat(make([]int, h.first-n+spare), h.counts), n-spare
	}
	if lacking := n - h.first + 1 - len(h.counts); lacking > 0 {
		h.counts = append(h.counts, make([]int, lacking)...)
	}
	return &h.counts[n-h.first]
}

func (h *histogram) merge(g *histogram) {
	h.frames, h.clipped, h.sum = h.frames+g.frames, h.clipped+g.clipped, h.sum+g.sum
	for i, count := range g.counts {
		if count > 0 {
			*h.bin(g.first + i) += count
		}
	}
}

// meanDB returns the power mean, or NaN if there are no levels.
func (h *histogram) meanDB() float64 { return float64((h.sum / acoustics.Power(h.frames)).Level()) }

// percentileDB returns the lowest level that at least percent % of the levels do not exceed.
func (h *histogram) percentileDB(percent int) float64 {
	below := 0
	for i, count := range h.counts {
		if below += count; 100*below >= percent*h.frames {
			return float64(h.first+i) / binsPerDB
		}
	}
	return math.NaN()
}
