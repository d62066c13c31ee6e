package health_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/engine/health"
	"github.com/passby/passby/schemas"
)

const (
	hour      = 3600.0
	bands     = 19 // 10 to 630 Hz, which is six whole octaves
	ambientDB = 80 // in each band
	speedMPS  = 7
)

var firstDay = time.Date(2025, 3, 4, 0, 0, 0, 0, time.UTC)

// ship passes the station at a time, in seconds from midnight. In each band it gives 160 dB less 20 lg r.
type ship struct {
	atS, rangeM     float64
	silent, withAIS bool
}

// scene is one day at a station. Its frames are computed directly, with 1 dB of random scatter.
type scene struct {
	day         int
	hydrophones []string
	fromS, toS  float64
	ships       []ship
	clockS      float64
	// weatherDB is added to the ambient noise.
	weatherDB func(atS float64, band int) float64
	// edit changes a finished frame.
	edit func(hydrophone string, atS float64, frame *spectrum.Frame)
}

// traffic returns ships with AIS, at some times and at ranges from 150 to 550 m.
func traffic(timesS ...float64) []ship {
	var ships []ship
	for i, at := range timesS {
		ships = append(ships, ship{atS: at, rangeM: 150 + float64(i*i*137%400), withAIS: true})
	}
	return ships
}

// morning has three ships from 10:00 to 12:00.
func morning(hydrophones ...string) scene {
	return scene{hydrophones: hydrophones, fromS: 10 * hour, toS: 12 * hour, ships: traffic(37000, 38700, 41500)}
}

func (s scene) at(seconds float64) time.Time {
	return firstDay.AddDate(0, 0, s.day).Add(transit.Seconds(seconds))
}

func (s scene) frames(hydrophone string, random *rand.Rand) []spectrum.Frame {
	var frames []spectrum.Frame
	for at := s.fromS; at < s.toS; at += 0.5 {
		var shipPower float64
		for _, ship := range s.ships {
			if along := speedMPS * (at - ship.atS); !ship.silent {
				shipPower += 1e16 / (ship.rangeM*ship.rangeM + along*along)
			}
		}
		frame := spectrum.Frame{Centre: s.at(at + s.clockS)}
		for band := range frame.LevelsDB {
			frame.LevelsDB[band] = float32(math.NaN())
		}
		for band := range bands {
			noiseDB := float64(ambientDB)
			if s.weatherDB != nil {
				noiseDB += s.weatherDB(at, band)
			}
			power := shipPower + math.Exp(noiseDB*math.Ln10/10)
			frame.LevelsDB[band] = float32(10*math.Log10(power) + random.NormFloat64())
		}
		if s.edit != nil {
			s.edit(hydrophone, at, &frame)
		}
		frames = append(frames, frame)
	}
	return frames
}

// fixes returns the reports of the ships, which sail east along lines north of a station at 0° N, 0° E.
func (s scene) fixes() []transit.Fix {
	const metresPerDegreeNorth, metresPerDegreeEast = 110574, 111319
	var fixes []transit.Fix
	for i, ship := range s.ships {
		for offsetS := -600.0; ship.withAIS && offsetS <= 600; offsetS += 20 {
			fixes = append(fixes, transit.Fix{
				MMSI: uint32(219000001 + i),
				Time: s.at(ship.atS + offsetS),
				Position: transit.Position{
					Latitude:  ship.rangeM / metresPerDegreeNorth,
					Longitude: speedMPS * offsetS / metresPerDegreeEast,
				},
				SpeedKn:    speedMPS / transit.Knot,
				CourseDeg:  90,
				HeadingDeg: 90,
			})
		}
	}
	return transit.Clean(fixes)
}

// summary surveys the scene, and passes the result through JSON as a run does.
func (s scene) summary(t *testing.T) *health.Summary {
	random := rand.New(rand.NewPCG(1, uint64(s.day)))
	var deployments []method.Hydrophone
	frames := map[string][]spectrum.Frame{}
	for _, id := range s.hydrophones {
		deployments = append(deployments, method.Hydrophone{ID: id, DepthM: 1})
		frames[id] = s.frames(id, random)
	}
	survey := health.NewSurvey(transit.Interval{Start: s.at(0), End: s.at(24 * hour)}, deployments, s.fixes())
	survey.AddHour(frames)
	data, err := json.Marshal(survey.Summary())
	if err != nil {
		t.Fatal(err)
	}
	summary := &health.Summary{}
	if err := json.Unmarshal(data, summary); err != nil {
		t.Fatal(err)
	}
	return summary
}

// rowsOf returns the rows of some consecutive days.
func rowsOf(t *testing.T, days ...scene) []schemas.Health {
	var summaries []*health.Summary
	for i, day := range days {
		day.day = i
		summaries = append(summaries, day.summary(t))
	}
	var rows []schemas.Health
	for _, summary := range summaries {
		rows = append(rows, health.Rows(summary, summaries)...)
	}
	return rows
}

// withGain returns a scene in which some hydrophones gain some decibels from a time on.
func (s scene) withGain(db float32, fromS float64, hydrophones ...string) scene {
	s.edit = func(hydrophone string, atS float64, frame *spectrum.Frame) {
		if atS >= fromS && slices.Contains(hydrophones, hydrophone) {
			for band := range frame.LevelsDB {
				frame.LevelsDB[band] += db
			}
		}
	}
	return s
}

func (s scene) withWeather(db func(atS float64, band int) float64) scene {
	s.weatherDB = db
	return s
}

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v ± %v", what, got, want, tolerance)
	}
}

// checkWarning checks that the rows give one warning that holds all the parts, or none if there are no parts.
func checkWarning(t *testing.T, rows []schemas.Health, parts ...string) {
	t.Helper()
	warnings := health.Warnings(rows, nil)
	if len(warnings) != min(1, len(parts)) {
		t.Fatalf("got the warnings %q, want %q", warnings, parts)
	}
	for _, part := range parts {
		if !strings.Contains(warnings[0], part) {
			t.Errorf("%q lacks %q", warnings[0], part)
		}
	}
}

func TestEffortAndLevels(t *testing.T) {
	s := scene{hydrophones: []string{"h1"}, toS: 1000}
	s.edit = func(_ string, atS float64, frame *spectrum.Frame) {
		switch {
		case atS < 100:
			for band := range frame.LevelsDB {
				frame.LevelsDB[band] = float32(math.NaN())
			}
		case atS < 130:
			frame.Clipped = true
		case atS < 170:
			frame.Dropout = 0.25
		case atS >= 700: // 15 dB more in the octave of 16 Hz
			for band := range 4 {
				frame.LevelsDB[band] += 15
			}
		}
	}
	row := rowsOf(t, s)[0]
	checkNear(t, "deployed", row.DeployedS, 24*hour, 0)
	checkNear(t, "recorded", row.RecordedS, 900, 0)
	checkNear(t, "silent", row.SilentS, 100, 0)
	checkNear(t, "clipped", row.ClippedS, 30, 0)
	checkNear(t, "dropouts", row.DropoutS, 40*0.25, 0)
	checkNear(t, "flow noise", row.FlowNoiseS, 300, 0)
	checkNear(t, "noise floor", row.NoiseFloorDB, ambientDB+10*math.Log10(bands), 0.2)

	s.edit = func(_ string, _ float64, frame *spectrum.Frame) { frame.Dropout = float32(math.NaN()) }
	if row := rowsOf(t, s)[0]; !math.IsNaN(row.DropoutS) || row.RecordedS != 1000 {
		t.Errorf("frames that were not examined gave %+v", row)
	}
	s.toS = 0
	if row := rowsOf(t, s)[0]; !slices.Equal(row.Faults, []string{"no_sound"}) || !math.IsNaN(row.NoiseFloorDB) {
		t.Errorf("a hydrophone without sound gave %+v", row)
	}
}

func TestLevelsThatNoSeaHas(t *testing.T) {
	s := scene{hydrophones: []string{"h1"}, toS: 60}
	// The broadband level is 80 + 10 lg 19 = 92.8 dB.
	checkWarning(t, rowsOf(t, s.withGain(-113, 0, "h1")), "h1", "-20 dB", "quieter than any sea", "full_scale_db")
	checkWarning(t, rowsOf(t, s.withGain(147, 0, "h1")), "h1", "240 dB", "louder than any sea", "converter_bits")
}

func TestSteps(t *testing.T) {
	const toleranceDB = 0.7
	one, two, three := morning("h1"), morning("h1", "h2"), morning("h1", "h2", "h3")
	tests := map[string]struct {
		days      []scene
		who, when string
		wantDB    float64
	}{
		"alone":    {[]scene{one.withGain(12, 11*hour, "h1")}, "hydrophone h1:", "03-04 11:00", 12},
		"of two":   {[]scene{two.withGain(-6, 11*hour, "h2")}, "hydrophone h2:", "03-04 11:00", -6},
		"of three": {[]scene{three.withGain(5, 11*hour, "h3")}, "hydrophone h3:", "03-04 11:00", 5},
		"two of three": {
			[]scene{three.withGain(12, 11*hour, "h1", "h2")}, "hydrophones h1, h2:", "03-04 11:00", 12},
		"two of three, slightly": {
			[]scene{three.withGain(6, 11*hour, "h1", "h2")}, "hydrophones h1, h2:", "03-04 11:00", 6},
		"overnight": {
			[]scene{one, one.withGain(12, 0, "h1"), one.withGain(12, 0, "h1")}, "hydrophone h1:", "03-05 10:00", 12},
		"not again on the next day": {
			[]scene{one.withGain(12, 11*hour, "h1"), one.withGain(12, 0, "h1")}, "hydrophone h1:", "03-04 11:00", 12},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rows := rowsOf(t, test.days...)
			checkWarning(t, rows, test.who, test.when)
			for _, row := range rows {
				for _, size := range row.StepsDB {
					checkNear(t, "step", size, test.wantDB, toleranceDB)
				}
			}
		})
	}
}

func TestLevelAgainstFellowsAndPast(t *testing.T) {
	s := scene{hydrophones: []string{"h1", "h2", "h3"}, toS: 600}
	rows := rowsOf(t, s, s.withGain(7, 0, "h3"))[3:]
	for i, want := range []float64{0, 0, 7} {
		checkNear(t, "above fellows", rows[i].AboveFellowsDB, want, 0.2)
		checkNear(t, "above past", rows[i].AbovePastDB, want, 0.2)
	}
}

func TestWeatherIsNoStep(t *testing.T) {
	s := morning("h1")
	squall := func(atS float64, band int) float64 {
		if atS > 11*hour {
			return 1.5 * float64(band)
		}
		return 0
	}
	risingGale := func(atS float64, _ int) float64 { return 10 * (atS/hour - 10) }
	roughDay := func(float64, int) float64 { return 15 }
	checkWarning(t, rowsOf(t, s.withWeather(squall)))
	checkWarning(t, rowsOf(t, s.withWeather(risingGale)))
	checkWarning(t, rowsOf(t, s, s.withWeather(roughDay), s))
}

func TestUnexplainedEvents(t *testing.T) {
	s := morning("h1")
	s.ships = append(s.ships, ship{atS: 40000, rangeM: 100})
	row := rowsOf(t, s)[0]
	if row.LoudEvents != 4 || row.UnexplainedEvents != 1 {
		t.Fatalf("got %d loud events, of which %d unexplained; want 4 and 1", row.LoudEvents, row.UnexplainedEvents)
	}
	checkNear(t, "time", row.UnexplainedTimes[0].Sub(s.at(40000)).Seconds(), 0, 3)
}

func TestClock(t *testing.T) {
	const toleranceS = 4
	mends := map[float64][]string{
		0:         nil,
		90:        {"clock_offset_s"},
		-420:      {"add -4", "clock_offset_s"},
		2 * hour:  {"+2 h", "timezone (UTC+2"},
		-8 * hour: {"-8 h", "timezone (UTC-8"},
	}
	for offsetS, mend := range mends {
		s := morning("h1")
		s.ships = s.ships[:2]
		s.clockS = offsetS
		rows := rowsOf(t, s)
		checkNear(t, "offset", rows[0].ClockOffsetS, offsetS, toleranceS)
		checkWarning(t, rows, mend...)
	}
}

func TestClockOnATimetable(t *testing.T) {
	s := scene{hydrophones: []string{"h1"}, toS: 3 * hour}
	var timesS []float64
	for at := 600.0; at < 3*hour; at += 1200 {
		timesS = append(timesS, at)
	}
	s.ships = traffic(timesS...)
	checkWarning(t, rowsOf(t, s))
	s.clockS = hour // three periods, which only the widths of the events show
	checkWarning(t, rowsOf(t, s), "+1 h")

	// A ferry is recorded in the night, and is in the AIS log only at noon. That says nothing about the clock.
	s.clockS = 0
	s.ships = nil
	for _, at := range timesS {
		recorded := ship{atS: at, rangeM: 200}
		logged := ship{atS: at + 10*hour, rangeM: 200, withAIS: true, silent: true}
		s.ships = append(s.ships, recorded, logged)
	}
	checkWarning(t, rowsOf(t, s))
}

func TestOneWarningForOneClock(t *testing.T) {
	s := morning("h1", "h2")
	s.clockS = 90
	warnings := health.Warnings(rowsOf(t, s, s), []float64{91.5, 91.5})
	if len(warnings) != 1 || !strings.Contains(warnings[0], "add 91.5 to clock_offset_s") {
		t.Errorf("got %q", warnings)
	}
}
