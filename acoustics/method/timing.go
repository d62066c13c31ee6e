package method

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/internal/screen"
	"github.com/passby/passby/acoustics/transit"
)

// timing says whether the sound shows a pass when AIS does.
type timing int

const (
	// timingUntested is for a pass around which too little was recorded.
	timingUntested timing = iota
	onTime
	// offTime is for a pass that is heard at another time.
	offTime
	// unheard is for a pass that is not heard at all.
	unheard
)

// timingReach is how far from the AIS time a pass is sought if it is not heard then.
const timingReach = 10 * time.Minute

// flankScales is how many time scales from its CPA a pass may still seem to rise.
const flankScales = 5

// checksTiming reports whether a pass must be heard on time. That needs the search for the acoustic CPA.
func (m *Method) checksTiming() bool { return m.runs(CheckTiming) && m.CPA.SearchS > 0 }

// acousticCPA is when one hydrophone hears a pass.
type acousticCPA struct {
	// offsetS is how long the acoustic CPA comes after the AIS CPA, or NaN.
	offsetS float64
	timing  timing
}

// findAcousticCPAs returns the acoustic CPA of each view, since hydrophones may have clocks
// of their own. It also returns that of the pass, which is the best of them, or the nearest of the best.
func (m *Method) findAcousticCPAs(p *Pass, sound Recordings) (views []acousticCPA, pass acousticCPA, err error) {
	rank := func(cpa acousticCPA) int {
		return slices.Index([]timing{onTime, offTime, unheard, timingUntested}, cpa.timing)
	}
	isUnknown := func(cpa acousticCPA) int {
		if math.IsNaN(cpa.offsetS) {
			return 1
		}
		return 0
	}
	best := 0
	for i := range p.Views {
		cpa := acousticCPA{offsetS: math.NaN()}
		if m.CPA.SearchS > 0 {
			cpa.offsetS, cpa.timing, err = m.searchView(p, &p.Views[i], sound)
			if err != nil {
				return nil, cpa, err
			}
		}
		views = append(views, cpa)
		order := cmp.Or(
			cmp.Compare(rank(cpa), rank(views[best])),
			cmp.Compare(isUnknown(cpa), isUnknown(views[best])),
			cmp.Compare(p.Views[i].CPA.RangeM, p.Views[best].CPA.RangeM),
		)
		if order < 0 {
			best = i
		}
	}
	if len(views) == 0 {
		return nil, acousticCPA{offsetS: math.NaN()}, nil
	}
	return views, views[best], nil
}

// searchView looks for the pass in one hydrophone's sound.
func (m *Method) searchView(p *Pass, v *View, sound Recordings) (offsetS float64, result timing, err error) {
	near, err := v.symmetry(sound, v.maxOffset)
	if err != nil {
		return math.NaN(), timingUntested, err
	}
	if offsetS, ok := p.ownPeak(v, near, v.maxOffset); ok {
		return offsetS, m.judgeOffset(p, v, offsetS), nil
	}
	expected := near.At(v.arrival)
	if !expected.Tested {
		return math.NaN(), timingUntested, nil
	}
	if m.checksTiming() {
		// A sound that rises without being symmetric may be the flank of a pass a little further away.
		reach := timingReach
		if expected.Rises {
			reach = v.scales(flankScales)
		}
		far, err := v.symmetry(sound, reach)
		if err != nil {
			return math.NaN(), timingUntested, err
		}
		if offsetS, ok := p.ownPeak(v, far, reach); ok {
			return offsetS, m.judgeOffset(p, v, offsetS), nil
		}
	}
	if expected.Rises {
		return math.NaN(), onTime, nil
	}
	return math.NaN(), unheard, nil
}

// judgeOffset says whether the data window can be trusted to hold the ship's closest approach.
func (m *Method) judgeOffset(p *Pass, v *View, offsetS float64) timing {
	if m.shiftsWindows(offsetS) || math.Abs(offsetS) <= p.toleranceS(v) {
		return onTime
	}
	return offTime
}

// shiftsWindows reports whether the method centres its windows on an acoustic CPA at some offset.
func (m *Method) shiftsWindows(offsetS float64) bool {
	return m.CPA.From == cpaFromSound && math.Abs(offsetS) <= m.CPA.SearchS
}

// toleranceS returns the largest acoustic offset of a pass that is on time. Under spherical spreading, an offset
// of 0.3 time scales lowers a level by 0.3 dB. The sound may also
// come from another part of the ship than its reference point.
func (p *Pass) toleranceS(v *View) float64 {
	const scales = 0.3
	lengths := 0.25
	if !p.Vessel.Antenna.Known() {
		lengths = 0.75
	}
	lengthM := p.Class.Typical(p.Vessel.LengthM).LengthM
	return scales*v.timeScale.Seconds() + lengths*lengthM/(p.SpeedKn*transit.Knot)
}

// searchSpan returns the sound that is needed to test every time within maxOffset of the AIS CPA.
func (v *View) searchSpan(maxOffset time.Duration) transit.Interval {
	return v.aroundArrival(maxOffset + v.scales(screen.SymmetryReach+0.5) + minTimeScale)
}

func (v *View) symmetry(sound Recordings, maxOffset time.Duration) (*screen.Symmetry, error) {
	frames, err := v.regularFrames(sound, v.searchSpan(maxOffset))
	if err != nil {
		return nil, err
	}
	return screen.NewSymmetry(frames, v.timeScale), nil
}

// ownPeak returns the offset of the best axis of symmetry that is not another vessel's closest approach.
func (p *Pass) ownPeak(v *View, symmetry *screen.Symmetry, maxOffset time.Duration) (offsetS float64, found bool) {
	for _, axis := range symmetry.Peaks(v.aroundArrival(maxOffset)) {
		offset := axis.Time.Sub(v.arrival)
		if !p.isNeighboursPeak(v, axis.Time, min(offset.Abs(), v.timeScale)) {
			return offset.Seconds(), true
		}
	}
	return math.NaN(), false
}
