package method

import (
	"cmp"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Check is a part of the screening of a pass's sound. Every check runs unless [Method.SkipChecks] names it.
type Check string

// The checks.
const (
	// AllChecks stands for every check.
	AllChecks Check = "all"
	// CheckBackground lowers a background that is louder than the sound around the pass.
	CheckBackground Check = "background"
	// CheckDropouts makes up for the power that runs of zeros took from the recording.
	CheckDropouts Check = "dropouts"
	// CheckHydrophones leaves out a hydrophone that disagrees with the others.
	CheckHydrophones Check = "hydrophones"
	// CheckMasking finds the bands that steady noise or a source without AIS masks.
	CheckMasking Check = "masking"
	// CheckNeighbours judges other vessels by the power that they add, and not by their range.
	CheckNeighbours Check = "neighbours"
	// CheckRails counts a rail below full scale as clipping.
	CheckRails Check = "rails"
	// CheckTiming rejects a pass that is not heard when AIS says that it took place.
	CheckTiming Check = "timing"
	// CheckTransients leaves out the frames that hold short sounds, such as calls and knocks.
	CheckTransients Check = "transients"
)

var checks = []Check{
	AllChecks, CheckBackground, CheckDropouts, CheckHydrophones,
	CheckMasking, CheckNeighbours, CheckRails, CheckTiming, CheckTransients,
}

func (m *Method) runs(check Check) bool {
	return !slices.Contains(m.SkipChecks, check) && !slices.Contains(m.SkipChecks, AllChecks)
}

// Cause says why a band's status is not ok, or what was taken out of a band whose status is.
type Cause string

// The causes. [Cause.Describe] explains each one.
const (
	CauseBackground   Cause = "background"
	CauseDropouts     Cause = "dropouts"
	CauseHydrophone   Cause = "hydrophone_disagrees"
	CauseNotHeard     Cause = "not_heard"
	CauseOtherVessel  Cause = "other_vessel"
	CauseOutsideModel Cause = "outside_model"
	CauseSteadyNoise  Cause = "steady_noise"
	CauseTransients   Cause = "transients"
	CauseUnexplained  Cause = "unexplained_sound"
)

var causeDescriptions = map[Cause]string{
	CauseBackground:   "The ship was not shown to stand clear of the background.",
	CauseDropouts:     "The recording has runs of zeros.",
	CauseHydrophone:   "The hydrophone disagreed with the others.",
	CauseNotHeard:     "The sound did not rise as the ship passed.",
	CauseOtherVessel:  "Another vessel with AIS added to the sound.",
	CauseOutsideModel: "The propagation model or table does not reach the band.",
	CauseSteadyNoise:  "Steady noise, such as flow noise, was louder during the pass than in the background.",
	CauseTransients:   "There were short sounds, such as calls or knocks.",
	CauseUnexplained:  "A sound came and went that no vessel with AIS explains, such as a boat's.",
}

// Describe returns a sentence that explains the cause, or its name if the cause is not a known one.
func (c Cause) Describe() string { return cmp.Or(causeDescriptions[c], string(c)) }

// Disturbance is a part of one hydrophone's spectrogram that screening left out, corrected or found masked.
type Disturbance struct {
	During          transit.Interval
	Lowest, Highest acoustics.Band
	Cause           Cause
}
