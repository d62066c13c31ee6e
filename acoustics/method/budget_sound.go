package method

import (
	"cmp"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// This file holds the terms of the uncertainty budget that belong to the received level.

// defaultCalibrationDB is ISO 17208-1's tolerance of a hydrophone's sensitivity, as SATURN 2.2.1 gives it.
const defaultCalibrationDB = 2

// calibrationTerm combines the hydrophones' calibrations. Half of the variance is assumed
// to be common to all, as that of a laboratory's reference or of a data sheet is.
func (a *bandAverage) calibrationTerm() acoustics.Level {
	const correlation = 0.5
	return a.combine(
		func(h *Reception) float64 { return cmp.Or(h.Hydrophone.CalibrationUncertaintyDB, defaultCalibrationDB) },
		func(_, _ *Reception) float64 { return correlation },
	)
}

// averagingTerm is the scatter of the mean power of Gaussian noise. It does not
// fall with the number of hydrophones, because they all hear the same sound.
func (a *bandAverage) averagingTerm() acoustics.Level {
	var fraction float64
	for _, h := range a.hydrophones {
		var heard []transit.Interval
		var share float64
		for _, w := range h.windows {
			heard = append(heard, w.Heard)
			// The whole received power scatters, and not only what is left after the correction.
			share += w.share * (1 + w.subtracted())
		}
		fraction += share * powerScatter(a.Band, h.Recorded*totalSeconds(heard))
	}
	return acoustics.Level(coverage * dbPerFraction * fraction)
}

// powerScatter returns 1/√(BT), the relative standard deviation of the power of
// Gaussian noise in a band of width B during a time T. That of a single sample is 1.
func powerScatter(b acoustics.Band, seconds float64) float64 {
	lowerHz, upperHz := b.EdgesHz()
	return 1 / math.Sqrt(max((upperHz-lowerHz)*seconds, 1))
}

// totalSeconds returns the time that some intervals cover.
func totalSeconds(intervals []transit.Interval) float64 {
	var seconds float64
	for _, during := range transit.Union(intervals) {
		seconds += during.Duration().Seconds()
	}
	return seconds
}

// subtracted returns the power that the background correction took away, as a multiple of what it left.
func (t Term) subtracted() float64 { return float64((t.SPL - t.Corrected).Power()) - 1 }

// backgroundTerm is the effect of a background that differed from the measured one, plus the known excess
// of a level over the ship's own. An upper limit has no such excess, since other sound only makes it safer.
// The hydrophones are taken to share their background.
func (a *bandAverage) backgroundTerm() acoustics.Level {
	var doubtful, excess float64
	for _, h := range a.hydrophones {
		background := h.Background[a.Band]
		if !background.Known() {
			continue // nothing was subtracted, and the level is an upper limit
		}
		spread := h.backgroundSpread(a.Band)
		for _, w := range h.windows {
			// noise is the background as a multiple of the corrected power.
			noise := float64((background - w.Corrected).Power())
			if w.Rejected {
				// The limit is too low only if less than the subtracted power was noise, and at the least none was.
				doubtful += w.share * w.subtracted() * min(spread, 1)
				continue
			}
			doubtful += w.share * noise * spread
			excess += w.share * max(noise-w.subtracted(), 0)
		}
		excess += h.share * h.other[a.Band].fraction
	}
	term := acoustics.Level(dbPerFraction * doubtful)
	if a.Status == UpperLimit {
		return term
	}
	const maxExcess = 0.9 // keeps the term finite under a method that subtracts almost no background
	return term - acoustics.Power(1-min(excess, maxExcess)).Level()
}

// backgroundSpread returns by what fraction the background during the pass may differ from the measured one, at 95 %.
func (r *Reception) backgroundSpread(b acoustics.Band) float64 {
	// With only one period there is nothing to compare, and the background is assumed to be within 3 dB.
	change := 1.0
	if periods := r.backgroundLevels; len(periods) == 2 && periods[0][b].Known() && periods[1][b].Known() {
		// Two samples d apart have a standard deviation of d/√2. A third differs from their mean by √(3/2) times that.
		apart := math.Abs(float64((periods[0][b].Power() - periods[1][b].Power()) / r.Background[b].Power()))
		change = coverage * apart * math.Sqrt(3) / 2
	}
	return math.Hypot(change, coverage*powerScatter(b, totalSeconds(r.BackgroundFrom)))
}
