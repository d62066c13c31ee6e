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
func (m *Method) Reconcile(measurements []*Measurement) error {
	settled := map[*Measurement]int{}
	for i, result := range measurements {
		if m.checksTiming() {
			result.checkClock(measurements[:i], measurements[i+1:])
		}
		if slices.Contains(result.Reasons, HydrophonesDisagree) {
			settled[result] = result.changedHydrophone(measurements)
		}
	}
	for result, changed := range settled {
		if changed < 0 {
			continue
		}
		result.exclude(changed)
		remove(&result.Reasons, HydrophonesDisagree)
		if err := m.At(result.Pass.Water.DepthM).combine(result); err != nil {
			return err
		}
	}
	return nil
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
	if m.timing == unheard && inFavour > against {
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
