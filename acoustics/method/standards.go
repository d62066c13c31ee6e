package method

import (
	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Sentences that several methods use in their assumptions.
const (
	engineRoomAssumption = "The reference point is a quarter length from the stern, " +
		"because AIS does not tell where the engine room is; set reference_point if it is known."
	isoFallbackPrefix = "Where SATURN's tables are silent, ISO 17208-1 holds: "
)

// justOver returns a depth 1 mm greater. It expresses "up to and including depthM" in a setting
// that means "shallower than", and "deeper than depthM" in a setting that means "at least".
func justOver(depthM float64) float64 { return depthM + 0.001 }

// Echo returns the procedure that JASCO recommended to the Vancouver Fraser Port Authority's
// ECHO Program. Its screening and its search for background periods are passby's own,
// and the other methods share them.
func Echo() Method {
	return Method{
		Name:           "echo",
		Source:         "JASCO for the Vancouver Fraser Port Authority, document 03129, version 2.0, 2023",
		Metric:         EquivalentRNL,
		Propagation:    "sca",
		Model:          ModelRule{CrossoverHz: 250},
		Distance:       DistanceLaw{Factor: 20, ShallowFactor: 20},
		Absorption:     absorptionAinslie,
		ReferencePoint: 0.25,
		SourceDepth:    0.7,
		LowestHz:       10,
		HighestHz:      50000,
		CPA:            CPARule{From: cpaFromAIS, SearchS: 60},
		Window:         WindowRule{AngleDeg: 30, Count: 5, Mean: meanOfPowers},
		Background: BackgroundRule{
			DurationS:     60,
			WithinS:       1800,
			ClearanceM:    2000,
			RejectBelowDB: 3,
			Rejected:      UpperLimit,
		},
		Screening: Screening{
			MaxRangeM:        1000,
			MinSpeedKn:       3,
			UnderWayKn:       1,
			OtherVesselRatio: usualVesselRatio,
			MaxAISGapS:       180,
			MaxSpeedChangeKn: 3,
			MaxTurnDeg:       10,
			MinRecorded:      0.9,
		},
		Conditions: Conditions{
			MinDepthM:         justOver(35),
			Drag:              dragLackenby,
			MaxWindMPS:        9,
			CalibrationMonths: 24,
			BandwidthHz:       50000,
			MinCPAM:           100,
			MinCPALengths:     0.5,
			MaxCPAM:           500,
			MaxCPADepths:      8,
			Hydrophones:       []int{1, 2, 3},
			Layout:            layoutJASCO,
			AngleToleranceDeg: 5,
		},
		Trial: Trial{Runs: 2, RunsPerSide: 1, SpeedSpreadKn: 1.5, SteadyWindows: 4},
	}
}

// iso1 returns ISO 17208-1. Most other methods start from it, so it supplies what their sources leave open.
func iso1() Method {
	m := Echo()
	m.Name = "iso17208-1"
	m.Source = "ISO 17208-1:2016"
	m.Secondary = true
	m.Metric = RNL
	m.Propagation = ByDistance
	m.Absorption = absorptionNone
	m.UncertaintyDB = []acoustics.Level{5, 3, 4}
	m.Window.Count = 1
	m.Background.CorrectUpToDB = 10
	m.Background.Rejected = Invalid
	m.Conditions = Conditions{
		MinDepthM:         150,
		MinDepthLengths:   1.5,
		Drag:              dragNone,
		MaxWindMPS:        20 * transit.Knot,
		MaxSpeedKn:        50,
		MaxDriftDeg:       5,
		CalibrationMonths: 12,
		BandwidthHz:       20000,
		MinCPAM:           100,
		MinCPALengths:     1,
		CPAUnder:          0.1,
		CPAOver:           0.25,
		Hydrophones:       []int{3},
		Layout:            layoutAngles,
		AnglesDeg:         []float64{45, 30, 15},
		AngleToleranceDeg: 5,
	}
	m.Trial.Runs = 4
	m.Trial.RunsPerSide = 2
	return m
}

// iso2 returns ISO 17208-2, which converts a measurement by ISO 17208-1 to a source level.
func iso2() Method {
	m := iso1()
	m.Name = "iso17208-2"
	m.Source = "ISO 17208-2:2019, without Annex B"
	m.Metric = SourceLevel
	m.Propagation = ByGeometry
	m.Assumptions = []string{
		"The measurement itself is that of ISO 17208-1, which is known second hand.",
		"Formula 3 is used where three hydrophones are within 5° of ISO's angles, " +
			"and formula A.8 for each hydrophone otherwise.",
		"The uncertainty is that of the RNL. Formula 3 adds up to 2 dB, and 4 dB where kd is near 13.",
	}
	return m
}

// iso3 returns ISO 17208-3, which measures the source level in shallow water.
func iso3() Method {
	m := Echo()
	m.Name = "iso17208-3"
	m.Source = "ISO 17208-3:2025, as the uwacan package describes it"
	m.Secondary = true
	m.Metric = SourceLevel
	m.Propagation = "ssci"
	m.Background = iso1().Background
	m.Trial = iso1().Trial
	m.Assumptions = []string{
		"The SSCI formulas, and that the standard adopts them, come from uwacan alone.",
		"The windows and the site conditions are those of echo. " +
			"The background rule and the runs are those of ISO 17208-1.",
	}
	return m
}

// ansiC returns grade C of ANSI/ASA S12.64, which uses a single hydrophone.
func ansiC() Method {
	m := iso1()
	m.Name = "ansi-c"
	m.Source = "ANSI/ASA S12.64-2009 (R2019), grade C"
	m.LowestHz = 50
	m.HighestHz = 10000
	m.UncertaintyDB = nil
	m.Conditions.MinDepthM = 75
	m.Conditions.MinDepthLengths = 1
	m.Conditions.BandwidthHz = 10000
	m.Conditions.CPAOver = 0.1
	m.Conditions.Hydrophones = []int{1}
	m.Conditions.AnglesDeg = []float64{20}
	m.Trial.RunsPerSide = 1
	m.Assumptions = []string{
		engineRoomAssumption,
		isoFallbackPrefix + "the mean over runs, and over hydrophones if there are several.",
	}
	return m
}
