package simulator

import (
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// Small returns a scene for tests to vary: ten minutes at 1 kHz from 10:00 UTC
// on 4 March 2025, with one hydrophone. A tanker passes 200 m from it at 10:05,
// and the first and the last three minutes are free of ships.
func Small() Scene {
	start := time.Date(2025, time.March, 4, 10, 0, 0, 0, time.UTC)
	return Scene{
		Station:     "small",
		Origin:      transit.Position{Latitude: 56.1, Longitude: 11.1},
		Start:       start,
		Length:      10 * time.Minute,
		FileLength:  10 * time.Minute,
		RateHz:      1000,
		Bits:        16,
		FullScaleDB: 170,
		Water:       Water{DepthM: 190, SoundSpeedMPS: 1500, Seabed: MediumSand()},
		Hydrophones: []Hydrophone{{ID: "h1", DepthM: 150}},
		Ambient:     Sloped(85, 0),
		Ships: []Ship{{
			MMSI:          219990001,
			Name:          "TEST PATTERN",
			Type:          80,
			LengthM:       180,
			BeamM:         30,
			DraughtM:      9,
			AntennaSternM: 20,
			AntennaPortM:  15,
			CPA:           start.Add(5 * time.Minute),
			AbeamM:        200,
			CourseDeg:     75,
			SpeedKn:       14,
			Leg:           2 * time.Minute,
			SourceLevel:   Humped(175, 63, 0),
		}},
		Seed: 1,
	}
}

// Demo returns 35 minutes at 8 kHz of a vertical array beside a shipping lane,
// with its hydrophones 15°, 30° and 43° below a ship at 200 m. Six ships sail
// in from beyond 2 km and out again. The third and the fourth pass together.
// Each of the others passes alone, with over 90 s without ships before or after.
func Demo() Scene {
	start := time.Date(2025, time.March, 4, 10, 0, 0, 0, time.UTC)
	after := func(seconds time.Duration) time.Time { return start.Add(seconds * time.Second) }
	return Scene{
		Station:     "demo",
		Origin:      transit.Position{Latitude: 57.9, Longitude: 10.4},
		Start:       start,
		Length:      35 * time.Minute,
		FileLength:  5 * time.Minute,
		RateHz:      8000,
		Bits:        16,
		FullScaleDB: 168,
		Water:       Water{DepthM: 190, SoundSpeedMPS: 1500, Seabed: MediumSand()},
		Hydrophones: []Hydrophone{
			{ID: "h1", DepthM: 54},
			{ID: "h2", DepthM: 115},
			{ID: "h3", DepthM: 185},
		},
		Ambient: Sloped(82, 2),
		Ships: []Ship{{
			MMSI:          219990001,
			Name:          "IMAGINARY EXPRESS",
			Type:          71,
			LengthM:       260,
			BeamM:         32,
			DraughtM:      11,
			AntennaSternM: 80,
			AntennaPortM:  14,
			CPA:           after(90),
			AbeamM:        210,
			CourseDeg:     75,
			SpeedKn:       19,
			Leg:           220 * time.Second,
			SourceLevel:   Humped(184, 40, 6),
		}, {
			MMSI:          219990002,
			Name:          "FICTION SPIRIT",
			Type:          80,
			LengthM:       183,
			BeamM:         32,
			DraughtM:      9.5,
			AntennaSternM: 32,
			AntennaPortM:  20,
			CPA:           after(720),
			AbeamM:        -195,
			CourseDeg:     255,
			SpeedKn:       13,
			Leg:           320 * time.Second,
			SourceLevel:   Humped(178, 50, 5),
		}, {
			MMSI:          219990003,
			Name:          "MAKE BELIEVE",
			Type:          60,
			LengthM:       95,
			BeamM:         18,
			DraughtM:      4.8,
			AntennaSternM: 70,
			AntennaPortM:  9,
			CPA:           after(1060),
			AbeamM:        190,
			CourseDeg:     72,
			SpeedKn:       16,
			Leg:           260 * time.Second,
			SourceLevel:   Humped(172, 80, 2),
		}, {
			MMSI:          219990004,
			Name:          "TALL TALE",
			Type:          55,
			LengthM:       60,
			BeamM:         11,
			DraughtM:      4,
			AntennaSternM: 35,
			AntennaPortM:  5,
			CPA:           after(1072),
			AbeamM:        260,
			CourseDeg:     252,
			SpeedKn:       17,
			Leg:           250 * time.Second,
			SourceLevel:   Humped(170, 125, 2),
		}, {
			MMSI:          219990005,
			Name:          "DAYDREAM OF THE SEAS",
			Type:          60,
			LengthM:       240,
			BeamM:         32,
			DraughtM:      7.5,
			AntennaSternM: 205,
			AntennaPortM:  16,
			CPA:           after(1380),
			AbeamM:        205,
			CourseDeg:     78,
			SpeedKn:       18,
			Leg:           240 * time.Second,
			SourceLevel:   Humped(172, 63, 2),
		}, {
			MMSI:          219990006,
			Name:          "HYPOTHETICAL TRADER",
			Type:          70,
			LengthM:       200,
			BeamM:         32,
			DraughtM:      10.5,
			AntennaSternM: 28,
			AntennaPortM:  12,
			CPA:           after(2010),
			AbeamM:        -200,
			CourseDeg:     258,
			SpeedKn:       13.5,
			Leg:           310 * time.Second,
			SourceLevel:   Humped(180, 45, 8),
		}},
		Seed: 1,
	}
}
