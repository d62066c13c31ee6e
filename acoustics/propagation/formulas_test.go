package propagation

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/passby/passby/acoustics"
)

// workedLosses holds losses in dB for a source at 6 m over medium sand, from an
// independent double-precision implementation, rounded to 0.01 dB.
var workedLosses = []struct{ rangeM, waterM, receiverM, hz, scaDB, ssciDB float64 }{
	{200, 50, 45, 10, 57.64, 58.40},
	{200, 50, 45, 100, 40.87, 40.49},
	{200, 50, 45, 315, 38.35, 39.46},
	{500, 50, 45, 10, 62.27, 62.02},
	{500, 50, 45, 100, 45.72, 44.29},
	{300, 190, 185, 10, 61.19, 59.99},
	{300, 190, 185, 315, 44.98, 45.62},
}

func TestSeabedCriticalAngle(t *testing.T) {
	const toleranceDB = 0.0051
	for _, test := range workedLosses {
		path := Path{RangeM: test.rangeM, SourceDepthM: 6, ReceiverDepthM: test.receiverM}
		got := loss(t, SeabedCriticalAngle{}, water(test.waterM, sand), path, test.hz)
		checkNear(t, fmt.Sprint(test), got, test.scaDB, toleranceDB)
	}
}

func TestSmoothedImages(t *testing.T) {
	const toleranceDB = 0.005
	for _, test := range workedLosses {
		path := Path{RangeM: test.rangeM, SourceDepthM: 6, ReceiverDepthM: test.receiverM}
		got := loss(t, SmoothedImages{}, water(test.waterM, sand), path, test.hz)
		checkNear(t, fmt.Sprint(test), got, test.ssciDB, toleranceDB)
	}
}

// Clay traps no sound, which leaves spherical spreading and the surface image's 3 dB.
func TestSeabedWithoutCriticalAngle(t *testing.T) {
	clay, _ := SeabedNamed("medium-clay")
	path := Path{RangeM: 80, SourceDepthM: 6, ReceiverDepthM: 60}
	checkNear(t, "loss", loss(t, SeabedCriticalAngle{}, water(70, clay), path, 50000), 40-3.0103, 1e-3)
}

// At kd = 1 the formula is −10 lg(16/17), at 2 it is −10 lg(88/38), and so on.
func TestSurfaceCorrection(t *testing.T) {
	for kd, want := range map[float64]float64{0.1: 20.000, 1: 0.263, 2: -3.647, 5: -3.659} {
		checkNear(t, fmt.Sprint("kd ", kd), float64(SurfaceCorrection(kd)), want, 5e-4)
	}
}

// The expected values sum formulas A.2 and A.7 of ISO 17208-2 over 4,000 frequencies in each band.
func TestExactFormulasAreBandMeans(t *testing.T) {
	const (
		toleranceDB = 0.001
		frequencies = 4000
	)
	w := Water{SoundSpeedMPS: 1500}
	path := Path{RangeM: 100, SourceDepthM: 4, ReceiverDepthM: 58}
	slantM := math.Hypot(100, 58)
	directM := math.Hypot(100, 54)
	mirroredM := math.Hypot(100, 62)
	for b := range acoustics.Bands {
		lowerHz, upperHz := b.EdgesHz()
		sums := map[LloydsMirror]float64{}
		for i := range frequencies {
			hz := lowerHz + (float64(i)+0.5)/frequencies*(upperHz-lowerHz)
			k := 2 * math.Pi * hz / 1500
			pressure := cmplx.Rect(1/directM, -k*directM) - cmplx.Rect(1/mirroredM, -k*mirroredM)
			sums[FormulaA6] += math.Pow(cmplx.Abs(pressure), 2)
			sums[FormulaA7] += math.Pow(2*math.Sin(k*4*58/slantM)/slantM, 2)
		}
		for formula, sum := range sums {
			got := loss(t, formula, w, path, b.CentreHz())
			want := -10 * math.Log10(sum/frequencies)
			checkNear(t, fmt.Sprintf("formula %d at %v", formula, b), got, want, toleranceDB)
		}
	}
}
