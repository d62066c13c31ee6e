package notation_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

var noon = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)

// sea is what every hydrophone hears: ship within 100 s of each full hour, and background otherwise.
type sea struct {
	ship       acoustics.Spectrum
	background float32
}

func (s *sea) Frames(_ string, during transit.Interval) (frames []spectrum.Frame, _ error) {
	for at := during.Start.Truncate(spectrum.FrameStep); at.Before(during.End); at = at.Add(spectrum.FrameStep) {
		f := spectrum.Frame{Centre: at}
		for b := range f.LevelsDB {
			if f.LevelsDB[b] = s.background; at.Sub(at.Round(time.Hour)).Abs() < 100*time.Second {
				f.LevelsDB[b] = float32(acoustics.Power.Level(s.ship[b].Power() + acoustics.Level(s.background).Power()))
			}
		}
		frames = append(frames, f)
	}
	return frames, nil
}

// trial measures four runs an hour apart, at 14.2 kn and 200 m from a vertical array, east and west in turn.
func trial(t *testing.T, m *method.Method, s *sea) (runs []*method.Measurement) {
	t.Helper()
	day := transit.Interval{Start: noon, End: noon}.Widen(12 * time.Hour)
	sand, _ := propagation.SeabedNamed("medium-sand")
	site := &method.Site{Name: "s", Water: propagation.Water{DepthM: 250, SoundSpeedMPS: 1500, Seabed: sand}}
	for id, depthM := range map[string]float64{"a": 54, "b": 115, "c": 200} {
		site.Hydrophones = append(site.Hydrophones, method.Hydrophone{ID: id, DepthM: depthM, Deployed: day})
	}
	var fixes []transit.Fix
	for run, east := range []float64{1, -1, 1, -1} {
		cpa := noon.Add(time.Duration(run) * time.Hour)
		site.Background = append(site.Background, transit.Interval{Start: cpa.Add(-10 * time.Minute), End: cpa.Add(-9 * time.Minute)})
		for s := -300.0; s <= 300; s += 10 {
			fixes = append(fixes, transit.Fix{
				MMSI: 1, Time: cpa.Add(transit.Seconds(s)), Position: transit.Position{Latitude: 200 / 110574.28, Longitude: east * 14.2 * transit.Knot * s / 111319.49},
				SpeedKn: 14.2, CourseDeg: 180 - 90*east, HeadingDeg: 180 - 90*east,
				Vessel: transit.Vessel{Type: 80, LengthM: 100, BeamM: 16, DraughtM: 6, Antenna: transit.Antenna{BowM: 75, SternM: 25, PortM: 8, StarboardM: 8}},
			})
		}
	}
	for _, p := range m.Passes(site, transit.Clean(fixes), day) {
		r, err := m.Measure(p, s)
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, r)
	}
	return runs
}

// The dB mean of 20 lg r over KR's windows at ±20, ±60 … ±180 m is 47.39, 48.15 and 49.66 dB at the
// three depths, and their power mean 48.5 dB. A ship heard 50.5 dB under URN-T's curve has 2 dB to spare.
func TestFourRunTrial(t *testing.T) {
	transitMode, s := named(t, "kr-transit"), &sea{background: 60}
	for b := range s.ship {
		s.ship[b] = named(t, "ccs-3").Limits[b] - 50.5
		if transitMode.Limits[b].Known() {
			s.ship[b] = transitMode.Limits[b] - 50.5
		}
	}
	m := transitMode.Method
	runs := trial(t, m, s)
	a, err := transitMode.Assess(m, runs)
	if err != nil || a.Verdict != notation.Pass || a.Mark != "URN-T(14)" || len(a.Bands) != 38 {
		t.Fatalf("got %+v, %v", a, err)
	}
	for _, b := range a.Bands {
		if !near(b.Margin(), 2, 0.1) {
			t.Errorf("margin at %v: got %.2f, want 2", b.Band, b.Margin())
		}
	}
	if a, _ := named(t, "kr-quiet").Assess(m, runs); a.Verdict != notation.Fail || a.Mark != "" {
		t.Errorf("kr-quiet: got %s %s", a.Verdict, a.Mark)
	}
	for _, id := range []string{"lr-transit", "dnv-silent-e-transit", "bv-controlled", "ices-209"} {
		if _, err := named(t, id).Assess(m, runs); err == nil || !strings.Contains(err.Error(), "unlike metrics") {
			t.Errorf("%s: got %v, want a refusal", id, err)
		}
	}
	s.background = 100 // the ship is heard at 100.7 dB at 25 kHz, and 99.5 dB at 31.5 kHz
	if a, _ := transitMode.Assess(m, trial(t, m, s)); a.Verdict != notation.Inconclusive || !strings.Contains(a.Causes[0], "31.5 kHz to 50 kHz") {
		t.Errorf("raised background: got %s: %v", a.Verdict, a.Causes)
	}
}

func TestVerdicts(t *testing.T) {
	type runs = []*method.Measurement
	set := func(run, b int, l acoustics.Level, s method.Status) func(runs) {
		return func(r runs) { r[run].Levels[b].Level, r[run].Levels[b].Status = l, s }
	}
	loud := set(0, 0, 200, method.OK)
	shallow := func(r runs) { r[1].Deviations = []method.Deviation{method.WaterDepth} }
	for name, c := range map[string]struct {
		change func(runs)
		waived method.Deviation
		want   notation.Verdict
	}{
		"dB mean at the limit":  {change: set(0, 0, 163, method.OK), want: notation.Pass},
		"dB mean just over":     {change: set(0, 0, 163.1, method.OK), want: notation.Fail},
		"upper limit under":     {change: set(0, 0, 160, method.UpperLimit), want: notation.Pass},
		"upper limit over":      {change: set(0, 0, 170, method.UpperLimit), want: notation.Inconclusive},
		"invalid":               {change: set(2, 1, acoustics.Unknown(), method.Invalid), want: notation.Inconclusive},
		"missing":               {change: func(r runs) { r[3].Levels = r[3].Levels[:1] }, want: notation.Inconclusive},
		"missing and over":      {change: func(r runs) { loud(r); r[3].Levels = r[3].Levels[:1] }, want: notation.Fail},
		"loud run rejected":     {change: func(r runs) { loud(r); r[0].Reasons = []method.Reason{method.Turn} }, want: notation.Inconclusive},
		"one side, and over":    {change: func(r runs) { loud(r); r[0].Pass.CPA.Side = transit.Starboard }, want: notation.Inconclusive},
		"speeds differ":         {change: func(r runs) { r[0].Pass.SpeedKn = 12 }, want: notation.Inconclusive},
		"shallow":               {change: shallow, waived: method.HydrophoneCount, want: notation.Inconclusive},
		"shallow, waived":       {change: shallow, waived: method.WaterDepth, want: notation.Pass},
		"wind is only reported": {change: func(r runs) { r[1].Deviations = []method.Deviation{method.Wind} }, want: notation.Pass},
		"a current explains the speeds": {want: notation.Pass, change: func(r runs) {
			for i := range r {
				r[i].Pass.SpeedKn, r[i].Pass.WaterSpeedKn = 8+4*float64(i%2), 10
			}
		}},
	} {
		n := named(t, "kr-transit")
		n.Limits, _ = notation.Through([]notation.Point{{Hz: 10, Limit: 160}, {Hz: 12.5, Limit: 160}})
		var r runs
		for _, side := range []transit.Side{transit.Port, transit.Starboard, transit.Port, transit.Starboard} {
			r = append(r, &method.Measurement{
				Pass:   &method.Pass{CPA: transit.Approach{Side: side}, SpeedKn: 10, WaterSpeedKn: math.NaN()},
				Metric: n.Metrics[0],
				Levels: []method.BandLevel{{Band: 0, Level: 159, Status: method.OK}, {Band: 1, Level: 159, Status: method.OK}},
			})
		}
		c.change(r)
		if a, err := n.Assess(n.Method, r, c.waived); err != nil || a.Verdict != c.want || (len(a.Causes) == 0) != (c.want == notation.Pass) {
			t.Errorf("%s: got %+v, %v; want %s", name, a, err, c.want)
		}
		r[3].Metric = n.Metrics[1]
		if _, err := n.Assess(n.Method, r); err == nil {
			t.Errorf("%s: runs in two metrics were averaged", name)
		}
	}
}
