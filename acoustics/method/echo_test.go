package method_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

const tolDB = 0.002

// The data window is ±200 tan 30° = ±115.47 m, or ±14.434 s, and sound takes
// 250/1500 s from CPA. The windows' centres lie 0, ±46.19 and ±92.38 m along.
func TestWindows(t *testing.T) {
	v := newScene().measure(t, method.Echo()).Receptions[0]
	near(t, "start", v.Heard().Start.Sub(noon).Seconds(), -14.434+1.0/6, 0.002)
	near(t, "end", v.Heard().End.Sub(noon).Seconds(), 14.434+1.0/6, 0.002)
	for i, along := range []float64{92.376, 46.188, 0, 46.188, 92.376} {
		near(t, fmt.Sprint("range ", i), v.Windows[i].Path.RangeM, math.Hypot(200, along), 0.01)
	}
}

// The expected values are equations 4 to 14 of JASCO/VFPA 2023, worked through
// for the default scene in Python.
func TestEchoLevels(t *testing.T) {
	m := newScene().measure(t, method.Echo())
	for hz, want := range map[float64][2]acoustics.Level{10: {177.108, 166.450}, 100: {164.317, 168.385}, 50000: {166.953, 169.964}} {
		l := levelAt(t, m, hz)
		near(t, fmt.Sprint("source level at ", hz), l.SourceLevel, want[0], tolDB)
		near(t, fmt.Sprint("equivalent RNL at ", hz), l.Level, want[1], tolDB)
	}
	if len(m.Reasons)+len(m.Deviations) > 0 || len(m.Levels) != 38 {
		t.Errorf("reasons %v, deviations %v and %d bands; want none, none and 38", m.Reasons, m.Deviations, len(m.Levels))
	}
}

func TestBackgroundCorrection(t *testing.T) {
	s := newScene()
	s.level = steady(0)
	clean := levelAt(t, s.measure(t, method.Echo()), 1000).Level
	// drowned hides the first n windows, which are 5.77 s each, under a background of 100 dB.
	drowned := func(n float64) func(string, float64) float64 {
		return func(_ string, seconds float64) float64 {
			if seconds > -14.267+5.7735*n+0.25 && seconds < 100 {
				return 120
			}
			return 100
		}
	}
	for name, c := range map[string]struct {
		level       func(string, float64) float64
		status      method.Status
		change, tol acoustics.Level
	}{
		"13 dB is still corrected": {steady(107), method.OK, -0.2233, tolDB}, // 10 lg(1 − 10^−1.3)
		"4 dB":                     {steady(116), method.OK, -2.2048, tolDB},
		"2 dB":                     {steady(118), method.UpperLimit, -3.0206, tolDB},
		"under the background":     {steady(121), method.UpperLimit, -3.0206, tolDB},
		// The windows left are as loud as ever, less 0.04 dB of background and up to half a second of one.
		"two of five rejected": {drowned(2), method.OK, -0.1, 0.1},
		// Two fifths of the power are left.
		"three of five rejected": {drowned(3), method.UpperLimit, -4, 0.2},
	} {
		s.level = c.level
		l := levelAt(t, s.measure(t, method.Echo()), 1000)
		near(t, name, l.Level-clean, c.change, c.tol)
		if l.Status != c.status {
			t.Errorf("%s: status %s, want %s", name, l.Status, c.status)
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
		case within(-240, -150), within(1350, 1450), within(1900, 2000): // too near, beside ship 2, too late
			return 50
		}
		return 100
	}
	near(t, "background", s.measure(t, method.Echo()).Receptions[0].Background[20], 77.4036, tolDB) // 10 lg((10^7 + 10^8)/2)
}

func TestSoundAfterAGapCounts(t *testing.T) {
	s := newScene()
	s.level = func(_ string, seconds float64) float64 {
		switch {
		case seconds == -1:
			return math.NaN()
		case seconds > -1 && seconds < 100:
			return 120
		}
		return 60
	}
	// The middle window is −2.720 to 3.053 s. Of the 5.274 s recorded, 3.803 s follow the gap.
	near(t, "SPL", s.measure(t, method.Echo()).Receptions[0].Terms[2][20].SPL, 118.580, tolDB)
}

func TestReasons(t *testing.T) {
	only := func(from, to float64) func(*scene) {
		return func(s *scene) {
			s.level = func(h string, seconds float64) float64 {
				if seconds < from || seconds > to {
					return math.NaN()
				}
				return steady(80)(h, seconds)
			}
		}
	}
	for name, c := range map[string]struct {
		change func(*scene)
		want   []method.Reason
	}{
		"no audio":          {only(500, 900), []method.Reason{method.NoAudio}},
		"88 % recorded":     {only(-2000, 11), []method.Reason{method.AudioGap}},
		"92 % recorded":     {only(-2000, 12), nil},
		"no background":     {only(-280, 280), []method.Reason{method.NoBackground}},
		"clipping":          {func(s *scene) { s.clipped = true }, []method.Reason{method.Clipping}},
		"other at 1,150 m":  {func(s *scene) { s.fixes = append(s.fixes, eastbound(2, 0, -1150, 5)...) }, []method.Reason{method.OtherVessel}},
		"other at 1,250 m":  {func(s *scene) { s.fixes = append(s.fixes, eastbound(2, 0, -1250, 5)...) }, nil},
		"other at anchor":   {func(s *scene) { s.fixes = append(s.fixes, eastbound(2, 0, -300, 0.1)...) }, nil},
		"190 s without AIS": {func(s *scene) { s.fixes = slices.Delete(s.fixes, 50, 68) }, []method.Reason{method.AISGap}},
		"180 s without AIS": {func(s *scene) { s.fixes = slices.Delete(s.fixes, 50, 67) }, nil},
		"track ends early":  {func(s *scene) { s.fixes = s.fixes[:62] }, []method.Reason{method.TrackIncomplete}},
		"speed change":      {func(s *scene) { s.fixes[61].SpeedKn -= 3.1 }, []method.Reason{method.SpeedChange}},
		"turn":              {func(s *scene) { s.fixes[61].CourseDeg += 11 }, []method.Reason{method.Turn}},
	} {
		s := newScene()
		c.change(s)
		if got := s.measure(t, method.Echo()).Reasons; !slices.Equal(got, c.want) {
			t.Errorf("%s: reasons %v, want %v", name, got, c.want)
		}
	}
}

func TestDeviations(t *testing.T) {
	vessel := func(change func(*transit.Vessel)) func(*scene) {
		return func(s *scene) {
			for i := range s.fixes {
				change(&s.fixes[i].Vessel)
			}
		}
	}
	// JASCO/VFPA 2023, section 3, finds 38.2 m for a beam of 27 m and a draught of 6 m at 10 m/s.
	lackenby := func(depthM float64) func(*scene) {
		return func(s *scene) {
			s.fixes, s.site.Water.DepthM, s.site.Hydrophones[0].DepthM = eastbound(1, 0, 200, 10), depthM, depthM-1
			vessel(func(v *transit.Vessel) { v.BeamM, v.DraughtM = 27, 6 })(s)
		}
	}
	array := func(depthM float64, h ...method.Hydrophone) func(*scene) {
		return func(s *scene) { s.site.Water.DepthM, s.site.Hydrophones = depthM, h }
	}
	for name, c := range map[string]struct {
		change func(*scene)
		want   []method.Deviation
	}{
		"38.3 m deep":   {lackenby(38.3), nil},
		"38.1 m deep":   {lackenby(38.1), []method.Deviation{method.ShallowWaterDrag}},
		"34 m deep":     {lackenby(34), []method.Deviation{method.ShallowWaterDrag, method.WaterDepth}},
		"at 90 m":       {array(250, hydrophone("h", 0, 110, 70)), []method.Deviation{method.CPATooClose}},
		"at 510 m":      {array(400, hydrophone("h", 0, -310, 390)), []method.Deviation{method.CPATooFar}},
		"one at 14°":    {array(250, hydrophone("h", 0, 0, 50)), []method.Deviation{method.Angles}},
		"15°, 30°, 45°": {array(250, hydrophone("a", 0, 0, 54), hydrophone("b", 0, 0, 115), hydrophone("c", 0, 0, 200)), nil},
		"15° and 45°":   {array(250, hydrophone("a", 0, 0, 54), hydrophone("c", 0, 0, 200)), []method.Deviation{method.Angles}},
		"seabed line":   {array(60, hydrophone("a", 0, 90, 59), hydrophone("b", 300, -35, 59)), nil},
		"no draught":    {vessel(func(v *transit.Vessel) { v.DraughtM = 0 }), []method.Deviation{method.DraughtAssumed}},
		"no antenna":    {vessel(func(v *transit.Vessel) { v.Antenna = transit.Antenna{} }), []method.Deviation{method.AntennaUnknown}},
		"old calibration": {func(s *scene) { s.site.Hydrophones[0].Calibrated = noon.AddDate(-2, 0, -1) },
			[]method.Deviation{method.CalibrationAge}},
		"wind": {func(s *scene) { s.site.Environment.WindMPS = hourly(8, 11) }, []method.Deviation{method.Wind}},
		"one of two is dead": {func(s *scene) {
			s.site.Hydrophones = append(s.site.Hydrophones, hydrophone("dead", 0, 0, 200))
			s.level = func(h string, seconds float64) float64 {
				return map[string]float64{"h": steady(80)(h, seconds), "dead": math.NaN()}[h]
			}
		}, []method.Deviation{method.HydrophoneMissing}},
	} {
		s := newScene()
		c.change(s)
		if m := s.measure(t, method.Echo()); !slices.Equal(m.Deviations, c.want) || len(m.Reasons) > 0 {
			t.Errorf("%s: deviations %v and reasons %v, want %v and none", name, m.Deviations, m.Reasons, c.want)
		}
	}
}

// hourly is a series that goes from a to b in the hour around noon.
func hourly(a, b float64) method.Series {
	return method.Series{{Time: noon.Add(-30 * time.Minute), Value: a}, {Time: noon.Add(30 * time.Minute), Value: b}}
}

func TestTideCurrentAndRegister(t *testing.T) {
	s := newScene()
	s.site.Environment = method.Environment{TideM: hourly(1, 3), CurrentEastMPS: hourly(1, 1), CurrentNorthMPS: hourly(0, 0)}
	s.site.Register = map[uint32]transit.Vessel{1: {DraughtM: 5}}
	p := s.measure(t, method.Echo()).Pass
	near(t, "water depth", p.Water.DepthM, 252, 1e-3)
	near(t, "hydrophone depth", p.Views[0].Hydrophone.DepthM, 152, 1e-3)
	near(t, "speed through water", p.WaterSpeedKn*transit.Knot, 7, 1e-3)
	near(t, "source depth", p.SourceDepthM, 3.5, 1e-9)
}

func TestWhatIsNoPass(t *testing.T) {
	s, m := newScene(), method.Echo()
	for name, fixes := range map[string][]transit.Fix{"far": eastbound(1, 0, 1001, 8), "slow": eastbound(1, 0, 200, 1.5)} {
		if passes := m.Passes(&s.site, fixes, day); len(passes) > 0 {
			t.Errorf("a %s ship made %d passes", name, len(passes))
		}
	}
}
