// Package method measures the noise that passing ships radiate.
//
// A [Method] is data, and one engine runs them all. [Method.Passes] finds the
// passes in a station's tracks and says what the tracks alone can say of them.
// [Method.Measure] joins one pass with the sound. Nothing is dropped on the
// way: a pass that cannot be used keeps its [Reason]s, and one that strays from
// the procedure its [Deviation]s.
package method

import (
	"github.com/passby/passby/acoustics"
)

// Method is a procedure for measuring radiated noise. The JSON names of its
// fields are the keys of a method file.
type Method struct {
	Name string `json:"name"`
	// ReferencePoint is the share of the ship's length by which the point that
	// distances are measured from lies forward of the stern.
	ReferencePoint float64 `json:"reference_point" range:"0 1"`
	// SourceDepth is the depth of the source as a share of the draught.
	SourceDepth float64 `json:"source_depth" range:"0.05 1.5"`
	// LowestHz and HighestHz name the first and the last band.
	LowestHz   float64        `json:"lowest_hz" range:"10 100000"`
	HighestHz  float64        `json:"highest_hz" range:"10 100000"`
	Window     WindowRule     `json:"window"`
	Background BackgroundRule `json:"background"`
	Screening  Screening      `json:"screening"`
	Conditions Conditions     `json:"conditions"`
}

// WindowRule says which part of a pass is measured.
type WindowRule struct {
	// AngleDeg is the angle, seen from above the hydrophone, from CPA to each end of the data window.
	AngleDeg float64 `json:"angle_deg" range:"1 80"`
	// Count is the number of SPL windows into which the data window is divided.
	Count int `json:"count" range:"1 100"`
}

// BackgroundRule says how background noise is found and removed.
type BackgroundRule struct {
	// DurationS is the length of the quietest stretch that is sought on each side of the pass.
	DurationS float64 `json:"duration_s" range:"1 900"`
	// WithinS is how far from the data window it is sought.
	WithinS float64 `json:"within_s" range:"0 2400"`
	// ClearanceM is the distance within which no vessel may then be under way.
	ClearanceM float64 `json:"clearance_m" range:"0 8000"`
	// RejectBelowDB is the least rise above the background at which a window counts.
	RejectBelowDB acoustics.Level `json:"reject_below_db" range:"0.1 30"`
}

// Screening says what counts as a pass, and which passes are usable.
type Screening struct {
	// MaxRangeM and MinSpeedKn bound range and speed at CPA.
	MaxRangeM  float64 `json:"max_range_m" range:"10 3000"`
	MinSpeedKn float64 `json:"min_speed_kn" range:"0.5 60"`
	// UnderWayKn is the speed from which another vessel counts as a source of noise.
	UnderWayKn float64 `json:"under_way_kn" range:"0 60"`
	// OtherVesselRatio is how many times the range at CPA other vessels must keep away.
	OtherVesselRatio float64 `json:"other_vessel_ratio" range:"0 100"`
	MaxAISGapS       float64 `json:"max_ais_gap_s" range:"1 1800"`
	MaxSpeedChangeKn float64 `json:"max_speed_change_kn" range:"0 100"`
	MaxTurnDeg       float64 `json:"max_turn_deg" range:"0 360"`
	// MinRecorded is the share of a data window or a background that must have been recorded.
	MinRecorded float64 `json:"min_recorded" range:"0.1 1"`
}

// Echo returns the procedure that JASCO recommended to the Vancouver Fraser
// Port Authority's ECHO Program (JASCO document 03129, version 2.0, 2023).
// Its screening and its search for background are passby's own.
func Echo() Method {
	return Method{
		Name:           "echo",
		ReferencePoint: 0.25,
		SourceDepth:    0.7,
		LowestHz:       10,
		HighestHz:      50000,
		Window:         WindowRule{AngleDeg: 30, Count: 5},
		Background:     BackgroundRule{DurationS: 60, WithinS: 1800, ClearanceM: 2000, RejectBelowDB: 3},
		Screening: Screening{
			MaxRangeM: 1000, MinSpeedKn: 3, UnderWayKn: 1, OtherVesselRatio: 6,
			MaxAISGapS: 180, MaxSpeedChangeKn: 3, MaxTurnDeg: 10, MinRecorded: 0.9,
		},
		Conditions: Conditions{
			MinDepthM: 35, MaxWindMPS: 9, MaxHydrophones: 3, CalibrationMonths: 24,
			MinCPAM: 100, MinCPALengths: 0.5, MaxCPAM: 500, MaxCPADepths: 8, AngleToleranceDeg: 5,
		},
	}
}

// bands returns the first and the last band.
func (m *Method) bands() (first, last acoustics.Band) {
	first, _ = acoustics.BandAt(m.LowestHz)
	last, _ = acoustics.BandAt(m.HighestHz)
	return first, last
}
