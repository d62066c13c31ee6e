package certify_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/certify"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

const sourceDB = 165

// simulate runs, under echo, a trial of four legs past three hydrophones by a
// ship of 165 dB in every band. It returns the station's folder and a request to judge it by ISO 17208-2.
func simulate(t *testing.T, ambientDB acoustics.Level) (string, certify.Request) {
	t.Helper()
	scene, dir := simulator.Small(), t.TempDir()
	scene.RateHz, scene.Length, scene.Ambient = 512, 20*time.Minute, simulator.Sloped(ambientDB, 0)
	scene.Water.DepthM = 1000
	scene.Hydrophones = []simulator.Hydrophone{{ID: "h1", DepthM: 54}, {ID: "h2", DepthM: 115}, {ID: "h3", DepthM: 200}}
	ship := scene.Ships[0]
	ship.Name, ship.Leg, ship.SourceLevel, scene.Ships = "<b>A/../B</b>", 50*time.Second, simulator.Sloped(sourceDB, 0), nil
	for leg := range 4 {
		ship.CPA = scene.Start.Add(time.Duration(150+300*leg) * time.Second)
		scene.Ships = append(scene.Ships, ship)
		ship.AbeamM, ship.CourseDeg = -ship.AbeamM, math.Mod(ship.CourseDeg+180, 360)
	}
	if err := scene.Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	r := certify.Request{Out: filepath.Join(dir, "out"), MMSI: ship.MMSI}
	if _, err := pipelines.Run(t.Context(), filepath.Join(dir, "station.yaml"), pipelines.Options{Out: r.Out}); err != nil {
		t.Fatal(err)
	}
	r.Method, _ = method.Named("iso17208-2")
	r.Background = []transit.Interval{{Start: scene.Start.Add(10 * time.Second), End: scene.Start.Add(80 * time.Second)}}
	return dir, r
}

// judge judges against a flat limit on source level from 20 to 200 Hz.
func judge(t *testing.T, r certify.Request, limit acoustics.Level, want notation.Verdict) *certify.Trial {
	t.Helper()
	r.Notation = notation.Notation{ID: "flat", Title: "Flat", Metrics: []method.Metric{{Quantity: method.SourceLevel, Exponent: 1}}}
	r.Notation.Limits, _ = notation.Through([]notation.Point{{Hz: 20, Limit: limit}, {Hz: 200, Limit: limit}})
	trial, err := certify.Judge(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	if trial.Verdict != want {
		t.Fatalf("against %v dB: got %s (%v), want %s", limit, trial.Verdict, trial.Causes, want)
	}
	return trial
}

func report(t *testing.T, trial *certify.Trial) string {
	t.Helper()
	if err := trial.WriteReport(t.Context(), trial.ReportPath()); err != nil {
		t.Fatal(err)
	}
	html, err := os.ReadFile(trial.ReportPath())
	if err != nil {
		t.Fatal(err)
	}
	return string(html)
}

func TestSimulatedTrial(t *testing.T) {
	const toleranceDB = 3 // formula 3 against the simulator's images
	dir, r := simulate(t, 80)
	judge(t, r, sourceDB-5, notation.Fail)
	trial := judge(t, r, sourceDB+5, notation.Pass)
	for _, b := range trial.Bands {
		if math.Abs(float64(b.Margin())-5) > toleranceDB {
			t.Errorf("margin at %v: got %.1f, want 5", b.Band, b.Margin())
		}
	}
	html := report(t, trial)
	for _, want := range []string{"not a class certificate", "secondary source", "&lt;b&gt;A/../B", "Narrow-band spectrum at h3", "512 Hz", "6.30 m"} {
		if !strings.Contains(html, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if strings.Contains(html, "<b>A/") || strings.Contains(html, "NaN") {
		t.Error("the report has markup from the ship's name, or NaN")
	}

	if err := os.RemoveAll(filepath.Join(dir, "audio")); err != nil {
		t.Fatal(err)
	}
	if html := report(t, judge(t, r, sourceDB+5, notation.Pass)); !strings.Contains(html, "The audio of h1 was not at hand") {
		t.Error("the report does not say that the audio is gone")
	}

	r.Transits = []string{trial.Runs[0].Pass.ID, trial.Runs[1].Pass.ID}
	judge(t, r, sourceDB+5, notation.Inconclusive)
	r.Notation, _ = notation.Named("kr-transit")
	if _, err := certify.Judge(t.Context(), r); !errors.Is(err, usage.ErrSettings) {
		t.Errorf("source level against RNL: got %v, want a refusal", err)
	}
}

func TestRaisedBackground(t *testing.T) {
	_, r := simulate(t, 130) // the ship arrives at about 165 − 47 dB
	trial := judge(t, r, sourceDB+5, notation.Inconclusive)
	report(t, trial)
	var line bytes.Buffer
	var got struct {
		Bands []struct {
			Status   string
			MarginDB *float64 `json:"margin_db"`
		}
	}
	if err := errors.Join(trial.WriteJSON(&line, ""), json.Unmarshal(line.Bytes(), &got)); err != nil {
		t.Fatal(err)
	}
	if b := got.Bands[0]; len(trial.Runs) != 4 || b.Status != "invalid" || b.MarginDB != nil {
		t.Errorf("got %s", &line)
	}
}
