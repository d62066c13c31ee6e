package method_test

import (
	"fmt"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

var exampleCPA = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)

// exampleSound has 120 dB in every band within a minute of CPA, and a background of 80 dB at other times.
type exampleSound struct{}

func (exampleSound) Frames(_ string, during transit.Interval) ([]spectrum.Frame, error) {
	var frames []spectrum.Frame
	for at := during.Start.Truncate(spectrum.FrameStep); at.Before(during.End); at = at.Add(spectrum.FrameStep) {
		levelDB := float32(80)
		if at.Sub(exampleCPA).Abs() < time.Minute {
			levelDB = 120
		}
		frame := spectrum.Frame{Centre: at}
		for b := range frame.LevelsDB {
			frame.LevelsDB[b] = levelDB
		}
		if during.Contains(at) {
			frames = append(frames, frame)
		}
	}
	return frames, nil
}

// A ship passes 200 m north of a hydrophone at a depth of 150 m, so the slant range is 250 m.
// By ISO 17208-1, a received level of 120 dB gives an RNL of 120 + 20 lg 250 = 167.96 dB.
func Example() {
	site := &method.Site{
		Name:        "example",
		Water:       propagation.Water{DepthM: 250, SoundSpeedMPS: 1500},
		Hydrophones: []method.Hydrophone{{ID: "h1", DepthM: 150}}, // at 0° N, 0° E
	}
	const speedMPS = 8
	var fixes []transit.Fix
	for seconds := -600.0; seconds <= 600; seconds += 10 {
		fixes = append(fixes, transit.Fix{
			MMSI: 219990001,
			Time: exampleCPA.Add(transit.Seconds(seconds)),
			// On the equator, a degree is 110,574 m of latitude and 111,319 m of longitude.
			Position:   transit.Position{Latitude: 200.0 / 110574, Longitude: speedMPS * seconds / 111319},
			SpeedKn:    speedMPS / transit.Knot,
			CourseDeg:  90,
			HeadingDeg: 90,
		})
	}

	iso, _ := method.Named("iso17208-1")
	hour := transit.Interval{Start: exampleCPA, End: exampleCPA}.Widen(30 * time.Minute)
	for _, pass := range iso.Passes(site, transit.Clean(fixes), hour) {
		result, err := iso.Measure(pass, exampleSound{})
		if err != nil {
			fmt.Println(err)
			return
		}
		lowest := result.Levels[0]
		fmt.Printf("%s at %.0f m\n", pass.ID, pass.CPA.RangeM)
		fmt.Printf("%v: %.2f dB, %v, %s\n", lowest.Band, lowest.Level, result.Metric, lowest.Status)
	}
	// Output:
	// example-219990001-20250304T120000Z at 200 m
	// 10 Hz: 167.96 dB, RNL re 1 µPa m, ok
}
