package propagation_test

import (
	"fmt"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// At a slant range of 100 m, spherical spreading loses 40 dB. At high frequencies
// the surface image doubles the power, which gives back 3.01 dB.
func ExampleLloydsMirror() {
	water := propagation.Water{SoundSpeedMPS: 1500}
	path := propagation.Path{RangeM: 80, SourceDepthM: 6, ReceiverDepthM: 60}
	band, _ := acoustics.BandAt(10000)
	loss, err := propagation.FormulaA9.Loss(water, path, band)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f dB\n", loss)
	// Output: 36.99 dB
}
