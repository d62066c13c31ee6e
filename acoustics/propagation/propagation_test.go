package propagation_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

func water(depthM float64, seabed string) propagation.Water {
	s, _ := propagation.SeabedNamed(seabed)
	return propagation.Water{DepthM: depthM, SoundSpeedMPS: 1500, Seabed: s}
}

func loss(t *testing.T, m propagation.Model, w propagation.Water, p propagation.Path, hz float64) float64 {
	t.Helper()
	b, _ := acoustics.BandAt(hz)
	l, err := m.Loss(w, p, b)
	if err != nil {
		t.Fatal(err)
	}
	return float64(l)
}

func near(t *testing.T, what string, got, want, tol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol) {
		t.Errorf("%s: got %.4f, want %.4f ± %v", what, got, want, tol)
	}
}

// worked holds losses in dB for a source at 6 m over medium sand, from an
// independent double-precision implementation, rounded to 0.01 dB.
var worked = []struct{ rangeM, waterM, receiverM, hz, sca float64 }{
	{200, 50, 45, 10, 57.64},
	{200, 50, 45, 100, 40.87},
	{200, 50, 45, 315, 38.35},
	{500, 50, 45, 10, 62.27},
	{500, 50, 45, 100, 45.72},
	{300, 190, 185, 10, 61.19},
	{300, 190, 185, 315, 44.98},
}

const roundingDB = 0.0051

func TestSeabedCriticalAngle(t *testing.T) {
	for _, c := range worked {
		p := propagation.Path{RangeM: c.rangeM, SourceDepthM: 6, ReceiverDepthM: c.receiverM}
		near(t, fmt.Sprint(c), loss(t, propagation.SeabedCriticalAngle{}, water(c.waterM, "medium-sand"), p, c.hz), c.sca, roundingDB)
	}
}

// Clay traps nothing, which leaves spherical spreading and the surface image's 3 dB.
func TestSeabedWithoutCriticalAngle(t *testing.T) {
	p := propagation.Path{RangeM: 80, SourceDepthM: 6, ReceiverDepthM: 60}
	near(t, "loss", loss(t, propagation.SeabedCriticalAngle{}, water(70, "medium-clay"), p, 50000), 40-3.0103, 1e-3)
}

// The sines are those of JASCO/VFPA 2023, table 1.
func TestCriticalAngles(t *testing.T) {
	for i, want := range []float64{0.64, 0.60, 0.55, 0.50, 0.44, 0.37, 0.30, 0.21, 0.10} {
		s := propagation.Seabeds()[i]
		near(t, s.Name, math.Sin(s.CriticalAngle()), want, 0.005)
	}
}

// At kd = 1 the formula is −10 lg(16/17), at 2 it is −10 lg(88/38), and so on.
func TestSurfaceCorrection(t *testing.T) {
	for kd, want := range map[float64]float64{0.1: 20.000, 1: 0.263, 2: -3.647, 5: -3.659} {
		near(t, fmt.Sprint("kd ", kd), float64(propagation.SurfaceCorrection(kd)), want, 5e-4)
	}
}

// At its relaxation frequency the absorption is half of its limit, 0.0485 dB/m.
func TestAinslieAbsorption(t *testing.T) {
	near(t, "76.5 kHz", propagation.AinslieAbsorption(76500), 0.02425, 1e-9)
}
