package propagation

import (
	"fmt"
	"testing"
)

// At its relaxation frequency the absorption is half of its limit, 0.0485 dB/m.
func TestAinslieAbsorption(t *testing.T) {
	checkNear(t, "76.5 kHz", AinslieAbsorption(76500), 0.02425, 1e-9)
}

// The expected values are from table IV of Francois and Garrison's paper, in three digits.
func TestFrancoisGarrison(t *testing.T) {
	sea := Chemistry{TemperatureC: 10, SalinityPSU: 35, PH: 8}
	for hz, wantDBPerKm := range map[float64]float64{2000: 0.123, 20000: 3.35, 100000: 33.6} {
		ratio := 1000 * sea.Absorption(hz, 0) / wantDBPerKm
		checkNear(t, fmt.Sprint(hz, " Hz"), ratio, 1, 0.004)
	}
}
