package airborne_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/airborne"
)

// Half of the last digit of a value given to one decimal, and to two.
const (
	tenthsDB     = 0.05
	hundredthsDB = 0.005
)

var validLevels = [airborne.Positions]acoustics.Level{88, 90, 91, 92, 91, 89, 87}

func checkNear[T ~float64](t *testing.T, what string, got T, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s: got %.4f, want %g ± %g", what, got, want, tolerance)
	}
}

// The values were computed independently from equations 2, A.1 and B.1 to B.3.
func ExampleAssess() {
	levels := [airborne.Positions]acoustics.Level{88, 90, 91, 92, 91, 89, 87}
	for _, above := range []bool{false, true} {
		craft := airborne.Craft{SpeedKn: 30, HullLengthM: 12, ExhaustAboveWater: above}
		a, err := airborne.Assess(craft, levels)
		if err != nil {
			panic(err)
		}
		fmt.Printf("on board %.2f, hull %.2f, result %.2f\n", a.OnBoard, a.HullForm, a.Maximum)
	}
	// Output:
	// on board 90.02, hull 69.75, result 75.40
	// on board 90.02, hull 69.75, result 71.98
}

func TestAssessByHand(t *testing.T) {
	// 10 m/s and 10 m give 30 + 5 + 28.7 dB, and an exhaust as loud adds 3.01 dB.
	craft := airborne.Craft{SpeedKn: 36000.0 / 1852, HullLengthM: 10, WaterlineLengthM: 5}
	a, err := airborne.Assess(craft, [...]acoustics.Level{79.7, 79.7, 79.7, 79.7, 79.7, 79.7, 79.7})
	if err != nil {
		t.Fatal(err)
	}
	checkNear(t, "hull form", a.HullForm, 63.7, hundredthsDB)
	checkNear(t, "result", a.Maximum, 66.71, hundredthsDB)
	checkNear(t, "Froude number", craft.Froude(), 10.0/7, 1e-9)
}

func TestScope(t *testing.T) {
	tests := []struct {
		speedKn, hullM, waterlineM float64
		wantError                  string
	}{
		{38.88, 24, 0, ""},
		{38.9, 12, 0, "above the cap"},
		{38, 24.1, 0, "up to 24 m"},
		// On a waterline of 20 m, the limit is 1.1 × 14 m/s = 29.935 kn.
		{29.94, 22, 20, ""},
		{29.93, 22, 20, "Froude"},
		{29.94, 22, 0, "give the length of the waterline"},
		{30, 12, 13, "does not fit"},
		{30, 12, math.NaN(), "does not fit"},
		{math.NaN(), 12, 0, "positive"},
		{30, 0, 0, "positive"},
	}
	for _, test := range tests {
		craft := airborne.Craft{SpeedKn: test.speedKn, HullLengthM: test.hullM, WaterlineLengthM: test.waterlineM}
		_, err := airborne.Assess(craft, validLevels)
		if (err == nil) != (test.wantError == "") || !strings.Contains(fmt.Sprint(err), test.wantError) {
			t.Errorf("%v: got %v", test, err)
		}
	}
}

func TestImplausibleLevelsAreRefused(t *testing.T) {
	for _, implausible := range []acoustics.Level{9.1, 910, acoustics.Unknown()} {
		levels := validLevels
		levels[2] = implausible
		_, err := airborne.Assess(airborne.Craft{SpeedKn: 30, HullLengthM: 12}, levels)
		if !strings.Contains(fmt.Sprint(err), "position 3") {
			t.Errorf("%g dB: got %v", implausible, err)
		}
	}
}
