package method

import "github.com/passby/passby/acoustics"

// Wind speeds in m/s: the tops of two Beaufort forces, and a knot.
const beaufort3, beaufort4, knot = 5.5, 8, 1852.0 / 3600

// including turns "up to" a depth into "under".
func including(depthM float64) float64 { return depthM + 0.001 }

// Echo returns the procedure that JASCO recommended to the Vancouver Fraser
// Port Authority's ECHO Program. Its screening and its search for background,
// which the other methods share, are passby's own.
func Echo() Method {
	return Method{
		Name: "echo", Source: "JASCO for the Vancouver Fraser Port Authority, document 03129, version 2.0, 2023",
		Metric: EquivalentRNL, Propagation: "sca", Absorption: "ainslie", Distance: DistanceLaw{Factor: 20, ShallowFactor: 20},
		Model: ModelRule{CrossoverHz: 250}, CPA: CPARule{From: "ais", SearchS: 60},
		ReferencePoint: 0.25, SourceDepth: 0.7, LowestHz: 10, HighestHz: 50000,
		Window:     WindowRule{AngleDeg: 30, Count: 5, Mean: "power"},
		Background: BackgroundRule{DurationS: 60, WithinS: 1800, ClearanceM: 2000, RejectBelowDB: 3, Rejected: UpperLimit},
		Screening: Screening{
			MaxRangeM: 1000, MinSpeedKn: 3, UnderWayKn: 1, OtherVesselRatio: 6,
			MaxAISGapS: 180, MaxSpeedChangeKn: 3, MaxTurnDeg: 10, MinRecorded: 0.9,
		},
		Conditions: Conditions{
			MinDepthM: including(35), Drag: "lackenby", MaxWindMPS: 9, CalibrationMonths: 24, BandwidthHz: 50000,
			MinCPAM: 100, MinCPALengths: 0.5, MaxCPAM: 500, MaxCPADepths: 8,
			Hydrophones: []int{1, 2, 3}, Layout: "jasco", AngleToleranceDeg: 5,
		},
		Trial: Trial{Runs: 2, RunsPerSide: 1, SpeedSpreadKn: 1.5, SteadyWindows: 4},
	}
}

// iso1 is the base of all methods but echo, and so fills in where their sources are silent.
func iso1() Method {
	m := Echo()
	m.Name, m.Source, m.Secondary = "iso17208-1", "ISO 17208-1:2016", true
	m.Metric, m.Propagation, m.Absorption, m.UncertaintyDB = RNL, ByDistance, "none", []acoustics.Level{5, 3, 4}
	m.Window.Count = 1
	m.Background.CorrectUpToDB, m.Background.Rejected = 10, Invalid
	m.Conditions = Conditions{
		MinDepthM: 150, MinDepthLengths: 1.5, Drag: "none", MaxWindMPS: 20 * knot, MaxSpeedKn: 50, MaxDriftDeg: 5, CalibrationMonths: 12, BandwidthHz: 20000,
		MinCPAM: 100, MinCPALengths: 1, CPAUnder: 0.1, CPAOver: 0.25,
		Hydrophones: []int{3}, Layout: "angles", AnglesDeg: []float64{45, 30, 15}, AngleToleranceDeg: 5,
	}
	m.Trial.Runs, m.Trial.RunsPerSide = 4, 2
	return m
}

func iso2() Method {
	m := iso1()
	m.Name, m.Source, m.Metric, m.Propagation = "iso17208-2", "ISO 17208-2:2019, without Annex B", SourceLevel, ByGeometry
	m.Assumptions = []string{
		"The measurement itself is that of ISO 17208-1, which is known second hand.",
		"Formula 3 is used where three hydrophones are within 5° of ISO's angles, and formula A.8 for each hydrophone otherwise.",
		"The uncertainty is that of the RNL. Formula 3 adds up to 2 dB, and 4 dB where kd is near 13.",
	}
	return m
}

func iso3() Method {
	m, iso := Echo(), iso1()
	m.Name, m.Source, m.Secondary = "iso17208-3", "ISO 17208-3:2025, as the uwacan package describes it", true
	m.Metric, m.Propagation, m.Background, m.Trial = SourceLevel, "ssci", iso.Background, iso.Trial
	m.Assumptions = []string{
		"The SSCI formulas, and that the standard adopts them, come from uwacan alone.",
		"The windows and the site conditions are those of echo. The background rule and the runs are those of ISO 17208-1.",
	}
	return m
}

const (
	engineRoom = "The reference point is a quarter length from the stern, because AIS does not tell where the engine room is; set reference_point if it is known."
	silent     = "Where SATURN's tables are silent, ISO 17208-1 holds: "
)

func ansiC() Method {
	m := iso1()
	m.Name, m.Source, m.LowestHz, m.HighestHz, m.UncertaintyDB = "ansi-c", "ANSI/ASA S12.64-2009 (R2019), grade C", 50, 10000, nil
	c := &m.Conditions
	c.MinDepthM, c.MinDepthLengths, c.CPAOver, c.BandwidthHz, c.Hydrophones, c.AnglesDeg = 75, 1, 0.1, 10000, []int{1}, []float64{20}
	m.Trial.RunsPerSide = 1
	m.Assumptions = []string{engineRoom, silent + "the mean over runs, and over hydrophones if there are several."}
	return m
}
