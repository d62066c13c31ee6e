package transit_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// The expected distances are geodesics from PROJ (pyproj's Geod.inv).
func TestDistancesAreOnWGS84(t *testing.T) {
	const tolM = 0.01
	at := func(latitude, longitude float64) transit.Position {
		return transit.Position{Latitude: latitude, Longitude: longitude}
	}
	tests := []struct {
		from, to transit.Position
		wantM    float64
	}{
		{at(56.1, 11.1), at(56.15, 11.2), 8346.930},
		{at(-33.9, 151.2), at(-33.905, 151.19), 1078.438},
		{at(0.01, 179.99), at(-0.01, -179.99), 3138.069},
		{at(78.2, 15.6), at(78.25, 15.4), 7206.802},
	}
	for _, test := range tests {
		straightM := test.from.DistanceM(test.to)
		planarM := r2.Norm(transit.NewPlane(test.from).Project(test.to))
		if math.Abs(straightM-test.wantM) > tolM || math.Abs(planarM-test.wantM) > tolM {
			t.Errorf("%v to %v: %.3f m straight and %.3f m in the plane, want %.3f",
				test.from, test.to, straightM, planarM, test.wantM)
		}
	}
}
