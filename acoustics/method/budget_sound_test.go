package method

import (
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
)

func TestToleratedSoundWidensTheBackgroundTerm(t *testing.T) {
	r := &Reception{}
	r.other[0].add(0.2, CauseOtherVessel)
	// Half of the level comes from that hydrophone, so a tenth of it is other sound: −10 lg 0.9.
	band := bandAverage{hydrophones: []hydrophoneShare{
		{Reception: r, share: 0.5},
		{Reception: &Reception{}, share: 0.5},
	}}
	for status, want := range map[Status]acoustics.Level{OK: 0.4576, UpperLimit: 0} {
		band.Status = status
		if got := band.backgroundTerm(); !(math.Abs(float64(got-want)) < 1e-4) {
			t.Errorf("%s: got %v dB, want %v dB", status, got, want)
		}
	}
}
