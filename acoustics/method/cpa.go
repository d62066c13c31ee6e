package method

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// CPARule says how the time of the closest approach is found.
type CPARule struct {
	// From is ais, or acoustic to centre the windows on the pass's own sound.
	From string `json:"from" range:"ais acoustic"`
	// SearchS is how far from the AIS time the acoustic one is sought. With 0 it is not.
	SearchS float64 `json:"search_s" range:"0 600"`
}

// search is where the acoustic CPA of a view is sought.
type search struct {
	// expected is when the sound from the AIS's CPA arrives.
	expected time.Time
	// The sound is compared for span on each side of every time within reach.
	reach, span time.Duration
}

func (r CPARule) search(expected time.Time, slantRangeM, speedKn float64) search {
	const shortestS, longestS = 15, 90
	return search{expected, transit.Seconds(r.SearchS), transit.Seconds(min(max(1.5*slantRangeM/(speedKn*transit.Knot), shortestS), longestS))}
}

func (s search) during() transit.Interval {
	return transit.Interval{Start: s.expected, End: s.expected}.Widen(s.reach + s.span)
}

// acousticOffset returns how many seconds after the AIS's CPA the sound has its
// own, at the nearest hydrophone that shows one, or NaN.
func acousticOffset(p *Pass, sound Recordings) (float64, error) {
	for _, v := range slices.SortedStableFunc(slices.Values(p.Views), func(a, b View) int { return cmp.Compare(a.CPA.RangeM, b.CPA.RangeM) }) {
		frames, err := sound.Frames(v.Hydrophone.ID, v.search.during().Intersect(v.Hydrophone.Deployed))
		if err != nil || v.search.reach == 0 {
			return math.NaN(), err
		}
		if centre, ok := axisOfSymmetry(frames, int(v.search.span/spectrum.FrameStep)); ok {
			return centre.Sub(v.search.expected).Seconds(), nil
		}
	}
	return math.NaN(), nil
}

// axisOfSymmetry returns the time about which the spectrogram is most nearly its
// own mirror image, for span frames on each side. Both the rise and fall of the
// level and the bathtub of Lloyd's mirror (JASCO/VFPA 2023, 9.2) turn there. It
// reports false unless the likeness is clear, and the sound louder than at the ends.
func axisOfSymmetry(frames []spectrum.Frame, span int) (time.Time, bool) {
	const leastLikeness, leastRiseDB = 0.5, 1
	best, bestAt, last := math.Inf(-1), 0, len(frames)-1-span
	for i := span; i <= last; i++ {
		if frames[i+span].Centre.Sub(frames[i-span].Centre) != time.Duration(2*span)*spectrum.FrameStep {
			continue
		}
		if likeness, riseDB := mirror(frames[i-span:i+span+1], span); riseDB >= leastRiseDB && likeness > best {
			best, bestAt = likeness, i
		}
	}
	if best < leastLikeness || bestAt == span || bestAt == last { // at an end, a better one may lie beyond
		return time.Time{}, false
	}
	return frames[bestAt].Centre, true
}

// bandWeights keep the narrow bands, whose levels scatter from frame to frame, from deciding.
var bandWeights = func() (weights [acoustics.Bands]float64) {
	for b := range acoustics.Bands {
		weights[b] = min(b.CentreHz()/200, 1)
	}
	return weights
}()

// mirror returns the correlation of the two halves of some frames, which is 1 for
// mirror images, and how much louder the inner half of them is than the outer.
func mirror(frames []spectrum.Frame, span int) (likeness, riseDB float64) {
	var sum, squares, products, rise [acoustics.Bands]float64
	for lag := 1; lag <= span; lag++ {
		before, after := &frames[span-lag].LevelsDB, &frames[span+lag].LevelsDB
		inward := float64(span+1-2*lag) / float64(span*span) // weights that sum to 0, and to 1/2 on the inner side
		for b := range before {
			x, y := float64(before[b]), float64(after[b])
			sum[b], squares[b], products[b], rise[b] = sum[b]+x+y, squares[b]+x*x+y*y, products[b]+2*x*y, rise[b]+2*inward*(x+y)
		}
	}
	var covariance, variance, weights float64
	for b, w := range bandWeights {
		if mean := sum[b] * sum[b] / float64(2*span); !math.IsNaN(mean) {
			// A band counts in the rise by how much it varies, for those that the background fills do not.
			v := w * (squares[b] - mean)
			covariance, variance, riseDB, weights = covariance+w*(products[b]-mean), variance+v, riseDB+v*rise[b], weights+v
		}
	}
	return covariance / variance, riseDB / weights
}

// ClockError returns the median of the acoustic offsets of some passes, in
// seconds, and whether it is large and steady enough to be a clock's error. A ship
// that is louder astern, or whose engine lies forward, accounts for a few seconds.
func ClockError(offsetsS []float64) (float64, bool) {
	const leastS, fewLeastS, many, agreementS = 4, 8, 10, 4
	sorted, n := slices.Sorted(slices.Values(offsetsS)), len(offsetsS)
	if n < 2 {
		return 0, false
	}
	median := (sorted[(n-1)/2] + sorted[n/2]) / 2
	steady := max(median-sorted[n/4], sorted[n-1-n/4]-median) <= agreementS
	return median, steady && (math.Abs(median) >= fewLeastS || n >= many && math.Abs(median) >= leastS)
}
