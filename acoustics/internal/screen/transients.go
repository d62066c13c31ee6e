package screen

import (
	"math"
	"math/bits"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// BandSet is a set of bands, with one bit for each.
type BandSet uint64

// Has reports whether a band is in the set.
func (s BandSet) Has(b acoustics.Band) bool { return s>>b&1 != 0 }

// Range returns the lowest and the highest band of a set that is not empty.
func (s BandSet) Range() (lowest, highest acoustics.Band) {
	return acoustics.Band(bits.TrailingZeros64(uint64(s))), acoustics.Band(bits.Len64(uint64(s)) - 1)
}

// ultrasonicBand is the band at 20 kHz. From there up, short sounds are usually the
// ship's own echosounder or antifouling system.
const ultrasonicBand acoustics.Band = 33

// Transients describes what [RemoveTransients] did.
type Transients struct {
	// Frames holds, for each frame, the bands in which it holds a transient.
	Frames []BandSet
	// Cleaned holds the bands whose transients were removed.
	Cleaned BandSet
	// Swamped holds the bands that had too many transients to remove.
	Swamped BandSet
}

// RemoveTransients takes short, loud sounds out of [Regular] frames, band by band.
// A frame that holds one gets the mean level of the nearest frames that do not.
//
// A band is changed only if that lowers its level in the data window by at least 0.5 dB,
// so an undisturbed pass keeps its levels exactly.
func RemoveTransients(frames []spectrum.Frame, window transit.Interval, timeScale time.Duration) Transients {
	const (
		minEffectDB = 0.5
		// The low bands scatter too much to show a knock. They lose the frames
		// of the other bands' transients if that lowers them by this much more.
		minSharedEffectDB = 0.75
		maxLeftOut        = 2.0 / 3
	)
	first := sort.Search(len(frames), func(i int) bool { return !frames[i].Centre.Before(window.Start) })
	end := sort.Search(len(frames), func(i int) bool { return !frames[i].Centre.Before(window.End) })
	marked := markTransients(frames, timeScale)
	found := Transients{Frames: make([]BandSet, len(frames))}
	if !slices.ContainsFunc(marked[first:end], func(bands BandSet) bool { return bands != 0 }) {
		return found
	}
	for b := range acoustics.Bands {
		levels := levelsOf(frames, b)
		// without returns the levels with the frames replaced that leftOut chooses, and how much lower the window is.
		without := func(leftOut func(BandSet) bool) (cleaned []float64, effectDB float64) {
			cleaned = fillFromNeighbours(levels, func(i int) bool { return leftOut(marked[i]) })
			return cleaned, toDB(sumPower(levels[first:end]) / sumPower(cleaned[first:end]))
		}
		leftOut := func(bands BandSet) bool { return bands.Has(b) }
		cleaned, effectDB := without(leftOut)
		orShared := func(bands BandSet) bool { return bands.Has(b) || bits.OnesCount64(uint64(bands)) >= 2 }
		if cleaner, sharedDB := without(orShared); sharedDB >= effectDB+minSharedEffectDB {
			cleaned, effectDB, leftOut = cleaner, sharedDB, orShared
		}
		if !(effectDB >= minEffectDB) {
			continue
		}

		var inWindow float64
		for i := range frames {
			if leftOut(marked[i]) {
				found.Frames[i] |= 1 << b
			}
			if leftOut(marked[i]) && i >= first && i < end {
				inWindow++
			}
		}
		if inWindow > maxLeftOut*float64(end-first) {
			found.Swamped |= 1 << b
			continue
		}
		found.Cleaned |= 1 << b
		for i := range frames {
			frames[i].LevelsDB[b] = float32(cleaned[i])
		}
	}
	return found
}

// markTransients returns, for each frame, the bands below 20 kHz in which it holds a transient.
// The bands above lose a frame only along with those below.
func markTransients(frames []spectrum.Frame, timeScale time.Duration) []BandSet {
	// A transient is shorter than 2 × reach + 1 frames, and also short against the ship's own rise and fall.
	const (
		minReach = 2
		maxReach = 6
	)
	reach := min(max(int(timeScale/4/spectrum.FrameStep), minReach), maxReach)
	marked := make([]BandSet, len(frames))
	for b := range ultrasonicBand {
		for i, loud := range findTransients(levelsOf(frames, b), reach, scatterDB(b, frameSeconds)) {
			if loud {
				marked[i] |= 1 << b
			}
		}
	}
	return marked
}

func levelsOf(frames []spectrum.Frame, b acoustics.Band) []float64 {
	levels := make([]float64, len(frames))
	for i := range frames {
		levels[i] = float64(frames[i].LevelsDB[b])
	}
	return levels
}

// findTransients marks the levels that stand far above their surroundings. The baseline is the morphological
// opening of the levels, which follows every slope and broad peak but cuts off every narrow peak.
func findTransients(levels []float64, reach int, gaussianScatterDB float64) []bool {
	const (
		minExcessDB = 4
		// The opening lies about 1.5 standard deviations below the mean of noise, so this is 5 above the mean.
		excessInScatters = 6.5
	)
	loud := make([]bool, len(levels))
	baseline := slidingExtreme(slidingExtreme(levels, reach, -1), reach, +1)
	thresholdDB := max(minExcessDB, excessInScatters*gaussianScatterDB)
	// Most bands have no transient, and need no estimate of their scatter.
	excess := floats.SubTo(make([]float64, len(levels)), levels, baseline)
	if !slices.ContainsFunc(excess, func(db float64) bool { return db > thresholdDB }) {
		return loud
	}
	thresholdDB = max(thresholdDB, excessInScatters*frameScatterDB(levels))
	exceeds := func(i int, db float64) bool { return i >= 0 && i < len(levels) && excess[i] > db }
	for i := range levels {
		// Frames overlap, so the frames beside a transient hold some of it too.
		besideTransient := exceeds(i-1, thresholdDB) || exceeds(i+1, thresholdDB)
		loud[i] = exceeds(i, thresholdDB) || besideTransient && exceeds(i, thresholdDB/2)
	}
	return loud
}

// frameScatterDB estimates how much a band's level scatters from frame to frame. A real ship scatters
// more than Gaussian noise. The estimate uses the smaller steps only, so that transients hardly raise it.
func frameScatterDB(levels []float64) float64 {
	// A fifth of the steps between independent normal values are under 0.36 standard deviations.
	const fraction, stepInScatters = 0.2, 0.36
	var steps []float64
	for i := 1; i < len(levels); i++ {
		if step := math.Abs(levels[i] - levels[i-1]); !math.IsNaN(step) {
			steps = append(steps, step)
		}
	}
	return quantile(steps, fraction) / stepInScatters
}

// slidingExtreme returns the maximum (sign +1) or minimum (sign −1) within reach of each value. It ignores NaN.
func slidingExtreme(values []float64, reach int, sign float64) []float64 {
	extremes := make([]float64, len(values))
	for i := range values {
		best := math.Inf(-1)
		for _, x := range values[max(0, i-reach):min(len(values), i+reach+1)] {
			if sign*x > best {
				best = sign * x
			}
		}
		extremes[i] = sign * best
	}
	return extremes
}

// fillFromNeighbours replaces each marked level by the power mean of the nearest unmarked ones on both sides.
func fillFromNeighbours(levels []float64, marked func(int) bool) []float64 {
	const perSide = 3
	filled := slices.Clone(levels)
	for i := range levels {
		if !marked(i) || math.IsNaN(levels[i]) {
			continue
		}
		var sum, count float64
		for _, step := range []int{-1, +1} {
			for k, found := i, 0; k >= 0 && k < len(levels) && found < perSide; k += step {
				if !marked(k) && !math.IsNaN(levels[k]) {
					sum += toPower(levels[k])
					count++
					found++
				}
			}
		}
		filled[i] = toDB(sum / count)
	}
	return filled
}

// sumPower returns the total power of the known levels.
func sumPower(levels []float64) float64 {
	var sum float64
	for _, level := range levels {
		if !math.IsNaN(level) {
			sum += toPower(level)
		}
	}
	return sum
}
