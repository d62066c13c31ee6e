package method

import "github.com/passby/passby/acoustics"

// The class societies' procedures. That of the Korean Register is from its own
// guidance. The others are from tables 1 to 6 of SATURN's review (Yubero de
// Diego, internal deliverable 2.2.1, 2022).

func kr() Method {
	m := iso1()
	m.Name, m.Source, m.Secondary, m.UncertaintyDB = "kr", "Korean Register, GC-37-E, 2021", false, nil
	m.Distance.ShallowFactor, m.Distance.ShallowUnderM = 19, 100
	m.Window = WindowRule{LengthM: 400, Count: 10, Mean: "level"}
	m.Conditions = Conditions{
		MinDepthM: 60, Drag: "none", MaxWindMPS: beaufort4, MaxDriftDeg: 5, CalibrationMonths: 12, BandwidthHz: 50000,
		MinCPAM: 200, MinCPALengths: 1, CPAUnder: 0.1, CPAOver: 0.25,
		Hydrophones: []int{3}, Layout: "spacing", MinHydrophoneDepthM: 40, MinSpacingM: 30,
	}
	m.Trial.SteadyM, m.Trial.SteadyWindows = 1600, 0
	m.Shallow = Shallow{UnderM: including(150), Conditions: m.Conditions}
	c := &m.Shallow.Conditions
	c.MinHydrophoneDepthM, c.MinSpacingM, c.MinHeightM = 15, 20, 5
	m.Assumptions = []string{"The hydrophones' depths are from SATURN's table 1, and the tolerance of the range at CPA is that of ISO 17208-1."}
	return m
}

func dnv() Method {
	m := iso1()
	m.Name, m.Source, m.HighestHz = "dnv", "DNVGL-CG-0313, 2019", 100000
	m.Distance = DistanceLaw{Factor: 18, ShallowFactor: 18}
	c := &m.Conditions
	c.MinDepthLengths, c.MinCPALengths, c.CPAUnder, c.CPAOver, c.MaxCPAM, c.Hydrophones = 0, 0, 0, 0, 200, []int{1, 3}
	m.Shallow = Shallow{
		UnderM: including(150), Seabed: SeabedRule{DB: 5}, UncertaintyDB: []acoustics.Level{},
		Window: WindowRule{ShipLengths: 2, SlowShipLengths: 1, SlowKn: 5, Count: 1, Mean: "power"},
		Conditions: Conditions{
			MinDepthM: 30, MinDepthDraughts: 3, Drag: "none", MaxWindMPS: beaufort4, CalibrationMonths: 12, BandwidthHz: 100000,
			MinCPAM: 100, MaxCPAM: 200, Hydrophones: []int{1}, Layout: "seabed", MaxHeightM: 0.2,
		},
		Trial: Trial{Runs: 2, RunsPerSide: 1, SpeedSpreadKn: m.Trial.SpeedSpreadKn, SteadyWindows: m.Trial.SteadyWindows},
	}
	m.Assumptions = []string{silent + "in shallow water, the background rule under 10 dB, the calibration interval, and COMEX to FINEX."}
	return m
}

func bv() Method {
	m := iso1()
	m.Name, m.Source, m.PerHertz, m.ReferenceDepth, m.UncertaintyDB = "bv", "Bureau Veritas, NR 614 DT R02 E, 2018", true, 2.0/3, []acoustics.Level{4}
	m.Distance.ShallowFactor, m.Distance.ShallowUnderM = 19, 100
	m.Window = WindowRule{LengthM: 100, ShipLengths: 1, Count: 19, StepDeg: 5, Mean: "power"}
	m.Background.DurationS, m.Background.ClearanceM = 120, 2*1852
	m.Conditions = Conditions{
		MinDepthM: 200, MinDepthLengths: 2, Drag: "none", MaxWindMPS: beaufort3, CalibrationMonths: 24, BandwidthHz: 50000,
		MinCPAM: 200, MinCPALengths: 1, CPAUnder: 0.05, MaxCPAM: 510,
		Hydrophones: []int{3}, Layout: "spacing", MinHydrophoneDepthM: 40, MinSpacingM: 30,
	}
	m.Trial = Trial{Runs: 6, RunsPerSide: 3, SpeedSpreadKn: m.Trial.SpeedSpreadKn, SteadyM: 1600}
	m.Shallow = Shallow{UnderM: 200, UncertaintyDB: []acoustics.Level{4.5}, Conditions: m.Conditions}
	c := &m.Shallow.Conditions
	c.MinDepthM, c.MinDepthLengths, c.Drag, c.MinHydrophoneDepthM, c.MinSpacingM, c.MinHeightM, c.MaxHeightM = 60, 0, "speed", 15, 15, 3, 5
	m.Assumptions = []string{
		engineRoom, silent + "windows and hydrophones are averaged in power, and runs in decibels.",
		"Each of the 19 windows is as long as the data window. The distance law is used, and not a propagation model. The two miles for the background are nautical.",
		"The three ranges of the six runs are not checked. A ship over 10,000 GT may make two runs, with 1.5 dB more uncertainty; set trial for that.",
		"The wind limit is that for hydrophones on the seabed.",
	}
	return m
}

func ccs() Method {
	m := iso1()
	m.Name, m.Source, m.HighestHz, m.ReferenceDepth, m.UncertaintyDB = "ccs", "China Classification Society, GD 28-2018", 100000, 2.0/3, nil
	m.Distance.ShallowFactor, m.Distance.ShallowUnderM, m.Seabed.DB = 18, including(100), 5
	m.Background.DurationS = 120
	c := &m.Conditions
	c.MinDepthM, c.MinDepthLengths, c.MaxWindMPS, c.BandwidthHz, c.Hydrophones = 0, 0, beaufort4, 50000, []int{1, 3}
	m.Assumptions = []string{
		engineRoom, silent + "the data window, the range at CPA, the angles, the runs, the calibration interval, the cable's drift and all averaging.",
		"5 dB is taken off at every hydrophone, since SATURN gives the reduction without a condition; set seabed_adjustment if the rule has one.",
	}
	return m
}

func rina() Method {
	m := iso1()
	m.Name, m.Source, m.UncertaintyDB = "rina", "RINA Rules 2021, part F, chapter 13, section 25", nil
	m.Window = WindowRule{ShipLengths: 1.5, Count: 1, Mean: "power"}
	c := &m.Conditions
	c.MinDepthLengths, c.MaxWindMPS, c.BandwidthHz, c.MinCPALengths, c.CPAOver = 0, 10*knot, 40000, 0, 0
	m.Assumptions = []string{
		silent + "the reference point, no seabed adjustment, and all averaging.",
		"Of the two depths and the two clearances that SATURN gives, 150 m and 2 km are used.",
	}
	return m
}

func abs() Method {
	m := iso1()
	m.Name, m.Source, m.HighestHz, m.UncertaintyDB = "abs", "ABS Guide for the Classification Notation Underwater Noise, 2018", 100000, nil
	m.Seabed = SeabedRule{DB: 5, WithinM: 0.2}
	m.Conditions.MaxWindMPS, m.Conditions.BandwidthHz = beaufort4, 50000
	m.Shallow = Shallow{UnderM: 150, Conditions: m.Conditions}
	c := &m.Shallow.Conditions
	c.MinDepthM, c.MinDepthLengths, c.Drag, c.Layout, c.AnglesDeg = 60, 0, "speed", "any", nil
	m.Assumptions = []string{
		engineRoom, silent + "the tolerance of the range at CPA, the cable's drift and all averaging.",
		"The distance law is used, and not a propagation model. The 5 dB come off only at the hydrophone that lies on the seabed.",
	}
	return m
}

func lr() Method {
	m := iso1()
	m.Name, m.Source, m.HighestHz = "lr", "Lloyd's Register, ShipRight procedure for underwater radiated noise, 2018", 20000
	m.Metric, m.Propagation, m.Conditions.MaxWindMPS = SourceLevel, "iso-a9", beaufort4
	m.Shallow = Shallow{UnderM: 150, Propagation: "ssci", Conditions: m.Conditions}
	c := &m.Shallow.Conditions
	c.MinDepthM, c.MinDepthLengths, c.Drag, c.Layout, c.AnglesDeg = 60, 0, "speed", "column", nil
	m.Assumptions = []string{"In water under 150 m the procedure asks for a propagation model and names none; SSCI is used."}
	return m
}
