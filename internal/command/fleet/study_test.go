package fleet

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/schemas"
)

const (
	firstDay = dataset.Day("2025-01-01")
	loudMMSI = 219000000
)

// traffic is ships that follow JOMOPANS-ECHO, with 2 dB between ships and 1 dB
// between passes. The first is a container ship that is 20 dB louder.
type traffic struct {
	method, metric      string
	day                 dataset.Day
	days, perDay, ships int
	// speed scales every speed, offsetDB raises every level, and floorDB hides those under it.
	speed, offsetDB, floorDB float64
}

func (f traffic) write(t testing.TB, out string) {
	station := dataset.Station{Out: out, Name: "north lane/1"}
	name, classes := cmp.Or(f.method, "echo"), []transit.Class{transit.Container, transit.Tanker, transit.Cruise, transit.Tug}
	for n := range f.days {
		day := cmp.Or(f.day, firstDay).Add(n)
		start := day.Interval().Start
		r := rand.New(rand.NewPCG(uint64(start.Unix()), 1))
		var transits []schemas.Transit
		var levels []schemas.Level
		for i := range f.perDay {
			ship := r.IntN(f.ships)
			own, class := rand.New(rand.NewPCG(uint64(ship), 2)), classes[ship%len(classes)]
			row := schemas.Transit{TransitID: fmt.Sprintf("north-%s-%d", day, i), MMSI: int64(loudMMSI + ship), VesselName: fmt.Sprint("SHIP ", ship),
				VesselClass: string(class), LengthM: 150 + 60*own.Float64(), DraughtM: 8 + 3*r.Float64(), SourceDepthM: 6, SoundSpeedMPS: 1500,
				CPATime: start.Add(24 * time.Hour * time.Duration(i) / time.Duration(f.perDay)), CPAM: 300, Side: "port", Accepted: true,
				SpeedKn: cmp.Or(f.speed, 1) * fleetstats.ReferenceSpeedKn(class) * (0.8 + 0.4*r.Float64()), WaterSpeedKn: math.NaN(), WindMPS: math.NaN()}
			offsetDB := f.offsetDB + 2*own.NormFloat64() + r.NormFloat64()
			if ship == 0 {
				offsetDB, row.VesselName = offsetDB+20, "LOUD\x1b[2J"
			}
			if class == transit.Container && row.SpeedKn <= 16 {
				row.VesselClass = string(transit.Bulker)
			}
			for b, model := range fleetstats.Predict(class, row.SpeedKn, row.LengthM) {
				db, status := float64(model.HighDB)+offsetDB, "ok"
				if db < f.floorDB {
					db, status = f.floorDB, "upper_limit"
				}
				levels = append(levels, schemas.Level{TransitID: row.TransitID, MMSI: row.MMSI, BandHz: acoustics.Band(b).NominalHz(),
					LevelDB: db, Metric: cmp.Or(f.metric, "source level re 1 µPa m"), SourceLevelDB: db, Status: status})
			}
			transits = append(transits, row)
		}
		settings := map[string]any{"method": map[string]float64{"offset": f.offsetDB}}
		if err := errors.Join(dataset.WriteRows(t.Context(), station.Path(station.ResultFile(dataset.Levels, name, day)), levels, settings),
			dataset.WriteRows(t.Context(), station.Path(station.ResultFile(dataset.Transits, name, day)), transits, settings)); err != nil {
			t.Fatal(err)
		}
	}
}

func load(t testing.TB, r Request) *Study {
	t.Helper()
	s, err := Load(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func covers(t *testing.T, what string, e fleetstats.Estimate, want float64) {
	t.Helper()
	if !(e.Low <= want && want <= e.High) {
		t.Errorf("%s is %+v, want %.2f", what, e, want)
	}
}

func TestStudyFindsTheLawAndTheLoudShip(t *testing.T) {
	out := t.TempDir()
	traffic{days: 2, perDay: 400, ships: 120, floorDB: 140}.write(t, out)
	s := load(t, Request{Out: out})
	c := s.Classes[0]
	if len(s.Classes) != 4 || c.Name != transit.Container || c.Ships[0].Ship != loudMMSI || s.Stations[0] != "north lane/1" || len(s.Warnings) > 0 {
		t.Fatalf("%d classes at %q; the loudest %s is %d; warnings %q", len(s.Classes), s.Stations, c.Name, c.Ships[0].Ship, s.Warnings)
	}
	covers(t, "the slope", c.Broadband.Regression.Speed.Estimate, 60)
	if db := c.Broadband.Excess.LevelsDB[median].Value; !(math.Abs(db) < 1.5) {
		t.Errorf("the class exceeds its own model by %.1f dB", db)
	}

	var printed, lines bytes.Buffer
	if err := errors.Join(s.Print(&printed), s.WriteJSON(&lines), s.Save(t.Context())); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(printed.String(), "\x1b") || !strings.Contains(printed.String(), "≤ 140.0") {
		t.Errorf("want upper limits and no escape in\n%s", &printed)
	}
	for line := range bytes.Lines(lines.Bytes()) {
		if !json.Valid(line) {
			t.Errorf("%.200s is no JSON", line)
		}
	}
	if ships, err := dataset.ReadRows[shipRow](t.Context(), s.Folder()+"/ships.parquet"); err != nil || ships[0].MMSI != loudMMSI {
		t.Errorf("the loud ship does not lead the saved table (%v)", err)
	}
}

func TestComparisons(t *testing.T) {
	out, second := t.TempDir(), firstDay.Add(1)
	traffic{days: 1, perDay: 300, ships: 40}.write(t, out)
	traffic{day: second, days: 1, perDay: 300, ships: 40, speed: 0.7}.write(t, out)
	traffic{method: "higher", day: second, days: 1, perDay: 300, ships: 40, speed: 0.7, offsetDB: 2}.write(t, out)
	c := load(t, Request{Out: out, Baseline: Period{To: firstDay.Interval().Start}, Versus: "higher"}).Classes[0]
	covers(t, "the slowdown", c.Broadband.Change.DB, 60*math.Log10(0.7))
	if db := c.Broadband.Versus.DB.Value; !(math.Abs(db-2) < 1e-3) {
		t.Errorf("the methods differ by %v dB, want 2", db)
	}
	if c := load(t, Request{Out: out, Period: Period{From: second.Interval().Start}}).Classes[0]; c.Name != transit.Container {
		t.Errorf("slowed container ships became %s", c.Name)
	}
}

func TestUnlikeDays(t *testing.T) {
	out := t.TempDir()
	traffic{days: 1, perDay: 5, ships: 5, metric: "RNL re 1 µPa m"}.write(t, out)
	traffic{day: firstDay.Add(1), days: 1, perDay: 5, ships: 5, metric: "RNL re 1 µPa m", offsetDB: 1}.write(t, out)
	if s := load(t, Request{Out: out}); len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "settings") {
		t.Errorf("warnings are %q", s.Warnings)
	}
	traffic{day: firstDay.Add(2), days: 1, perDay: 5, ships: 5, metric: "modified RNL re 1 µPa m^0.9"}.write(t, out)
	if _, err := Load(t.Context(), Request{Out: out}); !errors.Is(err, usage.ErrSettings) || !strings.Contains(err.Error(), "cannot be pooled") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkStudy studies 100,000 passes. It keeps their tables in PASSBY_BENCHMARK_OUT, if that is set.
func BenchmarkStudy(b *testing.B) {
	out := cmp.Or(os.Getenv("PASSBY_BENCHMARK_OUT"), b.TempDir())
	traffic{days: 500, perDay: 200, ships: 10000, floorDB: 140}.write(b, out)
	for b.Loop() {
		s := load(b, Request{Out: out})
		if err := errors.Join(s.Save(b.Context()), s.Print(io.Discard)); err != nil {
			b.Fatal(err)
		}
	}
}
