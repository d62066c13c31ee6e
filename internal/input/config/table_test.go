package config_test

import (
	"math"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/config"
)

// FuzzTables reads any text as a curve, a register and a series, and checks that what is accepted is plausible.
func FuzzTables(f *testing.F) {
	f.Add("# kHz\n1;G:-170\n2;G:-171,5\n")
	f.Add("mmsi,class,draught (ft)\n1,tug,3\n")
	f.Add("date,time,tide_m,current_kn,current_dir\n13/03/2025,10:00,1,1,90\n")
	f.Fuzz(func(t *testing.T, text string) {
		if curve, err := config.ReadCurve(memoryFile(text)); err == nil {
			checkPlausibleCurve(t, curve)
		}
		if register, err := config.ReadRegister(memoryFile(text)); err == nil {
			checkPlausibleRegister(t, register)
		}
		var environment method.Environment
		if err := config.ReadSeries(memoryFile(text), config.TimeOptions{Zone: time.UTC}, &environment); err == nil {
			checkPlausibleEnvironment(t, environment)
		}
	})
}

func checkPlausibleCurve(t *testing.T, curve config.Curve) {
	t.Helper()
	for i, point := range curve.Points {
		validFrequency := point.Hz >= 0 && point.Hz <= math.MaxFloat64
		ascending := i == 0 || point.Hz > curve.Points[i-1].Hz
		if !point.Offset.Known() || !validFrequency || !ascending {
			t.Errorf("accepted the curve %v", curve)
		}
	}
}

func checkPlausibleRegister(t *testing.T, register map[uint32]transit.Vessel) {
	t.Helper()
	for _, vessel := range register {
		if !(vessel.DraughtM >= 0 && vessel.DraughtM <= 30 && vessel.LengthM >= 0) {
			t.Errorf("accepted the ship %v", vessel)
		}
	}
}

func checkPlausibleEnvironment(t *testing.T, environment method.Environment) {
	t.Helper()
	if len(environment.CurrentEastMPS) != len(environment.CurrentNorthMPS) {
		t.Errorf("accepted a current without both components: %v", environment)
	}
	for _, tide := range environment.TideM {
		if !(math.Abs(tide.Value) <= 20) {
			t.Errorf("accepted the tide %v", tide)
		}
	}
}
