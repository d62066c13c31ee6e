package method

import (
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// Reconcile settles what one pass cannot tell by itself, with the help of the other passes of the same day.
// The measurements come from [Method.Measure], in order of time, and are changed in place.
//
//   - A pass that was not heard is either a quiet ship or a sign of a wrong clock. If the passes around it
//     were heard on time, the ship was quiet. The pass then loses [NotHeard], and keeps its upper limits.
//   - If nearly all passes around it were not, a pass that seems on time has met another ship's sound
//     by chance. It gets [CPAOffset].
//   - Of two hydrophones that disagree, the one that differs from its own past is left out.
//     If it is the majority of the hydrophones that differs from its past, the pass is rejected.
func (m *Method) Reconcile(measurements []*Measurement) error {
	// The passes are judged by each other as Measure left them, so that their order does not matter.
	original := make([]*Measurement, len(measurements))
	for i, result := range measurements {
		original[i] = new(*result)
	}
	for i, result := range measurements {
		if m.checksTiming() {
			result.checkClock(original[:i], original[i+1:])
		}
		if m.runs(CheckHydrophones) && result.checkPast(original) {
			if err := m.At(result.Pass.Water.DepthM).combine(result); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkPast judges hydrophones that disagree by their own past. It reports whether it has left one out.
func (m *Measurement) checkPast(all []*Measurement) bool {
	for i := range m.Excluded {
		addIf(&m.Reasons, HydrophonesDisagree, m.hasChanged(&m.Receptions[0], &m.Excluded[i], all))
	}
	if len(m.Excluded) > 0 || len(m.Receptions) != 2 || !slices.Contains(m.Reasons, HydrophonesDisagree) {
		return false
	}
	for i, suspect := range m.Receptions {
		if m.hasChanged(&suspect, &m.Receptions[1-i], all) {
			m.excludeIf(func(r *Reception) bool { return r.Hydrophone.ID == suspect.Hydrophone.ID })
			remove(&m.Reasons, HydrophonesDisagree)
			return true
		}
	}
	return false
}

// wentDeaf reports whether every hydrophone's background is far below that of the passes that were heard.
// A ship that is not heard then says nothing of the ship.
func (m *Measurement) wentDeaf(others []*Measurement) bool {
	const minDropDB = 20 // a lull in the traffic can lower it by nearly as much
	heard := slices.DeleteFunc(others, func(other *Measurement) bool { return other.timing != onTime })
	return !slices.ContainsFunc(m.Receptions, func(r Reception) bool {
		return !(backgroundChangeDB(&r, heard) < -minDropDB)
	})
}

// checkClock judges a pass by the timing of the nearest passes before and after it.
func (m *Measurement) checkClock(before, after []*Measurement) {
	const (
		perSide = 4
		// A pass that is on time is doubted only if at least this many witnesses, and three in four, are not.
		minAgainst = 4
	)
	earlier := clockWitnesses(before)
	later := clockWitnesses(after)
	var inFavour, against int
	for _, witness := range slices.Concat(earlier[max(0, len(earlier)-perSide):], later[:min(perSide, len(later))]) {
		if witness.timing == onTime {
			inFavour++
		} else {
			against++
		}
	}
	if m.timing == unheard && inFavour > against && !m.wentDeaf(slices.Concat(before, after)) {
		remove(&m.Reasons, NotHeard)
	}
	if m.timing != unheard && against >= minAgainst && against >= 3*inFavour {
		add(&m.Reasons, CPAOffset)
	}
}

// clockWitnesses returns the passes that say something about the clock.
// One that was not heard does so only if a typical ship of its kind would have been.
func clockWitnesses(measurements []*Measurement) []*Measurement {
	var witnesses []*Measurement
	for _, m := range measurements {
		if m.timing == onTime || m.timing == offTime || m.timing == unheard && m.shouldBeHeard() {
			witnesses = append(witnesses, m)
		}
	}
	return witnesses
}

// shouldBeHeard reports whether the predicted level at CPA is far above the received level in several bands.
func (m *Measurement) shouldBeHeard() bool {
	const (
		marginDB = 12 // twice the standard deviation of the prediction
		minBands = 3
	)
	for i := range m.Receptions {
		r := &m.Receptions[i]
		var bands int
		for b, power := range m.Pass.received(&r.View, propagation.SeabedCriticalAngle{}, r.CPA.Time) {
			if acoustics.Power(power).Level() > r.Terms[len(r.Terms)/2][b].SPL+marginDB {
				bands++
			}
		}
		if bands >= minBands {
			return true
		}
	}
	return false
}
