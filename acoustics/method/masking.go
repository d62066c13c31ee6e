package method

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/internal/screen"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// dropoutCompensation gives the frames of some recordings with the power that dropouts took restored.
type dropoutCompensation struct{ Recordings }

func (d dropoutCompensation) Frames(hydrophone string, during transit.Interval) ([]spectrum.Frame, error) {
	frames, err := d.Recordings.Frames(hydrophone, during)
	return screen.CompensateDropouts(frames), err
}

// regularFrames returns a copy of the view's frames during an interval, with a silent frame for each missing one.
func (v *View) regularFrames(sound Recordings, during transit.Interval) ([]spectrum.Frame, error) {
	frames, err := sound.Frames(v.Hydrophone.ID, v.Hydrophone.whileDeployed(during))
	return screen.Regular(frames, during), err
}

// otherSound is what screening found in one band of one reception.
type otherSound struct {
	// fraction is the part of the power above the background that is not the ship's.
	fraction float64
	// cause is the largest contribution to fraction.
	cause Cause
	// largest is that contribution.
	largest float64
	// repaired says what was taken out of the frames or restored to them, if anything.
	repaired Cause
}

func (o *otherSound) add(fraction float64, cause Cause) {
	o.fraction = min(1, o.fraction+fraction)
	if fraction > o.largest {
		o.largest = fraction
		o.cause = cause
	}
}

// addOther adds one kind of other sound to every band.
func (r *Reception) addOther(fractions screen.Fractions, cause Cause) {
	for b, fraction := range fractions {
		r.other[b].add(fraction, cause)
	}
}

func (r *Reception) addDisturbance(during transit.Interval, bands screen.BandSet, cause Cause) {
	if bands != 0 {
		lowest, highest := bands.Range()
		r.Disturbances = append(r.Disturbances, Disturbance{during, lowest, highest, cause})
	}
}

// addMasking adds one kind of other sound, and a disturbance for each run of bands that it masks.
func (r *Reception) addMasking(fractions screen.Fractions, cause Cause, times ...transit.Interval) {
	r.addOther(fractions, cause)
	recorded := r.recordedBands()
	var run screen.BandSet
	for b := range acoustics.Bands + 1 {
		if recorded.Has(b) && fractions[b] > screen.MaxOtherFraction {
			run |= 1 << b
			continue
		}
		for _, during := range times {
			r.addDisturbance(during, run, cause)
		}
		run = 0
	}
}

// noteDropouts records the dropouts in the data window, for which the frames are already compensated.
func (r *Reception) noteDropouts(frames []spectrum.Frame) {
	window := r.DataWindow()
	var affected []transit.Interval
	for i := range frames {
		if frames[i].Dropout > 0 && window.Contains(frames[i].Centre) {
			affected = append(affected, frameTime(&frames[i]))
		}
	}
	if len(affected) == 0 {
		return
	}
	r.addOther(screen.DropoutLeakage(frames, window), CauseDropouts)
	for b := range acoustics.Bands {
		r.other[b].repaired = cmp.Or(r.other[b].repaired, CauseDropouts)
	}
	for _, during := range transit.Union(affected) {
		r.addDisturbance(during, r.recordedBands(), CauseDropouts)
	}
}

// removeTransients takes short sounds out of the frames, and records those in the data window.
// A band with too many of them stays as it is, and counts as masked.
func (r *Reception) removeTransients(frames []spectrum.Frame) {
	window := r.DataWindow()
	replaced := screen.RemoveTransients(frames, window, r.timeScale)
	var run screen.BandSet
	var during transit.Interval
	for i, bands := range replaced.Frames {
		if bands != 0 && window.Overlaps(frameTime(&frames[i])) {
			if run == 0 {
				during = frameTime(&frames[i])
			}
			run |= bands
			during = during.Hull(frameTime(&frames[i]))
			continue
		}
		r.addDisturbance(during, run, CauseTransients)
		run = 0
	}
	r.addDisturbance(during, run, CauseTransients)
	for b := range acoustics.Bands {
		if replaced.Cleaned.Has(b) {
			r.other[b].repaired = CauseTransients
		}
		if replaced.Swamped.Has(b) {
			r.other[b].add(1, CauseTransients)
		}
	}
}

// frameTime returns the half second for which a frame stands.
func frameTime(frame *spectrum.Frame) transit.Interval {
	return transit.Interval{Start: frame.Centre, End: frame.Centre}.Widen(spectrum.FrameStep / 2)
}

// otherSoundIn combines one band of all receptions. Each counts by its power, as it does in the level.
func otherSoundIn(receptions []Reception, b acoustics.Band) otherSound {
	var combined otherSound
	weights := make([]float64, len(receptions))
	for i := range receptions {
		if level := acoustics.PowerMean(receptions[i].windowLevels(b, OK)); level.Known() {
			weights[i] = float64(level.Power())
		}
	}
	total := floats.Sum(weights)
	for i := range receptions {
		other := receptions[i].other[b]
		if weights[i] > 0 {
			combined.add(other.fraction*weights[i]/total, other.cause)
			combined.repaired = cmp.Or(combined.repaired, other.repaired)
		}
	}
	return combined
}
