package transit_test

import (
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

func TestWithout(t *testing.T) {
	interval := func(fromS, toS float64) transit.Interval {
		return transit.Interval{Start: afterNoon(fromS), End: afterNoon(toS)}
	}
	holes := []transit.Interval{interval(50, 60), interval(-5, 10), interval(55, 70), interval(120, 130)}
	got := interval(0, 100).Without(holes)
	want := []transit.Interval{interval(10, 50), interval(70, 100)}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
