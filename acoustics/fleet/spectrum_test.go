package fleet

import "testing"

func TestBroadband(t *testing.T) {
	s := Unrecorded()
	s[20] = measured(100)
	s[21] = measured(100)
	s[22] = upperLimit(110)
	if got, _ := CommonRange([]*Spectrum{&s}); got != (Range{20, 22}) {
		t.Errorf("the range is %s", got)
	}
	low, high := s.Broadband(Range{20, 22}, false).bounds()
	checkNear(t, "10 lg 2", low, 103.010, 1e-3)
	checkNear(t, "10 lg 12", high, 110.792, 1e-3)
	checkNear(t, "10 lg 230.77 Hz", float64(s.Broadband(Range{20, 20}, true).HighDB), 123.632, 1e-3)
	if s.Broadband(Range{19, 21}, false).Recorded() {
		t.Error("a sum with a missing band has a level")
	}
}
