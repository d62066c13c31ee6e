package pipelines_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// workingSite returns the small scene with three hydrophones, and a ship that is heard from 2.5 km off.
func workingSite() simulator.Scene {
	scene := simulator.Small()
	scene.Length = 10 * time.Minute
	scene.FileLength = scene.Length
	scene.Hydrophones = []simulator.Hydrophone{{ID: "h1", DepthM: 54}, {ID: "h2", DepthM: 115}, {ID: "h3", DepthM: 185}}
	scene.Ships[0].CPA = scene.Start.Add(scene.Length / 2)
	scene.Ships[0].SpeedKn = 20
	scene.Ships[0].Leg = 4 * time.Minute
	return scene
}

// disturb returns a change that lets an effect act from before the CPA until after it.
func disturb(hydrophone string, before, after time.Duration, effect simulator.Effect) func(*simulator.Scene) {
	return func(scene *simulator.Scene) {
		cpa := scene.Ships[0].CPA
		scene.Disturbances = []simulator.Disturbance{
			{Start: cpa.Add(-before), End: cpa.Add(after), Hydrophone: hydrophone, Effect: effect},
		}
	}
}

// screenedPass is the only pass of a scene, under one method.
type screenedPass struct {
	schemas.Transit
	levels []schemas.Level
}

// screen runs a scene under echo, with and without screening.
func screen(t *testing.T, scene simulator.Scene) (screened, unscreened screenedPass) {
	t.Helper()
	s := simulate(t, scene)
	s.run(pipelines.Options{Methods: []method.Method{method.Echo(), s.loadEchoWith("raw", "skip_checks: [all]")}})
	read := func(name string) screenedPass {
		transits := readRows[schemas.Transit](s, "transits/method="+name)
		if len(transits) != 1 {
			t.Fatalf("found %d passes, want 1", len(transits))
		}
		return screenedPass{Transit: transits[0], levels: readRows[schemas.Level](s, "levels/method="+name)}
	}
	return read("echo"), read("raw")
}

// trustedDB returns, by frequency, the levels that are accepted and ok.
func (p *screenedPass) trustedDB() map[float64]float64 {
	levels := map[float64]float64{}
	for _, level := range p.levels {
		if p.Accepted && level.Status == "ok" {
			levels[level.BandHz] = level.LevelDB
		}
	}
	return levels
}

// findings returns the pass's reasons and deviations, and the causes of its bands.
func (p *screenedPass) findings() []string {
	findings := slices.Concat(p.Reasons, p.Deviations)
	for _, level := range p.levels {
		findings = append(findings, level.Cause)
	}
	slices.Sort(findings)
	return slices.Compact(findings)
}

// errorsDB returns, by frequency, the error of each trusted level that is not within a tolerance of the truth.
func (p *screenedPass) errorsDB(truthDB map[float64]float64, toleranceDB float64) map[float64]float64 {
	errors := map[float64]float64{}
	for hz, levelDB := range p.trustedDB() {
		if errorDB := levelDB - truthDB[hz]; !(math.Abs(errorDB) <= toleranceDB) {
			errors[hz] = errorDB
		}
	}
	return errors
}

func TestScreeningAtAWorkingSite(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	const (
		bands                  = 17 // from 10 to 400 Hz
		undisturbedToleranceDB = 0.1
		toleranceDB            = 2
	)
	calm, calmUnscreened := screen(t, workingSite())
	truthDB := calmUnscreened.trustedDB()
	if len(truthDB) != bands || len(calm.trustedDB()) != bands {
		t.Fatalf("undisturbed, %d bands are kept with screening and %d without, want %d; found %q",
			len(calm.trustedDB()), len(truthDB), bands, calm.findings())
	}
	if wrong := calm.errorsDB(truthDB, undisturbedToleranceDB); len(wrong) > 0 {
		t.Errorf("screening changed an undisturbed pass by these dB: %.2f", wrong)
	}

	const minute = time.Minute
	tests := []struct {
		name   string
		change func(*simulator.Scene)
		// finding is a reason, a deviation or a cause.
		finding string
		minKept int
	}{
		{"calls", disturb("", 4*minute, minute, simulator.Calls(145, 110, 260, 9)), "transients", bands * 3 / 4},
		{"flow noise", disturb("", 3*minute, 3*minute, simulator.FlowNoise(simulator.Sloped(104, -28))),
			"steady_noise", bands / 2},
		{"gain step", disturb("h2", 3*minute, time.Hour, simulator.Gain(9)), "hydrophone_left_out", bands * 3 / 4},
		{"dropouts", disturb("", minute, minute, simulator.Dropouts(0.45)), "dropouts", bands / 2},
		{"rail", disturb("", time.Hour, time.Hour, simulator.Rail(134)), "clipping", 0},
		{"late AIS", func(s *simulator.Scene) { s.Ships[0].AISDelay = 70 * time.Second }, "cpa_offset", 0},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			scene := workingSite()
			test.change(&scene)
			pass, unscreened := screen(t, scene)
			if len(unscreened.errorsDB(truthDB, toleranceDB)) == 0 {
				t.Error("the disturbance is too weak to need screening")
			}
			if wrong := pass.errorsDB(truthDB, toleranceDB); len(wrong) > 0 {
				t.Errorf("accepted bands are wrong by these dB: %.1f", wrong)
			}
			if !slices.Contains(pass.findings(), test.finding) {
				t.Errorf("found %q, want %s among them", pass.findings(), test.finding)
			}
			if kept := len(pass.trustedDB()); kept < test.minKept {
				t.Errorf("%d bands are kept, want at least %d", kept, test.minKept)
			}
		})
	}
}
