// Package method measures the noise that passing ships radiate.
//
// A [Method] is data, and one engine runs them all. [Method.Passes] finds the
// passes in a station's tracks and says what the tracks alone can say of them.
// [Method.Measure] joins one pass with the sound. Nothing is dropped on the
// way: a pass that cannot be used keeps its [Reason]s, and one that strays from
// the procedure its [Deviation]s.
package method

import (
	"cmp"
	"reflect"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// Method is a procedure for measuring radiated noise. The JSON names of its
// fields are the keys of a method file. Start from one of [All].
type Method struct {
	Name string `json:"name"`
	// Source is the document that lays the procedure down. Secondary is set if
	// it is known only through another, and Assumptions fill what that leaves open.
	Source      string   `json:"source"`
	Secondary   bool     `json:"secondary"`
	Assumptions []string `json:"assumptions"`

	Metric   Quantity `json:"metric" range:"rnl source_level equivalent_rnl"`
	PerHertz bool     `json:"per_hertz"`
	// Propagation is [ByDistance], [ByGeometry], or the name of a propagation model.
	Propagation string      `json:"propagation"`
	Model       ModelRule   `json:"model"`
	Distance    DistanceLaw `json:"distance"`
	Absorption  string      `json:"absorption" range:"none ainslie francois-garrison"`
	Seabed      SeabedRule  `json:"seabed_adjustment"`

	// ReferencePoint is the share of the ship's length by which the point that
	// distances are measured from lies forward of the stern. ReferenceDepth is
	// its depth, for the distance law, and SourceDepth that of the source, both
	// as shares of the draught.
	ReferencePoint float64 `json:"reference_point" range:"0 1"`
	ReferenceDepth float64 `json:"reference_depth" range:"0 1"`
	SourceDepth    float64 `json:"source_depth" range:"0.05 1.5"`
	// LowestHz and HighestHz name the first and the last band.
	LowestHz  float64 `json:"lowest_hz" range:"10 100000"`
	HighestHz float64 `json:"highest_hz" range:"10 100000"`
	// UncertaintyDB has no value, one for all bands, or three: up to 100 Hz, up to 16 kHz, and above.
	UncertaintyDB []acoustics.Level `json:"uncertainty_db" range:"0 20"`

	CPA        CPARule        `json:"cpa"`
	Window     WindowRule     `json:"window"`
	Background BackgroundRule `json:"background"`
	Screening  Screening      `json:"screening"`
	Conditions Conditions     `json:"conditions"`
	Trial      Trial          `json:"trial"`
	Shallow    Shallow        `json:"shallow"`
}

// The kinds of propagation that are no single model.
const (
	// ByDistance is the method's distance law, which gives an RNL.
	ByDistance = "distance"
	// ByGeometry is formula 3 of ISO 17208-2 where the hydrophones lie at its
	// angles, and formula A.8 for each hydrophone elsewhere.
	ByGeometry = "iso17208-2"
)

// ModelRule holds the settings of the models images, wavenumber, hybrid and table.
type ModelRule struct {
	// DepthSpread is the standard deviation of the source's depth, as a share of it.
	DepthSpread float64 `json:"depth_spread" range:"0 0.5"`
	// RoughSurface lets the wind scatter images' reflections. WindMPS holds where it was not observed.
	RoughSurface bool    `json:"rough_surface"`
	WindMPS      float64 `json:"wind_mps" range:"0 40"`
	// CrossoverHz is the band in which hybrid is half the full wave and half images.
	CrossoverHz float64 `json:"crossover_hz" range:"16 800"`
	// Table is read from the file that a method file names here.
	Table propagation.Table `json:"table,omitzero"`
}

// DistanceLaw is Factor × lg r, or ShallowFactor × lg r in water under some depth.
type DistanceLaw struct {
	Factor        float64 `json:"factor" range:"10 20"`
	ShallowFactor float64 `json:"shallow_factor" range:"10 20"`
	ShallowUnderM float64 `json:"shallow_under_m" range:"0 11000"`
}

// SeabedRule takes DB off an RNL for the seabed's reflection, at hydrophones
// within some height of it, or at all if WithinM is 0.
type SeabedRule struct {
	DB      acoustics.Level `json:"db" range:"0 10"`
	WithinM float64         `json:"within_m" range:"0 11000"`
}

// WindowRule says which part of a pass is measured. The data window is the
// longest that AngleDeg, LengthM and ShipLengths give.
type WindowRule struct {
	// AngleDeg is the angle, seen from above the hydrophone, from CPA to each end.
	AngleDeg    float64 `json:"angle_deg" range:"0 80"`
	LengthM     float64 `json:"length_m" range:"0 4000"`
	ShipLengths float64 `json:"ship_lengths" range:"0 10"`
	// SlowShipLengths replaces ShipLengths at up to SlowKn.
	SlowShipLengths float64 `json:"slow_ship_lengths" range:"0 10"`
	SlowKn          float64 `json:"slow_kn" range:"0 60"`
	// Count is the number of SPL windows into which the data window is divided.
	Count int `json:"count" range:"1 100"`
	// StepDeg, if set, makes Count whole data windows instead, whose centres are that angle apart.
	StepDeg float64 `json:"step_deg" range:"0 45"`
	// Mean says how a hydrophone's windows are averaged. Hydrophones are always averaged in power.
	Mean string `json:"mean" range:"power level"`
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
	// CorrectUpToDB, if set, is the greatest rise at which the background is subtracted.
	CorrectUpToDB acoustics.Level `json:"correct_up_to_db" range:"0 100"`
	// Rejected is the status of a band in which over half of the windows are
	// rejected. With upper_limit, fewer rejected ones are left out. With invalid,
	// they make the band an upper limit, since the procedure averages them all.
	Rejected Status `json:"rejected" range:"upper_limit invalid"`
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

// Trial is what a procedure asks of a ship's runs, whose levels are averaged in decibels.
type Trial struct {
	Runs        int `json:"runs" range:"1 100"`
	RunsPerSide int `json:"runs_per_side" range:"0 50"`
	// SpeedSpreadKn is how far the speeds of the runs may differ.
	SpeedSpreadKn float64 `json:"speed_spread_kn" range:"0 60"`
	// The ship holds its course for the longer of SteadyM and SteadyWindows data windows, from COMEX to FINEX.
	SteadyM       float64 `json:"steady_m" range:"0 10000"`
	SteadyWindows float64 `json:"steady_windows" range:"0 20"`
}

// Shallow holds the settings that replace a method's own in water under some
// depth. One that is zero replaces nothing.
type Shallow struct {
	UnderM        float64           `json:"under_m" range:"0 11000"`
	Propagation   string            `json:"propagation"`
	Seabed        SeabedRule        `json:"seabed_adjustment,omitzero"`
	UncertaintyDB []acoustics.Level `json:"uncertainty_db" range:"0 20"`
	Window        WindowRule        `json:"window,omitzero"`
	Conditions    Conditions        `json:"conditions,omitzero"`
	Trial         Trial             `json:"trial,omitzero"`
}

// At returns the method as it holds in water of some depth.
func (m *Method) At(depthM float64) *Method {
	if depthM >= m.Shallow.UnderM {
		return m
	}
	at, s := *m, m.Shallow
	at.Propagation, at.Seabed, at.Window, at.Trial = cmp.Or(s.Propagation, m.Propagation), cmp.Or(s.Seabed, m.Seabed), cmp.Or(s.Window, m.Window), cmp.Or(s.Trial, m.Trial)
	if s.UncertaintyDB != nil {
		at.UncertaintyDB = s.UncertaintyDB
	}
	if !reflect.ValueOf(s.Conditions).IsZero() {
		at.Conditions = s.Conditions
	}
	at.Shallow = Shallow{}
	return &at
}

// bands returns the first and the last band.
func (m *Method) bands() (first, last acoustics.Band) {
	first, _ = acoustics.BandAt(m.LowestHz)
	last, _ = acoustics.BandAt(m.HighestHz)
	return first, last
}
