package method

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/internal/screen"
	"github.com/passby/passby/acoustics/propagation"
)

const (
	// maxDisagreementDB is how far one of three or more hydrophones may be from the others.
	// One of three that is this much too high raises the level by 1.8 dB.
	maxDisagreementDB = 4
	// maxPairDisagreementDB is how far apart two hydrophones may be. Neither can then be off by more.
	maxPairDisagreementDB = 5
)

// sourceEstimate returns a reception's estimate of the source level. It uses the SCA formula under every
// method, because hydrophones at different angles should agree only in the source level, and not in RNL.
func (r *Reception) sourceEstimate(water propagation.Water) (levels acoustics.Spectrum, audible screen.BandSet) {
	var mean meanSpectrum
	for i, window := range r.Windows {
		for b, term := range r.Terms[i] {
			loss := predictedLoss(propagation.SeabedCriticalAngle{}, water, window.Path, acoustics.Band(b))
			mean.add(b, term.Corrected+loss, 1)
			if term.SPL.Known() && !term.Rejected && r.other[b].fraction <= screen.MaxOtherFraction {
				audible |= 1 << b
			}
		}
	}
	return mean.levels(), audible
}

// differenceDB returns by how much reception a exceeds reception b, as a median over bands, or 0 if that is not
// known. A band that only one of them hears gives a bound, which counts if it shows that the other should have.
func differenceDB(a, b *Reception, water propagation.Water) float64 {
	const minBands = 3
	levelsA, audibleA := a.sourceEstimate(water)
	levelsB, audibleB := b.sourceEstimate(water)
	var differences []float64
	for band := range acoustics.Bands {
		difference := float64(levelsA[band] - levelsB[band])
		switch inA, inB := audibleA.Has(band), audibleB.Has(band); {
		case math.IsNaN(difference):
			// One of them did not record the band.
		case inA && inB:
			differences = append(differences, difference)
		case inA:
			differences = append(differences, max(difference, 0))
		case inB:
			differences = append(differences, min(difference, 0))
		}
	}
	if len(differences) < minBands {
		return 0
	}
	return median(differences)
}

// median sorts values, and returns their median.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// compareHydrophones leaves out each hydrophone that disagrees with a majority of the others.
// If the hydrophones disagree but there is no majority, it rejects the pass.
func (m *Measurement) compareHydrophones() {
	for len(m.Receptions) > 2 {
		worst, worstDB := m.mostDeviant()
		if worstDB <= maxDisagreementDB {
			return
		}
		m.exclude(worst)
	}
	if len(m.Receptions) == 2 {
		apartDB := math.Abs(differenceDB(&m.Receptions[0], &m.Receptions[1], m.Pass.Water))
		addIf(&m.Reasons, HydrophonesDisagree, apartDB > maxPairDisagreementDB)
	}
}

// mostDeviant returns the reception that is farthest from the median of all, and how far that is.
func (m *Measurement) mostDeviant() (worst int, worstDB float64) {
	for i := range m.Receptions {
		var differences []float64
		for k := range m.Receptions {
			differences = append(differences, differenceDB(&m.Receptions[i], &m.Receptions[k], m.Pass.Water))
		}
		if db := math.Abs(median(differences)); db > worstDB {
			worst, worstDB = i, db
		}
	}
	return worst, worstDB
}

// exclude moves a reception from those that count to those that are left out.
func (m *Measurement) exclude(i int) {
	r := m.Receptions[i]
	r.Disturbances = nil
	r.addDisturbance(r.DataWindow(), r.recordedBands(), CauseHydrophone)
	m.Excluded = append(m.Excluded, r)
	m.Receptions = slices.Delete(m.Receptions, i, i+1)
}

// changedHydrophone returns which of two hydrophones that disagree has changed, by comparing
// each one's background with its backgrounds during the other passes. It is −1 if that is unclear.
func (m *Measurement) changedHydrophone(others []*Measurement) int {
	apartDB := differenceDB(&m.Receptions[0], &m.Receptions[1], m.Pass.Water)
	first := backgroundChangeDB(&m.Receptions[0], others)
	second := backgroundChangeDB(&m.Receptions[1], others)
	explainsDisagreement := math.Abs(first-second-apartDB) < math.Abs(apartDB)/2
	switch {
	case explainsDisagreement && math.Abs(second) < math.Abs(first)/2:
		return 0
	case explainsDisagreement && math.Abs(first) < math.Abs(second)/2:
		return 1
	}
	return -1
}

// backgroundChangeDB returns how far a reception's quietest sound lies above that of the same hydrophone
// in the passes during which it agreed with its fellows, as a median over passes and bands. It may be NaN.
func backgroundChangeDB(r *Reception, others []*Measurement) float64 {
	var changes []float64
	for _, other := range others {
		if len(other.Receptions) < 2 || slices.Contains(other.Reasons, HydrophonesDisagree) {
			continue
		}
		for i := range other.Receptions {
			past := &other.Receptions[i]
			if past.Hydrophone.ID != r.Hydrophone.ID {
				continue
			}
			for b, level := range r.Background {
				if change := level - past.Background[b]; change.Known() {
					changes = append(changes, float64(change))
				}
			}
		}
	}
	if len(changes) == 0 {
		return math.NaN()
	}
	return median(changes)
}
