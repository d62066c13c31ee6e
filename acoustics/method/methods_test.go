package method_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

func named(t *testing.T, name string) method.Method {
	t.Helper()
	m, ok := method.Named(name)
	if err := m.Validate(); !ok || err != nil {
		t.Fatalf("method %s: %v", name, err)
	}
	return m
}

// The scene has 120 dB at x = 200 m from a ship of 100 m and 10 m draught at 8 m/s.
// At z = 150 m the slant range is 250 m, and lg r = 2.39794.
func TestLevelsByHand(t *testing.T) {
	const rnl, source = "RNL re 1 µPa m", "source level re 1 µPa m"
	for _, c := range []struct {
		name               string
		waterM, depthM, hz float64
		want               acoustics.Level
		metric             string
		windowM            float64
	}{
		{"iso17208-1", 250, 150, 1000, 167.959, rnl, 230.94},
		{"ansi-c", 250, 150, 1000, 167.959, rnl, 230.94},
		{"rina", 250, 150, 1000, 167.959, rnl, 150},
		{"abs", 150.3, 150, 1000, 167.959, rnl, 230.94},
		{"abs", 150.1, 150, 1000, 162.959, rnl, 230.94},
		// 18 lg r, and 5 dB less in up to 150 m of water.
		{"dnv", 151, 150, 1000, 163.163, "modified RNL re 1 µPa m^0.9", 230.94},
		{"dnv", 150, 150, 1000, 158.163, "modified RNL re 1 µPa m^0.9", 200},
		// From 6.667 m down: 20 lg 246.06 − 5, and 18 lg 216.67 − 5.
		{"ccs", 250, 150, 1000, 162.821, rnl, 230.94},
		{"ccs", 100, 90, 1000, 157.044, "modified RNL re 1 µPa m^0.9", 230.94},
		// The mean of 20 lg r at 20, 60, 100, 140 and 180 m along is 48.742, and that of 19 lg r at z = 90 m is 45.410.
		{"kr", 250, 150, 1000, 168.742, rnl, 400},
		{"kr", 99, 90, 1000, 165.410, "modified RNL re 1 µPa m^0.95", 400},
		// The mean of sec² from −45° to 45° is 1.31454, so that of r² is 73,126 m². The band is 23.632 dB wide.
		{"bv", 250, 150, 1000, 145.009, "RNL density re 1 µPa m/√Hz", 500},
		// kd sin α = 1.7593, so A.9 gives −2.360 dB and A.8 −5.865 dB.
		{"lr", 250, 150, 100, 165.599, source, 230.94},
		{"iso17208-2", 250, 150, 100, 162.094, source, 230.94},
	} {
		s, what := newScene(), fmt.Sprintf("%s in %v m", c.name, c.waterM)
		s.site.Water.DepthM, s.site.Hydrophones[0].DepthM = c.waterM, c.depthM
		m := s.measure(t, named(t, c.name))
		l := levelAt(t, m, c.hz)
		near(t, what, l.Level, c.want, tolDB)
		near(t, what+", data window", m.Receptions[0].Heard().Duration().Seconds()*8, c.windowM, 0.02)
		if m.Metric.String() != c.metric || l.SourceLevel.Known() != (c.metric == source) || l.Status != method.OK {
			t.Errorf("%s: %+v in %v, want %s", what, l, m.Metric, c.metric)
		}
	}
}

// The SSCI loss for x = 300 m, H = 190 m, z = 185 m and d = 6 m is 45.62 dB at 315 Hz, and 40.49 dB at 100 Hz for 200, 50 and 45 m.
func TestMethodsWithSSCI(t *testing.T) {
	s, iso, lr := newScene(), named(t, "iso17208-3"), named(t, "lr")
	iso.SourceDepth, lr.SourceDepth, iso.Window.Count = 0.6, 0.6, 1
	s.site.Water.DepthM, s.site.Hydrophones[0] = 190, hydrophone("h", 0, -100, 185)
	near(t, "iso17208-3", levelAt(t, s.measure(t, iso), 315).Level, 165.62, 0.01)
	s.site.Water.DepthM, s.site.Hydrophones[0] = 50, hydrophone("h", 0, 0, 45)
	near(t, "lr in shallow water", levelAt(t, s.measure(t, lr), 100).Level, 160.49, 0.01)
}

// Of the three hydrophones' 10 lg r² of 46.33, 47.26 and 49.03 dB, the power mean is 47.687 dB.
func TestISOBackgroundRule(t *testing.T) {
	for name, c := range map[string]struct {
		backgrounds [3]float64
		status      method.Status
		want        acoustics.Level
	}{
		"11 dB is not corrected": {[3]float64{109, 109, 109}, method.OK, 167.687},
		"9 dB is":                {[3]float64{111, 111, 111}, method.OK, 167.687 - 0.584},
		// The deepest has 45.4 % of the power, of which 50.1 % goes.
		"one is drowned":  {[3]float64{80, 80, 118}, method.UpperLimit, 167.687 - 1.122},
		"two are drowned": {[3]float64{80, 118, 118}, method.Invalid, acoustics.Unknown()},
	} {
		s := newScene()
		s.site.Hydrophones = []method.Hydrophone{hydrophone("0", 0, 0, 54), hydrophone("1", 0, 0, 115), hydrophone("2", 0, 0, 200)}
		s.level = func(h string, seconds float64) float64 { return steady(c.backgrounds[h[0]-'0'])(h, seconds) }
		l := levelAt(t, s.measure(t, named(t, "iso17208-1")), 1000)
		if l.Status != c.status || l.Level.Known() != c.want.Known() {
			t.Errorf("%s: got %+v, want %s", name, l, c.status)
		} else if c.want.Known() {
			near(t, name, l.Level, c.want, tolDB)
		}
	}
}

// With 10 dB more in one window of ten, a mean in decibels rises by 1 dB, less what the half frame at its end loses.
func TestKRAveragesWindowsInDecibels(t *testing.T) {
	s := newScene()
	s.level = func(h string, seconds float64) float64 {
		if seconds > -30 && seconds <= -20 { // the first window is heard from −24.83 to −19.83 s
			return 130
		}
		return steady(80)(h, seconds)
	}
	// The second window has 0.083 s of 5 s at 130 dB, which is 0.607 dB.
	near(t, "level", levelAt(t, s.measure(t, named(t, "kr")), 1000).Level, 168.742+1+0.061, tolDB)
}

func TestStatedBackgroundReplacesTheSearch(t *testing.T) {
	s := newScene()
	after := func(from, to time.Duration) transit.Interval {
		return transit.Interval{Start: noon.Add(from * time.Second), End: noon.Add(to * time.Second)}
	}
	s.site.Background = []transit.Interval{after(-9000, -8900), after(3000, 3100), after(5000, 5100)}
	s.level = func(h string, seconds float64) float64 {
		if seconds > 2990 && seconds < 3110 {
			return 90
		}
		return steady(80)(h, seconds)
	}
	near(t, "background", s.measure(t, method.Echo()).Receptions[0].Background[20], 87.404, tolDB) // 10 lg((10^8 + 10^9)/2)
}

func TestOnlyLikeMetricsCompare(t *testing.T) {
	for depthM, want := range map[float64]string{
		200: "[[echo iso17208-1 ansi-c kr ccs rina abs] [iso17208-2 iso17208-3 lr] [dnv] [bv]]",
		80:  "[[echo iso17208-1 ansi-c rina abs] [iso17208-2 iso17208-3 lr] [kr] [dnv ccs] [bv]]",
	} {
		var groups [][]string
		for _, m := range method.All()[:12] {
			i := slices.IndexFunc(groups, func(g []string) bool {
				first := named(t, g[0])
				return first.MetricAt(depthM).Comparable(m.MetricAt(depthM))
			})
			if i < 0 {
				i, groups = len(groups), append(groups, nil)
			}
			groups[i] = append(groups[i], m.Name)
		}
		if fmt.Sprint(groups) != want {
			t.Errorf("in %v m: got %v", depthM, groups)
		}
	}
}

// A trial that is laid out by a method's plan has none of that method's deviations, and one that is not has them.
func TestPlansMeetTheirConditions(t *testing.T) {
	ship := transit.Vessel{LengthM: 100, BeamM: 16, DraughtM: 10}
	for _, m := range method.All()[:12] {
		for _, waterM := range []float64{70, 120, 400} {
			plan := m.Plan(ship, 15.55, waterM, 0)
			if waterM < plan.MinDepthM || m.Name == "ccs" && waterM == 70 { // which has ISO's angles and no least depth
				if len(plan.Deviations) == 0 {
					t.Errorf("%s in %v m has no deviation", m.Name, waterM)
				}
				continue
			}
			s := newScene()
			s.site.Water.DepthM, s.site.Hydrophones = waterM, nil
			for i, h := range plan.Hydrophones {
				s.site.Hydrophones = append(s.site.Hydrophones, hydrophone(fmt.Sprint(i), 0, 200-h.RangeM-0.01, h.DepthM))
			}
			if got := s.measure(t, m).Deviations; len(got)+len(plan.Deviations) > 0 {
				t.Errorf("%s in %v m: %+v gave %v", m.Name, waterM, plan, got)
			}
		}
	}
	s := newScene()
	s.site.Hydrophones[0].DriftDeg, s.site.Hydrophones[0].Calibrated, s.site.Environment.WindMPS = 6, noon.AddDate(-1, 0, -1), hourly(8.5, 8.5)
	s.site.Hydrophones[0].DepthM = 30
	for name, want := range map[string]string{
		"iso17208-1": "[angles cable_drift calibration_age cpa_too_far hydrophone_count]",
		"kr":         "[cable_drift calibration_age hydrophone_count hydrophone_depth wind]",
	} {
		if got := s.measure(t, named(t, name)).Deviations; fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", name, got, want)
		}
	}
}
