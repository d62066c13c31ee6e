package method_test

import (
	"math"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

func TestZeroDeployedMeansAtAllTimes(t *testing.T) {
	backgrounds := map[string][]transit.Interval{
		"searched background": nil,
		"stated background":   {secondsFromNoon(-3100, -3000), secondsFromNoon(3000, 3100)},
	}
	for name, background := range backgrounds {
		t.Run(name, func(t *testing.T) {
			s := newScene()
			s.site.Background = background
			// The sound peaks 10 s after noon, so there is an acoustic CPA to find.
			s.level = func(_ string, seconds float64) float64 { return max(80, 120-math.Abs(seconds-10)/4) }
			want := s.measure(t, method.Echo()) // deployed for the whole day

			s.site.Hydrophones[0].Deployed = transit.Interval{}
			got := s.measure(t, method.Echo())

			if len(got.Reasons) > 0 {
				t.Fatalf("the pass was rejected: %v", got.Reasons)
			}
			if !slices.Equal(got.Levels, want.Levels) {
				t.Errorf("got the levels %v, want %v", got.Levels, want.Levels)
			}
			gotPeriods := got.Receptions[0].BackgroundFrom
			wantPeriods := want.Receptions[0].BackgroundFrom
			if !slices.Equal(gotPeriods, wantPeriods) {
				t.Errorf("got the background from %v, want %v", gotPeriods, wantPeriods)
			}
			const travelS = 250.0 / 1500
			checkNear(t, "acoustic offset", got.AcousticOffsetS, 10-travelS, 0.002)
			if deployed := s.site.Hydrophones[0].Deployed; deployed != (transit.Interval{}) {
				t.Errorf("the site's Deployed was changed to %v", deployed)
			}
		})
	}
}

func TestNoPassOutsideTheDeployment(t *testing.T) {
	s := newScene()
	s.site.Hydrophones[0].Deployed = secondsFromNoon(60, 3600)
	echo := method.Echo()
	if passes := echo.Passes(&s.site, s.fixes, day); len(passes) > 0 {
		t.Errorf("got %d passes, want none", len(passes))
	}
}
