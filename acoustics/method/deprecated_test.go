package method_test

import (
	"testing"
)

func TestDeprecatedNamesStillWork(t *testing.T) {
	s := newScene()
	s.setArray(250, hydrophone("a", 0, 0, 150), hydrophone("b", 0, 0, 54))
	iso := named(t, "iso17208-1")
	result := s.measure(t, iso)
	reception := result.Receptions[0]

	// The first hydrophone by itself gives 120 dB + 20 lg 250.
	checkNear(t, "HydrophoneLevel", iso.HydrophoneLevel(result.Pass, reception, band1kHz).Level, 167.959, tolDB)
	checkNear(t, "Alone", iso.Alone(result.Pass, reception, band1kHz).Level, 167.959, tolDB)
	if got, want := reception.Heard(), reception.DataWindow(); got != want {
		t.Errorf("Heard returned %v, want %v", got, want)
	}
}
