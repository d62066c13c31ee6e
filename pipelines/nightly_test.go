package pipelines_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

const latestRunLog = "out/runs/station=small/latest.json"

// longAgo is the modification time that tests give to existing files, so that they can tell which files a run writes.
var longAgo = time.Unix(1e9, 0)

// runAndCheckWrites runs the station, and checks which tables it wrote on which days of March.
// want is a sorted list such as "levels-04 spl-04". It omits windows and transits, which are written with levels.
func (s station) runAndCheckWrites(what string, options pipelines.Options, want string) *pipelines.Summary {
	s.Helper()
	for _, path := range s.parquetFiles("out") {
		s.must(os.Chtimes(path, time.Time{}, longAgo))
	}
	summary := s.run(options)

	var written []string
	for _, path := range s.parquetFiles("out") {
		info, err := os.Stat(path)
		s.must(err)
		name, err := filepath.Rel(s.path("out"), path)
		s.must(err)
		table, _, _ := strings.Cut(filepath.ToSlash(name), "/")
		// The other result tables are written with levels. The table health has its own test.
		if info.ModTime().Equal(longAgo) || !slices.Contains([]string{"levels", "problems", "spl", "tracks"}, table) {
			continue
		}
		_, day, _ := strings.Cut(filepath.Dir(name), "date=2025-03-")
		written = append(written, table+"-"+day)
	}
	slices.Sort(written)
	if got := strings.Join(slices.Compact(written), " "); got != want {
		s.Errorf("%s: wrote %q, want %q", what, got, want)
	}
	return summary
}

// checkIdleRunIgnores checks that a run with nothing to do does not read an input. It fills the file with rubbish
// for that run, and keeps its size and modification time.
func checkIdleRunIgnores(s station, name string) {
	s.Helper()
	info, err := os.Stat(s.path(name))
	s.must(err)
	overwrite := func(contents string) {
		s.write(name, contents)
		s.must(os.Chtimes(s.path(name), time.Time{}, info.ModTime()))
	}
	original := s.read(name)
	overwrite(strings.Repeat("\xff", len(original)))
	defer overwrite(original)

	summary := s.runAndCheckWrites("idle", pipelines.Options{}, "")
	readInputs := summary.HeadersRead > 0 || summary.LogsRead > 0
	if readInputs || len(summary.Work) > 0 || len(summary.Problems) > 0 || summary.Methods[0].Passes != 2 {
		s.Errorf("an idle run gave %+v", summary)
	}
}

func TestOnlyStaleWorkIsDone(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	t.Parallel()
	var defaults pipelines.Options
	s := simulate(t, midnightScene())
	firstAfterMidnight := s.glob("audio/*")[3]
	s.move(firstAfterMidnight, "late.wav")
	s.addDay(7)
	s.run(defaults)

	checkIdleRunIgnores(s, "ais/7.csv")
	checkIdleRunIgnores(s, s.glob("audio/*")[0])

	s.move("late.wav", firstAfterMidnight)
	dryRun := s.runAndCheckWrites("a dry run", pipelines.Options{DryRun: true}, "")
	const wantSteps = "{2025-03-04 [spl, 1 h: audio changed method echo: spl changed health: spl changed]}"
	if fmt.Sprint(dryRun.Work[0]) != wantSteps {
		t.Errorf("a dry run gave %v", dryRun.Work)
	}
	s.runAndCheckWrites("late audio", defaults, "levels-04 levels-05 spl-04 spl-05")

	s.write("ais/late.csv", strings.ReplaceAll(s.read("ais/7.csv"), "219990001", "219990002"))
	s.runAndCheckWrites("late AIS", defaults, "levels-07 tracks-07")

	s.write("ships.csv", "mmsi,draught_m\n219990002,5\n")
	s.edit("ais:", "register: ships.csv\nais:")
	s.runAndCheckWrites("a ship's draught", defaults, "levels-07")

	s.edit("medium-sand", "fine-sand")
	s.runAndCheckWrites("the seabed", defaults, "levels-04 levels-05 levels-07")

	// The levels of the 5th are stale too, because the old hydrophone now ends within that day's margin.
	s.edit("full_scale_db: 170", `full_scale_db: 170
    until: 2025-03-06
  - {id: h1, latitude: 56.1, longitude: 11.1, depth_m: 150, files: audio/*.wav, from: 2025-03-06, full_scale_db: 173}`)
	s.runAndCheckWrites("a swapped hydrophone", defaults, "levels-05 levels-07 spl-07")

	s.must(os.RemoveAll(s.path("out/levels/method=echo/station=small/date=2025-03-04")))
	s.runAndCheckWrites("a lost table", defaults, "levels-04")

	forced := pipelines.Options{Force: true, From: march(7)}
	s.runAndCheckWrites("force", forced, "levels-07 problems-07 spl-07 tracks-07")

	s.addDay(9)
	s.runAndCheckWrites("a new day", defaults, "levels-09 problems-09 spl-09 tracks-09")
	checkSameTables(t, "night by night", s.tables(), s.tablesOfFirstRun(defaults))

	s.edit("channel: 1", "channel: 1\n    clock_offset_s: 7200")
	s.run(defaults)
	checkSameTables(t, "sound moved to other hours", s.tables(), s.tablesOfFirstRun(defaults))
}

func TestBatchesDoNotCutAPass(t *testing.T) {
	t.Parallel()
	s := simulate(t, midnightScene())
	s.run(pipelines.Options{})
	want := map[string]string{"levels": s.results()["levels"]}
	s.must(os.RemoveAll(s.path("out")))

	// A batch has eight days. After seven earlier days, it ends at the midnight of the pass.
	silence := simulator.WAV(1000, 16, [][]float32{make([]float32, 2000)})
	for day := 21; day <= 27; day++ {
		s.write(fmt.Sprintf("audio/ARRAY_202502%dT100000Z.wav", day), string(silence))
	}
	s.run(pipelines.Options{})
	checkSameTables(t, "two batches", s.results(), want)
}

func TestResultsOutliveTheirInputs(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	t.Parallel()
	var defaults pipelines.Options
	s := simulate(t, midnightScene())
	s.addDay(7)
	s.run(defaults)
	want := s.tables()
	recordings := s.glob("audio/*")

	archived := []string{recordings[0], recordings[1], recordings[2], "ais/traffic.csv"}
	for _, name := range archived {
		s.move(name, "archive/"+name)
	}
	s.runAndCheckWrites("moved away", defaults, "")
	s.run(pipelines.Options{Force: true})
	checkSameTables(t, "forced without some inputs", s.tables(), want)

	s.write("ais/7.csv", "") // as a logger does that truncates its file
	s.move("audio", "archive/rest")
	s.run(pipelines.Options{Force: true})
	checkSameTables(t, "forced without any input", s.tables(), want)

	s.edit("full_scale_db: 170", "full_scale_db: 176")
	summary := s.run(defaults)
	if !hasWarning(summary, "keep the calibration") {
		t.Errorf("a new calibration without the audio gave the warnings %q", summary.Warnings)
	}
	if s.results()["levels"] != want["levels"] {
		t.Error("a new calibration without the audio changed the levels")
	}

	s.move("archive/rest", "audio")
	for _, name := range archived {
		s.move("archive/"+name, name)
	}
	s.move(recordings[6], "archive/last.wav")
	s.run(pipelines.Options{Prune: true})
	checkSameTables(t, "restored and pruned", s.tables(), s.tablesOfFirstRun(defaults))
}

func TestOnlyTransitsGivesTheSameLevels(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	t.Parallel()
	scene := midnightScene()
	scene.Start = scene.Start.Add(-2 * time.Hour)
	scene.Length = 3 * time.Hour
	scene.FileLength = time.Hour
	scene.RateHz = 200
	s := simulate(t, scene)
	want := s.tablesOfFirstRun(pipelines.Options{})
	delete(want, "spl")

	summary := s.run(pipelines.Options{OnlyTransits: true})
	checkSameTables(t, "only transits", s.tables(), want)
	// The background search needs half an hour on each side of the pass, except the four minutes in which the ship
	// is near. The pass needs three minutes around its CPA. That is about 60 of the 180 minutes.
	shareRead := float64(summary.AudioBytesRead) / float64(summary.AudioBytes)
	checkNear(t, "share read", shareRead, 60.0/180, 0.02)
	s.runAndCheckWrites("idle", pipelines.Options{OnlyTransits: true}, "")

	wider := echoWithWindows("wider", 5)
	wider.Background.WithinS = 2400
	summaries, err := s.reprocess(wider)
	if err != nil || !hasWarning(summaries[0], "may lack sound") {
		t.Errorf("reprocessing a part of the audio gave %v, %v", summaries, err)
	}

	both := pipelines.Options{Methods: []method.Method{method.Echo(), wider}}
	s.run(both)
	checkSameTables(t, "all audio after only transits", s.tables(), s.tablesOfFirstRun(both))
}

func TestReprocess(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	t.Parallel()
	s := simulate(t, midnightScene())
	s.addDay(7)
	want := s.tablesOfFirstRun(pipelines.Options{Methods: []method.Method{method.Echo(), echoWithWindows("mine", 3)}})

	// Run two stations into one folder, then keep only that folder, in another place.
	s.run(pipelines.Options{})
	s.edit(`"small"`, "other/one")
	s.run(pipelines.Options{Methods: []method.Method{echoWithWindows("mine", 7)}})
	stored := emptyStation(t)
	s.must(os.Rename(s.path("out"), stored.path("out")))
	s.must(os.RemoveAll(s.dir))

	reprocess := func(options pipelines.Options, windows int) *pipelines.Summary {
		options.Out = stored.path("out")
		options.Methods = []method.Method{echoWithWindows("mine", windows)}
		summaries, err := pipelines.Reprocess(t.Context(), options, "small")
		s.must(err)
		return summaries[0]
	}
	summary := reprocess(pipelines.Options{}, 4)
	if !hasWarning(summary, "station other/one: method mine has other settings") {
		t.Errorf("settings that differ between stations gave %q", summary.Warnings)
	}
	summary = reprocess(pipelines.Options{From: march(7)}, 3)
	if !hasWarning(summary, "on 2 days from 2025-03-04 to 2025-03-05") {
		t.Errorf("settings that differ between days gave %q", summary.Warnings)
	}
	summary = reprocess(pipelines.Options{}, 3)
	if len(summary.Work) != 2 {
		t.Errorf("did %v, want the other two days", summary.Work)
	}

	echo := readJSON[schemas.Level](stored, "levels/method=echo")
	mine := readJSON[schemas.Level](stored, "levels/method=mine/station=small")
	if echo+mine != want["levels"] {
		t.Error("the levels differ from those of a run with both methods")
	}
}

// storedRunLog is the part of a run log that the tests check.
type storedRunLog struct {
	Status   string
	Version  string
	Seconds  map[string]float64
	Methods  []struct{ Accepted int }
	Problems []struct{ Path string }
}

func (s station) readRunLog() storedRunLog {
	s.Helper()
	var log storedRunLog
	s.must(json.Unmarshal([]byte(s.read(latestRunLog)), &log))
	return log
}

func TestSecondRunIsRefusedAndTheRunIsLogged(t *testing.T) {
	t.Parallel()
	s := simulate(t, simulator.Small())
	s.write("audio/broken.wav", "x")

	var secondErr error
	var statusMeanwhile string
	startSecondRun := func(pipelines.Progress) {
		if secondErr == nil {
			_, secondErr = pipelines.Run(t.Context(), s.path("station.yaml"), pipelines.Options{Out: s.path("out")})
			statusMeanwhile = s.readRunLog().Status
		}
	}
	s.run(pipelines.Options{Progress: startSecondRun})
	if secondErr == nil || !strings.Contains(secondErr.Error(), "another run") {
		t.Errorf("a second run at the same time gave %v", secondErr)
	}
	if statusMeanwhile != "running" {
		t.Errorf("during the run, the status was %q", statusMeanwhile)
	}

	log := s.readRunLog()
	if log.Status != "set_aside" || log.Version == "" || log.Seconds["total"] <= 0 {
		t.Errorf("got the run log %+v, want the status set_aside, a version and a total time", log)
	}
	if log.Methods[0].Accepted != 1 || log.Problems[0].Path != "audio/broken.wav" {
		t.Errorf("got the run log %+v, want one accepted pass and the broken recording", log)
	}
}
