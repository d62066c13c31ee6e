package transit_test

import (
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

// The AIS types of each class are those of the JOMOPANS-ECHO model.
func TestClass(t *testing.T) {
	tests := []struct {
		vessel  transit.Vessel
		speedKn float64
		want    transit.Class
	}{
		{transit.Vessel{Type: 70}, 16, transit.Bulker},
		{transit.Vessel{Type: 79}, 16.1, transit.Container},
		{transit.Vessel{Type: 72}, 8, transit.Container},
		{transit.Vessel{Type: 60, LengthM: 100}, 8, transit.Passenger},
		{transit.Vessel{Type: 69, LengthM: 101}, 8, transit.Cruise},
		{transit.Vessel{Type: 52}, 8, transit.Tug},
		{transit.Vessel{Type: 70, Class: transit.VehicleCarrier}, 8, transit.VehicleCarrier},
		{transit.Vessel{}, 8, transit.Other},
	}
	for _, test := range tests {
		if got := test.vessel.ClassAt(test.speedKn); got != test.want {
			t.Errorf("%+v at %v kn is a %s, want %s", test.vessel, test.speedKn, got, test.want)
		}
	}
}
