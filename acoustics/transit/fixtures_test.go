package transit_test

import (
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

var (
	noon = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	// origin is 0° N, 0° E in the plane of the tests' tracks.
	origin = r2.Vec{}
)

// afterNoon returns the time some seconds after noon.
func afterNoon(seconds float64) time.Time { return noon.Add(transit.Seconds(seconds)) }

// fixAt returns a fix near the origin, where a degree is 110,574.28 m of latitude and 111,319.49 m of longitude.
func fixAt(seconds, eastM, northM, speedMPS, courseDeg float64) transit.Fix {
	return transit.Fix{
		MMSI:       1,
		Time:       afterNoon(seconds),
		Position:   transit.Position{Latitude: northM / 110574.28, Longitude: eastM / 111319.49},
		SpeedKn:    speedMPS / transit.Knot,
		CourseDeg:  courseDeg,
		HeadingDeg: courseDeg,
	}
}

// eastbound returns a fix every stepS seconds of a ship that passes 200 m north of the origin at noon, at 8 m/s.
func eastbound(stepS float64) []transit.Fix {
	var fixes []transit.Fix
	for seconds := -303.0; seconds <= 303; seconds += stepS {
		fixes = append(fixes, fixAt(seconds, 8*seconds, 200, 8, 90))
	}
	return fixes
}

// trackOf cleans fixes and returns their first track.
func trackOf(fixes []transit.Fix) *transit.Track {
	plane := transit.NewPlane(transit.Position{})
	return transit.Tracks(transit.Clean(fixes), plane)[0]
}
