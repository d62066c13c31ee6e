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

// CPARule says how the time of the closest point of approach is found.
type CPARule struct {
	// From is ais to centre the windows on the CPA of the track,
	// or acoustic to centre them on the CPA that the sound shows.
	From string `json:"from" range:"ais acoustic"`
	// SearchS is how far from the AIS time to search for the acoustic CPA. 0 turns the search off.
	SearchS float64 `json:"search_s" range:"0 600"`
}

// The values of [CPARule.From].
const (
	cpaFromAIS   = "ais"
	cpaFromSound = "acoustic"
)

// cpaSearch says where to search for the acoustic CPA of a view.
type cpaSearch struct {
	// expected is when the sound from the AIS CPA reaches the hydrophone.
	expected time.Time
	// maxOffset is how far from expected the acoustic CPA may lie.
	maxOffset time.Duration
	// span is how much sound is compared on each side of a candidate time.
	span time.Duration
}

// search returns the search for a ship that passes at the given slant range and speed.
func (r CPARule) search(expected time.Time, slantRangeM, speedKn float64) cpaSearch {
	const (
		spanRanges = 1.5 // the ship sails this many slant ranges during the span
		minSpanS   = 15
		maxSpanS   = 90
	)
	spanS := spanRanges * slantRangeM / (speedKn * transit.Knot)
	return cpaSearch{
		expected:  expected,
		maxOffset: transit.Seconds(r.SearchS),
		span:      transit.Seconds(min(max(spanS, minSpanS), maxSpanS)),
	}
}

// during returns the time whose sound the search needs.
func (s cpaSearch) during() transit.Interval {
	return transit.Interval{Start: s.expected, End: s.expected}.Widen(s.maxOffset + s.span)
}

// acousticOffsetS returns how many seconds the acoustic CPA comes after the AIS CPA,
// at the nearest hydrophone that shows one. It returns NaN if none does.
func acousticOffsetS(p *Pass, sound Recordings) (float64, error) {
	nearestFirst := slices.SortedStableFunc(slices.Values(p.Views), func(a, b View) int {
		return cmp.Compare(a.CPA.RangeM, b.CPA.RangeM)
	})
	for _, v := range nearestFirst {
		frames, err := sound.Frames(v.Hydrophone.ID, v.Hydrophone.whileDeployed(v.search.during()))
		if err != nil {
			return math.NaN(), err
		}
		if v.search.maxOffset == 0 { // the search is turned off
			return math.NaN(), nil
		}
		if cpa, ok := axisOfSymmetry(frames, int(v.search.span/spectrum.FrameStep)); ok {
			return cpa.Sub(v.search.expected).Seconds(), nil
		}
	}
	return math.NaN(), nil
}

// axisOfSymmetry returns the time about which the spectrogram is most nearly symmetric, comparing
// span frames on each side. Both the rise and fall of the level and the bathtub pattern of Lloyd's
// mirror (JASCO/VFPA 2023, 9.2) are symmetric about CPA. It reports false unless the symmetry is
// clear and the sound is louder near the axis than far from it.
func axisOfSymmetry(frames []spectrum.Frame, span int) (time.Time, bool) {
	const (
		minCorrelation = 0.5
		minRiseDB      = 1
	)
	first := span
	last := len(frames) - 1 - span
	best := 0
	bestCorrelation := math.Inf(-1)
	for i := first; i <= last; i++ {
		hasGap := frames[i+span].Centre.Sub(frames[i-span].Centre) != time.Duration(2*span)*spectrum.FrameStep
		if hasGap {
			continue
		}
		correlation, riseDB := symmetry(frames[i-span:i+span+1], span)
		if riseDB >= minRiseDB && correlation > bestCorrelation {
			best = i
			bestCorrelation = correlation
		}
	}
	// If the best axis is at an end of the search, a better one may lie beyond that end.
	if bestCorrelation < minCorrelation || best == first || best == last {
		return time.Time{}, false
	}
	return frames[best].Centre, true
}

// symmetryWeights reduce the influence of the narrow, low bands, whose levels scatter from frame to frame.
var symmetryWeights = func() [acoustics.Bands]float64 {
	const fullWeightFromHz = 200
	var weights [acoustics.Bands]float64
	for b := range acoustics.Bands {
		weights[b] = min(b.CentreHz()/fullWeightFromHz, 1)
	}
	return weights
}()

// symmetry compares the span frames before the middle frame with the span frames after it.
// It returns their correlation, which is 1 if they are mirror images,
// and how much louder the inner frames are than the outer ones.
func symmetry(frames []spectrum.Frame, span int) (correlation, riseDB float64) {
	var sum, squares, products, rise [acoustics.Bands]float64
	for lag := 1; lag <= span; lag++ {
		before := &frames[span-lag].LevelsDB
		after := &frames[span+lag].LevelsDB
		// This weight falls linearly from the middle outwards, and sums to 0 over all lags.
		innerWeight := float64(span+1-2*lag) / float64(span*span)
		for b := range before {
			x, y := float64(before[b]), float64(after[b])
			sum[b] = sum[b] + x + y
			squares[b] = squares[b] + x*x + y*y
			products[b] += 2 * x * y
			rise[b] += 2 * innerWeight * (x + y)
		}
	}

	var covariance, variance, weightedRise float64
	for b, weight := range symmetryWeights {
		meanTerm := sum[b] * sum[b] / float64(2*span)
		if math.IsNaN(meanTerm) { // the band was not recorded
			continue
		}
		bandVariance := weight * (squares[b] - meanTerm)
		covariance += weight * (products[b] - meanTerm)
		variance += bandVariance
		// Weighting by variance leaves out the bands that steady background noise fills.
		weightedRise += bandVariance * rise[b]
	}
	return covariance / variance, weightedRise / variance
}
