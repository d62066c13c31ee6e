package propagation

import (
	"errors"
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
)

var (
	sand, _ = SeabedNamed("medium-sand")
	// transparent is a seabed with the properties of water, which reflects nothing.
	transparent = Seabed{SoundSpeedRatio: 1, DensityRatio: 1}
)

// water returns water with a sound speed of 1500 m/s.
func water(depthM float64, seabed Seabed) Water {
	return Water{DepthM: depthM, SoundSpeedMPS: 1500, Seabed: seabed}
}

// loss returns a model's loss in the band that contains hz.
func loss(t testing.TB, m Model, w Water, p Path, hz float64) float64 {
	t.Helper()
	b, _ := acoustics.BandAt(hz)
	level, err := m.Loss(w, p, b)
	if err != nil {
		t.Fatal(err)
	}
	return float64(level)
}

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.4f, want %.4f ± %v", what, got, want, tolerance)
	}
}

// The sines are those of JASCO/VFPA 2023, table 1.
func TestCriticalAngles(t *testing.T) {
	for i, want := range []float64{0.64, 0.60, 0.55, 0.50, 0.44, 0.37, 0.30, 0.21, 0.10} {
		seabed := Seabeds()[i]
		checkNear(t, seabed.Name, math.Sin(seabed.CriticalAngle()), want, 0.005)
	}
}

func TestTableInterpolates(t *testing.T) {
	inside := Path{Hydrophone: "a", RangeM: 125}
	checkNear(t, "between the ranges", loss(t, smallTable, water(50, sand), inside, 100), 41.5, 1e-9)
	ends := Path{Hydrophone: "a", SweepM: []float64{100, 200}}
	checkNear(t, "the mean of the ends", loss(t, smallTable, water(50, sand), ends, 100), 42.037, 1e-3)
}

// smallTable covers the 100 Hz band of one hydrophone.
var smallTable = Table{Curves: []Curve{
	{Hydrophone: "a", Band: 10, RangesM: []float64{100, 200}, LossDB: []acoustics.Level{40, 46}},
}}

func TestRefusals(t *testing.T) {
	tests := map[string]struct {
		model Model
		path  Path
		band  acoustics.Band
	}{
		"table, too near":         {smallTable, Path{Hydrophone: "a", RangeM: 99.9}, 10},
		"table, sweep too far":    {smallTable, Path{Hydrophone: "a", SweepM: []float64{150, 201}}, 10},
		"table, other hydrophone": {smallTable, Path{Hydrophone: "b", RangeM: 150}, 10},
		"table, other band":       {smallTable, Path{Hydrophone: "a", RangeM: 150}, 11},
		"wavenumber, too far":     {Wavenumber{}, Path{RangeM: 1601, SourceDepthM: 6, ReceiverDepthM: 45}, 0},
		"wavenumber, too high":    {Wavenumber{}, Path{RangeM: 100, SourceDepthM: 6, ReceiverDepthM: 45}, 21},
	}
	for name, test := range tests {
		got, err := test.model.Loss(water(50, sand), test.path, test.band)
		if !errors.Is(err, ErrNoLoss) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
