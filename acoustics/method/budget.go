package method

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
)

// Budget is the uncertainty of one band of a measurement. It is estimated for that pass,
// unlike [Method.Uncertainty], which is the figure that a procedure states for all passes.
type Budget struct {
	// Level and SourceLevel belong to the fields of [BandLevel] with those names, and are unknown where they are.
	Level, SourceLevel Uncertainty
}

// Uncertainty holds the terms of a level's uncertainty. Each is half the width of a 95 % interval.
// For an upper limit they are those of the limit: the ship's level is below the limit plus the total.
type Uncertainty struct {
	// Calibration is that of the hydrophones and their recorders.
	Calibration acoustics.Level
	// Range comes from the positions of the ship and the hydrophones.
	Range acoustics.Level
	// Averaging comes from measuring noise for a limited time in a limited band.
	Averaging acoustics.Level
	// Background comes from the background noise, and from other sound that is left in the level.
	Background acoustics.Level
	// SourceDepth comes from the depth at which the ship really radiates.
	SourceDepth acoustics.Level
	// Propagation is the error of the model or the distance law.
	Propagation acoustics.Level
}

// Total returns the root of the sum of the squares of the terms, which are taken to be independent.
func (u Uncertainty) Total() acoustics.Level {
	return rootSumSquare(u.Calibration, u.Range, u.Averaging, u.Background, u.SourceDepth, u.Propagation)
}

const (
	// coverage is the number of standard deviations that hold 95 % of a normal distribution.
	coverage = 1.96
	// dbPerFraction converts a small relative change of a power to decibels.
	dbPerFraction = 10 / math.Ln10
)

func rootSumSquare(terms ...acoustics.Level) acoustics.Level {
	var sum acoustics.Level
	for _, term := range terms {
		sum += term * term
	}
	return acoustics.Level(math.Sqrt(float64(sum)))
}

func rootMeanSquare(terms ...acoustics.Level) acoustics.Level {
	return rootSumSquare(terms...) / acoustics.Level(math.Sqrt(float64(len(terms))))
}

// addBudgets estimates the uncertainty of each level of a measurement.
func (m *Method) addBudgets(result *Measurement) {
	n := acoustics.Unknown()
	unknown := Uncertainty{n, n, n, n, n, n}
	for b := range result.Budgets {
		result.Budgets[b] = Budget{Level: unknown, SourceLevel: unknown}
	}
	paths := m.newPathErrors(result)
	for _, level := range result.Levels {
		if !level.Level.Known() {
			continue
		}
		band := m.newBandAverage(result.Receptions, level)
		u := Uncertainty{
			Calibration: band.calibrationTerm(),
			Averaging:   band.averagingTerm(),
			Background:  band.backgroundTerm(),
		}
		varied := paths.vary(band)
		u.Range = varied.rangeTerm()
		u.Propagation = varied.propagationTerm()
		u.SourceDepth = varied.sourceDepthTerm(m.Metric)
		result.Budgets[level.Band].Level = u
		if level.SourceLevel.Known() {
			u.SourceDepth = varied.sourceDepthTerm(SourceLevel)
			result.Budgets[level.Band].SourceLevel = u
		}
	}
}

// bandAverage is a band's level with the parts that it is the average of.
type bandAverage struct {
	BandLevel
	hydrophones []hydrophoneShare
}

// hydrophoneShare is a reception that counts in a level. Its share is the change
// of that level for each decibel by which the reception changes. The shares add up to 1.
type hydrophoneShare struct {
	*Reception
	share   float64
	windows []windowShare
}

// windowShare is a window that counts in a level. The shares of a hydrophone's windows add up to its own.
type windowShare struct {
	*Window
	Term
	share float64
}

// newBandAverage works out how much each hydrophone and window counts in a level from [Method.average].
func (m *Method) newBandAverage(receptions []Reception, level BandLevel) *bandAverage {
	band := &bandAverage{BandLevel: level}
	var total float64
	for i := range receptions {
		r := &receptions[i]
		if levels := r.windowLevels(level.Band, level.Status); len(levels) > 0 {
			power := float64(m.Window.average(levels).Power())
			band.hydrophones = append(band.hydrophones, hydrophoneShare{Reception: r, share: power})
			total += power
		}
	}
	for i := range band.hydrophones {
		h := &band.hydrophones[i]
		h.share /= total
		h.windows = m.Window.windowShares(h, level)
	}
	return band
}

// windowShares divides a hydrophone's share between its windows.
func (w WindowRule) windowShares(h *hydrophoneShare, level BandLevel) []windowShare {
	var windows []windowShare
	var weights []float64
	for i := range h.Terms {
		term := h.Terms[i][level.Band]
		if !term.countsIn(level.Status) {
			continue
		}
		weight := float64(term.Level.Power())
		if w.Mean == meanOfLevels {
			weight = 1
		}
		windows = append(windows, windowShare{Window: &h.Windows[i], Term: term})
		weights = append(weights, weight)
	}
	total := floats.Sum(weights)
	for i := range windows {
		windows[i].share = h.share * weights[i] / total
	}
	return windows
}

// combine returns the uncertainty of the level, given that of each hydrophone
// and the correlation between the errors of any two different ones.
func (a *bandAverage) combine(
	uncertainty func(h *Reception) float64, correlation func(g, h *Reception) float64,
) acoustics.Level {
	var variance float64
	for i, g := range a.hydrophones {
		own := g.share * uncertainty(g.Reception)
		variance += own * own
		for _, h := range a.hydrophones[:i] {
			variance += 2 * correlation(g.Reception, h.Reception) * own * h.share * uncertainty(h.Reception)
		}
	}
	return acoustics.Level(math.Sqrt(variance))
}
