package method

import (
	"math"
	"math/bits"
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

// minCompared is how many bands a hydrophone must hear the ship in to have a say.
const minCompared = 3

// hearsShip reports whether a reception has enough bands that stand clear of all other sound.
func (r *Reception) hearsShip(water propagation.Water) bool {
	_, audible := r.sourceEstimate(water)
	return bits.OnesCount64(uint64(audible)) >= minCompared
}

// differenceDB returns by how much reception a exceeds reception b, as a median over bands, or 0 if that is not
// known. A band that only one of them hears gives a bound, which counts if it shows that the other should have.
// A fault in only three octaves counts too, less a margin for the interference that differs between hydrophones.
func differenceDB(a, b *Reception, water propagation.Water) float64 {
	const (
		partBands    = 9
		partMarginDB = 3
	)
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
	if len(differences) < minCompared {
		return 0
	}
	largest := median(slices.Clone(differences))
	for first := 0; first+partBands <= len(differences); first++ {
		part := median(slices.Clone(differences[first : first+partBands]))
		if size := math.Abs(part) - partMarginDB; size > math.Abs(largest) {
			largest = math.Copysign(size, part)
		}
	}
	return largest
}

// median sorts values, and returns their median.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// compareHydrophones leaves out the hydrophones that miss a ship which another one hears, and those that
// disagree with the majority. If those that hear the ship disagree without a majority, it rejects the pass.
func (m *Measurement) compareHydrophones() {
	water := m.Pass.Water
	voters := slices.DeleteFunc(slices.Clone(m.Receptions), func(r Reception) bool { return !r.hearsShip(water) })
	limitDB := float64(maxDisagreementDB)
	if len(voters) == 2 {
		limitDB = maxPairDisagreementDB
	}
	agree := func(a, b *Reception) bool { return math.Abs(differenceDB(a, b, water)) <= limitDB }

	// The reference is the hydrophone with which most agree.
	var reference *Reception
	var votes int
	for i := range voters {
		var agreeing int
		for k := range voters {
			if agree(&voters[i], &voters[k]) {
				agreeing++
			}
		}
		if agreeing > votes {
			reference, votes = &voters[i], agreeing
		}
	}
	if reference == nil {
		return
	}
	if 2*votes <= len(voters) {
		add(&m.Reasons, HydrophonesDisagree)
		m.excludeIf(func(r *Reception) bool { return !r.hearsShip(water) && !agree(reference, r) })
		return
	}
	m.excludeIf(func(r *Reception) bool { return !agree(reference, r) })
}

// excludeIf moves some receptions from those that count to those that are left out.
func (m *Measurement) excludeIf(faulty func(*Reception) bool) {
	var kept []Reception
	for _, r := range m.Receptions {
		if !faulty(&r) {
			kept = append(kept, r)
			continue
		}
		r.Disturbances = nil
		r.addDisturbance(r.DataWindow(), r.recordedBands(), CauseHydrophone)
		m.Excluded = append(m.Excluded, r)
	}
	m.Receptions = kept
}

// hasChanged reports whether the disagreement between two receptions comes from the first. It does if
// the first one's background has moved by about as much against the other passes, and the second one's has not.
func (m *Measurement) hasChanged(suspect, fellow *Reception, all []*Measurement) bool {
	agreed := slices.DeleteFunc(slices.Clone(all), func(other *Measurement) bool {
		return len(other.Receptions) < 2 || len(other.Excluded) > 0 ||
			slices.Contains(other.Reasons, HydrophonesDisagree)
	})
	apartDB := differenceDB(suspect, fellow, m.Pass.Water)
	suspectDB := backgroundChangeDB(suspect, agreed)
	fellowDB := backgroundChangeDB(fellow, agreed)
	return math.Abs(suspectDB-fellowDB-apartDB) < math.Abs(apartDB)/2 && math.Abs(fellowDB) < math.Abs(suspectDB)/2
}

// backgroundChangeDB returns how far a reception's background lies above that of the same
// hydrophone in some other passes, as a median over passes and bands. It may be NaN.
func backgroundChangeDB(r *Reception, others []*Measurement) float64 {
	var changes []float64
	for _, other := range others {
		for i := range other.Receptions {
			past := &other.Receptions[i]
			if past.Hydrophone.ID != r.Hydrophone.ID || len(past.backgroundLevels) == 0 {
				continue
			}
			for b, level := range r.Background {
				if change := level - past.backgroundLevels[0][b]; change.Known() {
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
