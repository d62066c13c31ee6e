package method_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// The data window is ±200 tan 30° = ±115.47 m, or ±14.434 s, and sound takes 250/1500 s from CPA.
// The centres of the windows lie 0, ±46.19 and ±92.38 m along the track.
func TestWindows(t *testing.T) {
	view := newScene().measure(t, method.Echo()).Receptions[0].View
	const travelS = 250.0 / 1500
	checkNear(t, "start", view.DataWindow().Start.Sub(noon).Seconds(), -14.434+travelS, 0.002)
	checkNear(t, "end", view.DataWindow().End.Sub(noon).Seconds(), 14.434+travelS, 0.002)
	for i, alongM := range []float64{92.376, 46.188, 0, 46.188, 92.376} {
		checkNear(t, fmt.Sprint("range ", i), view.Windows[i].Path.RangeM, math.Hypot(200, alongM), 0.01)
	}
}

func TestTideCurrentAndRegister(t *testing.T) {
	s := newScene()
	s.site.Environment = method.Environment{
		TideM:           aroundNoon(1, 3),
		CurrentEastMPS:  aroundNoon(1, 1),
		CurrentNorthMPS: aroundNoon(0, 0),
	}
	s.site.Register = map[uint32]transit.Vessel{1: {DraughtM: 5}}
	pass := s.measure(t, method.Echo()).Pass
	checkNear(t, "water depth", pass.Water.DepthM, 252, 1e-3)
	checkNear(t, "hydrophone depth", pass.Views[0].Hydrophone.DepthM, 152, 1e-3)
	checkNear(t, "speed through water", pass.WaterSpeedKn*transit.Knot, 7, 1e-3)
	checkNear(t, "source depth", pass.SourceDepthM, 3.5, 1e-9)
}

func TestFarOrSlowShipMakesNoPass(t *testing.T) {
	site := newScene().site
	echo := method.Echo()
	ships := map[string][]transit.Fix{
		"far":  eastbound(1, 0, 1001, 8),
		"slow": eastbound(1, 0, 200, 1.5),
	}
	for name, fixes := range ships {
		if passes := echo.Passes(&site, fixes, day); len(passes) > 0 {
			t.Errorf("a %s ship made %d passes", name, len(passes))
		}
	}
}
