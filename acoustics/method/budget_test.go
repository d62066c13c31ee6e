package method_test

import (
	"math"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

const (
	band10Hz  acoustics.Band = 0
	band125Hz acoustics.Band = 11
)

// budget measures the scene in one band, and returns the budget.
func (s *scene) budget(t *testing.T, m method.Method, b acoustics.Band) method.Budget {
	t.Helper()
	m.LowestHz = b.NominalHz()
	m.HighestHz = b.NominalHz()
	return s.measure(t, m).Budgets[b]
}

// echoWith returns echo with another model. Its table has a loss of 50 dB up to 1 kHz, for a depth of 0.7 m.
func echoWith(model string) method.Method {
	m := method.Echo()
	m.Propagation = model
	m.Model.Table.SourceDepthM = 0.7
	for b := range band1kHz + 1 {
		curve := propagation.Curve{Band: b, RangesM: []float64{0, 1000}, LossDB: []acoustics.Level{50, 50}}
		m.Model.Table.Curves = append(m.Model.Table.Curves, curve)
	}
	return m
}

func TestBudgetOfADistanceLaw(t *testing.T) {
	budget := newScene().budget(t, named(t, "iso17208-1"), band1kHz)
	u := budget.Level
	checkNear(t, "calibration", u.Calibration, 2, tolDB)
	// The range is 200 ± 7.212 m: √(5² + 5² + (40 tan 2°)² + 0.25²). The slant range is 244.27 or 255.81 m, for 250 m.
	checkNear(t, "range", u.Range, 1.96*0.2004, tolDB)
	// B is 230.77 Hz, and T is 400 tan 30° / 8 = 28.87 s: 1.96 × 4.343 / √(BT).
	checkNear(t, "averaging", u.Averaging, 0.1043, tolDB)
	checkNear(t, "background 40 dB down", u.Background, 0, tolDB)
	checkNear(t, "source depth", u.SourceDepth, 0, 0)
	if budget.SourceLevel.Total().Known() {
		t.Errorf("a distance law has no source level, but its uncertainty is %v", budget.SourceLevel)
	}
}

func TestTotalIsTheRootSumOfSquares(t *testing.T) {
	u := method.Uncertainty{Calibration: 1, Range: 2, Averaging: 3, Background: 4, SourceDepth: 5, Propagation: 3}
	checkNear(t, "total", u.Total(), 8, tolDB)
}

func TestSharedErrorsDoNotAverageDown(t *testing.T) {
	// At 66 m, JASCO's residual of 2.23 dB gives 1.96 × 1.2533 × 2.23. Three errors
	// with a correlation of a half average to √(2/3) of one. The table makes the hydrophones count equally.
	const single, ofThree = 5.478, 0.8165
	at := func(id string, eastM float64) method.Hydrophone { return hydrophone(id, eastM, -200, 60) }
	stated := at("a", 0)
	stated.CalibrationUncertaintyDB = 0.5
	for _, c := range []struct {
		name                     string
		hydrophones              []method.Hydrophone
		calibration, propagation acoustics.Level
	}{
		{"one", []method.Hydrophone{stated}, 0.5, single},
		{"together", []method.Hydrophone{at("a", 0), at("b", 0), at("c", 0)}, 2 * ofThree, single},
		{"apart", []method.Hydrophone{at("a", -150), at("b", 0), at("c", 150)}, 2 * ofThree, single * ofThree},
	} {
		s := newScene()
		s.setArray(66, c.hydrophones...)
		u := s.budget(t, echoWith("table"), band125Hz).SourceLevel
		checkNear(t, c.name+": calibration", u.Calibration, c.calibration, tolDB)
		checkNear(t, c.name+": propagation", u.Propagation, c.propagation, tolDB)
		// B is 29.05 Hz, and T is 800 tan 30° / 8 = 57.74 s.
		checkNear(t, c.name+": averaging", u.Averaging, 0.2078, tolDB)
	}
}

func TestBackgroundTerm(t *testing.T) {
	for _, c := range []struct {
		name, method  string
		before, after float64
		want          acoustics.Level
	}{
		// The periods are 0.6646 of their mean apart, and that mean is 0.1761 of the ship's power:
		// 4.343 × 0.1761 × 1.96 × 0.866 × 0.6646.
		{"changing", "echo", 110, 113, 0.863},
		// Only the scatter of 120 s is left: 4.343 × 0.1111 × 1.96 / √(230.77 × 120).
		{"steady", "echo", 110, 110, 0.0057},
		// The background may be twice as strong: 4.343 × 0.1111.
		{"one period", "echo", 110, math.NaN(), 0.483},
		// At 15 dB nothing is subtracted: −10 lg(1 − 0.0316), and 0.0016 dB of scatter.
		{"not subtracted", "iso17208-1", 105, 105, 0.141},
		// The limit takes 0.501 of the power for noise, and leaves 0.499: 4.343 × 0.501 / 0.499.
		{"upper limit", "echo", 119, math.NaN(), 4.364},
		{"upper limit without a background", "echo", math.NaN(), math.NaN(), 0},
	} {
		s := newScene()
		s.level = func(id string, seconds float64) float64 {
			if seconds < 0 {
				return shipOver(c.before)(id, seconds)
			}
			return shipOver(c.after)(id, seconds)
		}
		checkNear(t, c.name, s.budget(t, named(t, c.method), band1kHz).Level.Background, c.want, tolDB)
	}
}

// changeFixes changes each fix of the scene.
func (s *scene) changeFixes(change func(*transit.Fix)) {
	for i := range s.fixes {
		change(&s.fixes[i])
	}
}

func TestSourceDepthTerm(t *testing.T) {
	// At 10 Hz a source at 0.7 m is a dipole, whose power grows with the square of its depth: 1.96 × 8.686 σ.
	const dipoleTolDB = 0.02
	s := newScene()
	s.changeFixes(func(f *transit.Fix) { f.Vessel.DraughtM = 1 })
	for _, model := range []string{"sca", "ssci", "iso-a8", "images", "table"} {
		budget := s.budget(t, echoWith(model), band10Hz)
		checkNear(t, model+": source level", budget.SourceLevel.SourceDepth, 17.02*0.165, dipoleTolDB)
		checkNear(t, model+": equivalent RNL", budget.Level.SourceDepth, 0, dipoleTolDB)
	}

	// The table holds for 0.7 m, but a draught of 0.5 m puts the source at half of that.
	s.changeFixes(func(f *transit.Fix) { f.Vessel.DraughtM = 0.5 })
	got := s.budget(t, echoWith("table"), band10Hz).SourceLevel.SourceDepth
	checkNear(t, "another depth than the table's", got, acoustics.Level(17.02*math.Hypot(0.165, math.Ln2)), dipoleTolDB)

	// The draught that is assumed is 5 m.
	s.changeFixes(func(f *transit.Fix) { f.Vessel.DraughtM = 0 })
	m := method.Echo()
	m.SourceDepth = 0.14
	got = s.budget(t, m, band10Hz).SourceLevel.SourceDepth
	checkNear(t, "assumed draught", got, acoustics.Level(17.02*math.Hypot(0.165, 0.3)), dipoleTolDB)
}

func TestPoorTracksWidenTheRangeTerm(t *testing.T) {
	sparse := func(f transit.Fix) bool { return int(f.Time.Sub(noon).Seconds())%150 != 0 }
	for _, c := range []struct {
		name   string
		change func(*scene)
		errorM float64
	}{
		// Across the track, 16/√12 m joins 7.21 m. Along it, 39.5 m lengthens the range by 3.86 m.
		{"antenna unknown", func(s *scene) {
			s.changeFixes(func(f *transit.Fix) { f.Vessel.Antenna = transit.Antenna{} })
		}, 9.39},
		// 53 m joins 7.21 m across the track, and 10 m along it, where they lengthen the range by 7.15 m.
		{"coarse", func(s *scene) { s.changeFixes(func(f *transit.Fix) { f.Coarse = true }) }, 53.96},
		// 600 tan 2° m joins 7.07 m.
		{"sparse", func(s *scene) { s.fixes = slices.DeleteFunc(s.fixes, sparse) }, 22.11},
	} {
		s := newScene()
		c.change(s)
		nearer := 20 * math.Log10(math.Hypot(200-c.errorM, 150)/250)
		farther := 20 * math.Log10(math.Hypot(200+c.errorM, 150)/250)
		want := acoustics.Level(1.96 * math.Hypot(nearer, farther) / math.Sqrt2)
		checkNear(t, c.name, s.budget(t, named(t, "iso17208-1"), band1kHz).Level.Range, want, tolDB)
	}
}

func TestPropagationTerm(t *testing.T) {
	// Under a distant seabed only ISO's 3 dB is left, less its tolerances: √(3² − 2² − 0.83²).
	const deepDB = 2.076
	s := newScene()
	s.setDepths(10000, 150)
	checkNear(t, "images", s.budget(t, echoWith("images"), band1kHz).Level.Propagation, deepDB, tolDB)

	// At 50 kHz ISO has 4 dB, and 0.01452 dB/m is left out over slant ranges of 250 to 266.5 m, or 258.3 m on average.
	m := echoWith("images")
	m.Absorption = "none"
	checkNear(t, "no absorption", s.budget(t, m, 37).Level.Propagation, 3.363+3.75, 0.05)

	// The profile spans more than 35 m/s, which rays ignore: 1.96 × 1.9.
	s.site.Water.Profile = []propagation.Sounding{{DepthM: 0, SpeedMPS: 1500}, {DepthM: 90, SpeedMPS: 1460}}
	checkNear(t, "refraction", s.budget(t, echoWith("images"), band1kHz).Level.Propagation, 3.724, tolDB)

	// A formula for deep water errs in shallow water by all that the seabed adds, which SSCI gives.
	s = newScene()
	s.setDepths(40, 10)
	path := propagation.Path{RangeM: 200, SourceDepthM: 7, ReceiverDepthM: 10}
	deep, _ := propagation.FormulaA8.Loss(s.site.Water, path, band10Hz)
	shallow, _ := propagation.SmoothedImages{}.Loss(s.site.Water, path, band10Hz)
	got := s.budget(t, named(t, "iso17208-2"), band10Hz).Level.Propagation
	checkNear(t, "seabed left out", got, 4.507+deep-shallow, 0.5)
}

func TestBudgetIsKnownWhereTheLevelIs(t *testing.T) {
	methods := method.All()[:builtInMethods]
	for _, model := range propagation.Names() {
		m := echoWith(model)
		m.HighestHz = 12.5 // full-wave fields are cheap only in the lowest bands
		methods = append(methods, m)
	}
	scenes := map[string]func(*scene){
		"plain":     func(*scene) {},
		"masked":    func(s *scene) { s.level = shipOver(119) },
		"overhead":  func(s *scene) { s.fixes = eastbound(1, 0, 0, 8) },
		"no seabed": func(s *scene) { s.site.Water.Seabed = propagation.Seabed{} },
		"clay":      func(s *scene) { s.site.Water.Seabed, _ = propagation.SeabedNamed("medium-clay") },
	}
	for name, change := range scenes {
		s := newScene()
		s.setDepths(40, 38)
		change(s)
		for _, m := range methods {
			if name == "no seabed" && m.Metric != method.RNL {
				continue
			}
			m.Background.WithinS = 400
			result := s.measure(t, m)
			if len(result.Levels) == 0 {
				t.Errorf("%s, %s, %s: no levels", name, m.Name, m.Propagation)
			}
			for _, level := range result.Levels {
				budget := result.Budgets[level.Band]
				if budget.Level.Total().Known() != level.Level.Known() ||
					budget.SourceLevel.Total().Known() != level.SourceLevel.Known() {
					t.Fatalf("%s, %s, %s: %+v has the budget %+v", name, m.Name, m.Propagation, level, budget)
				}
			}
		}
	}
}
