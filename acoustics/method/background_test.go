package method_test

import (
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

func TestEchoBackgroundCorrection(t *testing.T) {
	// maskFirst has only the background of 100 dB in the first n windows, which last 5.77 s each.
	maskFirst := func(n float64) levelFunc {
		return func(_ string, seconds float64) float64 {
			if seconds > -14.267+5.7735*n+0.25 && seconds < 100 {
				return 120
			}
			return 100
		}
	}
	tests := []struct {
		name        string
		level       levelFunc
		status      method.Status
		change, tol acoustics.Level
	}{
		{"SNR of 13 dB is still corrected", shipOver(107), method.OK, -0.2233, tolDB}, // 10 lg(1 − 10^−1.3)
		{"SNR of 4 dB", shipOver(116), method.OK, -2.2048, tolDB},
		{"SNR of 2 dB", shipOver(118), method.UpperLimit, -3.0206, tolDB},
		{"below the background", shipOver(121), method.UpperLimit, -3.0206, tolDB},
		// The other windows keep their level, less 0.04 dB of background and up to half a second of one window.
		{"two of five rejected", maskFirst(2), method.OK, -0.1, 0.1},
		// Two fifths of the power are left.
		{"three of five rejected", maskFirst(3), method.UpperLimit, -4, 0.2},
	}
	s := newScene()
	s.level = shipOver(0)
	withoutBackground := levelAt(t, s.measure(t, method.Echo()), 1000)
	for _, test := range tests {
		s.level = test.level
		got := levelAt(t, s.measure(t, method.Echo()), 1000)
		checkNear(t, test.name, got.Level-withoutBackground.Level, test.change, test.tol)
		if got.Status != test.status {
			t.Errorf("%s: status %s, want %s", test.name, got.Status, test.status)
		}
	}
}

// At the three hydrophones, 20 lg r is 46.33, 47.26 and 49.03 dB. The power mean of those is 47.687 dB.
func TestISOBackgroundCorrection(t *testing.T) {
	tests := []struct {
		name                    string
		topDB, middleDB, deepDB float64 // the background at each hydrophone
		status                  method.Status
		level                   acoustics.Level
	}{
		{"SNR of 11 dB is not corrected", 109, 109, 109, method.OK, 167.687},
		{"SNR of 9 dB is corrected", 111, 111, 111, method.OK, 167.687 - 0.584},
		// The deepest hydrophone has 45.4 % of the power, and the correction removes 50.1 % of that.
		{"one hydrophone is masked", 80, 80, 118, method.UpperLimit, 167.687 - 1.122},
		{"two hydrophones are masked", 80, 118, 118, method.Invalid, acoustics.Unknown()},
	}
	for _, test := range tests {
		s := newScene()
		s.setArray(250, hydrophone("top", 0, 0, 54), hydrophone("middle", 0, 0, 115), hydrophone("deep", 0, 0, 200))
		backgroundDB := map[string]float64{"top": test.topDB, "middle": test.middleDB, "deep": test.deepDB}
		s.level = func(hydrophone string, seconds float64) float64 {
			return shipOver(backgroundDB[hydrophone])(hydrophone, seconds)
		}
		got := levelAt(t, s.measure(t, named(t, "iso17208-1")), 1000)
		if got.Status != test.status || got.Level.Known() != test.level.Known() {
			t.Errorf("%s: got %+v, want %s", test.name, got, test.status)
		} else if test.level.Known() {
			checkNear(t, test.name, got.Level, test.level, tolDB)
		}
	}
}

// The ship is within 2 km for 249 s on each side of noon.
func TestBackgroundIsTheQuietestClearMinuteOnEachSide(t *testing.T) {
	s := newScene()
	s.fixes = append(s.fixes, eastbound(2, 1400, 1500, 8)...)
	s.level = func(_ string, seconds float64) float64 {
		within := func(from, to float64) bool { return seconds >= from && seconds <= to }
		switch {
		case within(-900, -839):
			return 70
		case within(600, 661):
			return 80
		case within(-240, -150), // the ship is too near
			within(1350, 1450), // ship 2 is too near
			within(1900, 2000): // too long after the pass
			return 50
		}
		return 100
	}
	background := s.measure(t, method.Echo()).Receptions[0].Background
	checkNear(t, "background", background[band1kHz], 77.4036, tolDB) // 10 lg((10^7 + 10^8)/2)
}

func TestStatedBackgroundReplacesTheSearch(t *testing.T) {
	s := newScene()
	s.site.Background = []transit.Interval{
		secondsFromNoon(-9000, -8900),
		secondsFromNoon(3000, 3100),
		secondsFromNoon(5000, 5100),
	}
	s.level = func(hydrophone string, seconds float64) float64 {
		if seconds > 2990 && seconds < 3110 {
			return 90
		}
		return shipOver(80)(hydrophone, seconds)
	}
	background := s.measure(t, method.Echo()).Receptions[0].Background
	checkNear(t, "background", background[band1kHz], 87.404, tolDB) // 10 lg((10^8 + 10^9)/2)
}
