package method

import "slices"

// Reason says why a pass cannot be used.
type Reason string

// The reasons.
const (
	AISGap          Reason = "ais_gap"
	AudioGap        Reason = "audio_gap"
	Clipping        Reason = "clipping"
	CoarsePosition  Reason = "coarse_position"
	NoAudio         Reason = "no_audio"
	NoBackground    Reason = "no_background"
	OtherVessel     Reason = "other_vessel"
	SpeedChange     Reason = "speed_change"
	TrackIncomplete Reason = "track_incomplete"
	Turn            Reason = "turn"
)

// Deviation says where a site or a run departs from the procedure.
// A pass with deviations is still accepted.
type Deviation string

// The deviations.
const (
	Angles            Deviation = "angles"
	AntennaUnknown    Deviation = "antenna_unknown"
	Bandwidth         Deviation = "bandwidth"
	CalibrationAge    Deviation = "calibration_age"
	CPATooClose       Deviation = "cpa_too_close"
	CPATooFar         Deviation = "cpa_too_far"
	DraughtAssumed    Deviation = "draught_assumed"
	HydrophoneCount   Deviation = "hydrophone_count"
	HydrophoneMissing Deviation = "hydrophone_missing"
	ShallowWaterDrag  Deviation = "shallow_water_drag"
	WaterDepth        Deviation = "water_depth"
	Wind              Deviation = "wind"
)

// note adds finding to a sorted set if it applies.
func note[T ~string](set *[]T, finding T, applies bool) {
	if i, found := slices.BinarySearch(*set, finding); applies && !found {
		*set = slices.Insert(slices.Clip(*set), i, finding)
	}
}
