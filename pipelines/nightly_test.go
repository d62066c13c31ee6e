package pipelines_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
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

// stamps returns when each file of a table was written.
func (s station) stamps() map[string]time.Time {
	stamps := map[string]time.Time{}
	s.must(filepath.WalkDir(s.path("out"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".parquet" {
			info, _ := entry.Info()
			name, _ := filepath.Rel(s.path("out"), path)
			stamps[filepath.ToSlash(name)] = info.ModTime()
		}
		return err
	}))
	return stamps
}

// rewrites runs the station, and checks which tables were written on which days of the month.
func (s station) rewrites(why string, o pipelines.Options, want string) *pipelines.Summary {
	s.Helper()
	for name := range s.stamps() {
		s.must(os.Chtimes(s.path("out/"+name), time.Time{}, time.Unix(1e9, 0)))
	}
	summary := s.run(o)
	var got []string
	for name, stamp := range s.stamps() {
		if table, _, _ := strings.Cut(name, "/"); stamp.Unix() != 1e9 && table != "windows" && table != "transits" {
			got = append(got, table+name[strings.Index(name, "date=")+12:][:3])
		}
	}
	if slices.Sort(got); strings.Join(slices.Compact(got), " ") != want {
		s.Errorf("%s: wrote %v, want %s", why, got, want)
	}
	return summary
}

// afresh returns the tables of a first run on the station's present files.
func (s station) afresh(o pipelines.Options) map[string]string {
	other := station{s.T, s.TempDir()}
	o.Out = other.path("out")
	s.run(o)
	return other.tables()
}

func (s station) move(from, to string) {
	s.must(os.MkdirAll(filepath.Dir(s.path(to)), 0o777))
	s.must(os.Rename(s.path(from), s.path(to)))
}

// addDay adds the small scene's sound and ship on another day of March.
func (s station) addDay(day int) {
	scene, shift := simulator.Small(), time.Duration(day-4)*24*time.Hour
	scene.Start, scene.Ships[0].CPA = scene.Start.Add(shift), scene.Ships[0].CPA.Add(shift)
	other := simulate(s.T, scene)
	s.write(other.glob("audio/*")[0], other.read(other.glob("audio/*")[0]))
	s.write(fmt.Sprintf("ais/%d.csv", day), other.read("ais/traffic.csv"))
}

func variant(name string, windows int) method.Method {
	m := method.Echo()
	m.Name, m.Window.Count = name, windows
	return m
}

func warned(s *pipelines.Summary, text string) bool {
	return slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

func TestOnlyStaleWorkIsDone(t *testing.T) {
	t.Parallel()
	s, plain := simulate(t, atMidnight()), pipelines.Options{}
	late := s.glob("audio/*")[3] // the first after midnight
	s.move(late, "late.wav")
	s.addDay(7)
	s.run(plain)

	// An idle night would fail on inputs that had been spoilt in place.
	for _, name := range []string{"ais/7.csv", s.glob("audio/*")[0]} {
		info, err := os.Stat(s.path(name))
		s.must(err)
		contents := s.read(name)
		restore := func(contents string) {
			s.write(name, contents)
			s.must(os.Chtimes(s.path(name), time.Time{}, info.ModTime()))
		}
		restore(strings.Repeat("\xff", len(contents)))
		if idle := s.rewrites("idle", plain, ""); len(idle.Work)+len(idle.Problems)+idle.HeadersRead+idle.LogsRead > 0 || idle.Methods[0].Passes != 2 {
			t.Errorf("an idle night gave %+v", idle)
		}
		restore(contents)
	}

	s.move("late.wav", late)
	if dry := s.rewrites("a dry run", pipelines.Options{DryRun: true}, ""); fmt.Sprint(dry.Work[0]) != "{2025-03-04 [spl, 1 h: audio changed method echo: spl changed]}" {
		t.Errorf("a dry run gave %v", dry.Work)
	}
	s.rewrites("late audio", plain, "levels-04 levels-05 spl-04 spl-05")
	s.write("ais/late.csv", strings.ReplaceAll(s.read("ais/7.csv"), "219990001", "219990002"))
	s.rewrites("late AIS", plain, "levels-07 tracks-07")
	s.write("ships.csv", "mmsi,draught_m\n219990002,5\n")
	s.edit("ais:", "register: ships.csv\nais:")
	s.rewrites("a ship's draught", plain, "levels-07")
	s.edit("medium-sand", "fine-sand")
	s.rewrites("the seabed", plain, "levels-04 levels-05 levels-07")
	s.edit("full_scale_db: 170", "full_scale_db: 170\n    until: 2025-03-06\n  - {id: h1, latitude: 56.1, longitude: 11.1, depth_m: 150, files: audio/*.wav, from: 2025-03-06, full_scale_db: 173}")
	s.rewrites("a swapped hydrophone", plain, "levels-05 levels-07 spl-07") // the 5th's site now ends within its margin
	s.must(os.RemoveAll(s.path("out/levels/method=echo/station=small/date=2025-03-04")))
	s.rewrites("a lost table", plain, "levels-04")
	day := time.Date(2025, 3, 7, 0, 0, 0, 0, time.UTC)
	s.rewrites("force", pipelines.Options{Force: true, From: day}, "levels-07 problems-07 spl-07 tracks-07")
	s.addDay(9)
	s.rewrites("a new day", plain, "levels-09 problems-09 spl-09 tracks-09")
	same(t, "night by night", s.tables(), s.afresh(plain))

	s.edit("channel: 1", "channel: 1\n    clock_offset_s: 7200")
	s.run(plain)
	same(t, "sound moved to other hours", s.tables(), s.afresh(plain))
}

func TestBatchesDoNotCutAPass(t *testing.T) {
	t.Parallel()
	s := simulate(t, atMidnight())
	s.run(pipelines.Options{})
	want := s.results()["levels"]
	s.must(os.RemoveAll(s.path("out")))
	for day := 21; day <= 27; day++ { // with these, the pass's own day is the eighth
		s.write(fmt.Sprintf("audio/ARRAY_202502%dT100000Z.wav", day), string(simulator.WAV(1000, 16, [][]float32{make([]float32, 2000)})))
	}
	s.run(pipelines.Options{})
	same(t, "two batches", s.results(), map[string]string{"levels": want})
}

func TestResultsOutliveTheirSources(t *testing.T) {
	t.Parallel()
	s, plain := simulate(t, atMidnight()), pipelines.Options{}
	s.addDay(7)
	s.run(plain)
	want, files := s.tables(), s.glob("audio/*")
	for _, name := range []string{files[0], files[1], files[2], "ais/traffic.csv"} {
		s.move(name, "cold/"+name)
	}
	s.rewrites("moved away", plain, "")
	s.run(pipelines.Options{Force: true})
	same(t, "forced without some sources", s.tables(), want)
	s.write("ais/7.csv", "") // as a logger that starts its file afresh
	s.move("audio", "cold/rest")
	s.run(pipelines.Options{Force: true})
	same(t, "forced without any", s.tables(), want)

	s.edit("full_scale_db: 170", "full_scale_db: 176")
	if summary := s.run(plain); !warned(summary, "keep the calibration") || s.results()["levels"] != want["levels"] {
		t.Errorf("a new calibration without the audio gave %q", summary.Warnings)
	}
	s.move("cold/rest", "audio")
	for _, name := range files[:3] {
		s.move("cold/"+name, name)
	}
	s.move("cold/ais/traffic.csv", "ais/traffic.csv")
	s.move(files[6], "cold/last.wav")
	s.run(pipelines.Options{Prune: true})
	same(t, "restored and pruned", s.tables(), s.afresh(plain))
}

func TestOnlyTransitsGivesTheSameLevels(t *testing.T) {
	t.Parallel()
	scene := atMidnight()
	scene.Start, scene.Length, scene.FileLength = scene.Start.Add(-2*time.Hour), 3*time.Hour, time.Hour
	scene.RateHz = 200
	s := simulate(t, scene)
	all := s.afresh(pipelines.Options{})
	summary := s.run(pipelines.Options{OnlyTransits: true})
	delete(all, "spl")
	same(t, "only transits", s.tables(), all)
	// Half an hour on each side of the pass, less the four minutes in which the ship is near, but for three around its CPA.
	near(t, "share read", float64(summary.AudioBytesRead)/float64(summary.AudioBytes), 60.0/180, 0.02)
	s.rewrites("idle", pipelines.Options{OnlyTransits: true}, "")

	wider := variant("wider", 5)
	wider.Background.WithinS = 2400
	if summaries, err := pipelines.Reprocess(t.Context(), pipelines.Options{Out: s.path("out"), Methods: []method.Method{wider}}); err != nil || !warned(summaries[0], "may lack sound") {
		t.Errorf("reprocessing a part of the audio gave %v, %v", summaries, err)
	}
	both := pipelines.Options{Methods: []method.Method{method.Echo(), wider}}
	s.run(both)
	same(t, "all after transits", s.tables(), s.afresh(both))
}

func TestReprocess(t *testing.T) {
	t.Parallel()
	s := simulate(t, atMidnight())
	s.addDay(7)
	want := s.afresh(pipelines.Options{Methods: []method.Method{method.Echo(), variant("mine", 3)}})
	s.run(pipelines.Options{})
	s.edit(`"small"`, "other/one")
	s.run(pipelines.Options{Methods: []method.Method{variant("mine", 7)}})
	moved := station{t, t.TempDir()}
	s.must(os.Rename(s.path("out"), moved.path("out")))
	s.must(os.RemoveAll(s.dir))

	reprocess := func(o pipelines.Options, windows int) *pipelines.Summary {
		o.Out, o.Methods = moved.path("out"), []method.Method{variant("mine", windows)}
		summaries, err := pipelines.Reprocess(t.Context(), o, "small")
		s.must(err)
		return summaries[0]
	}
	if first := reprocess(pipelines.Options{}, 4); !warned(first, "station other/one: method mine has other settings") {
		t.Errorf("a mix among stations gave %q", first.Warnings)
	}
	if part := reprocess(pipelines.Options{From: time.Date(2025, 3, 7, 0, 0, 0, 0, time.UTC)}, 3); !warned(part, "on 2 days from 2025-03-04 to 2025-03-05") {
		t.Errorf("a mix among days gave %q", part.Warnings)
	}
	if rest := reprocess(pipelines.Options{}, 3); len(rest.Work) != 2 {
		t.Errorf("did %v, want the other two days", rest.Work)
	}
	if got := text[schemas.Level](moved, "levels/method=echo") + text[schemas.Level](moved, "levels/method=mine/station=small"); got != want["levels"] {
		t.Error("the levels differ from those of a run with both methods")
	}
}

func TestSecondRunIsRefusedAndTheRecordTells(t *testing.T) {
	t.Parallel()
	s := simulate(t, simulator.Small())
	s.write("audio/broken.wav", "x")
	var record struct {
		Status, Version string
		Seconds         map[string]float64
		Methods         []struct{ Accepted int }
		Problems        []struct{ Path string }
	}
	var second error
	s.run(pipelines.Options{Progress: func(pipelines.Progress) {
		if second == nil {
			_, second = pipelines.Run(t.Context(), s.path("station.yaml"), pipelines.Options{Out: s.path("out")})
			s.must(json.Unmarshal([]byte(s.read("out/runs/station=small/latest.json")), &record))
		}
	}})
	if second == nil || !strings.Contains(second.Error(), "another run") || record.Status != "running" {
		t.Errorf("meanwhile, a second run gave %v and the status was %q", second, record.Status)
	}
	s.must(json.Unmarshal([]byte(s.read("out/runs/station=small/latest.json")), &record))
	if record.Status != "set_aside" || record.Version == "" || record.Seconds["total"] <= 0 || record.Methods[0].Accepted != 1 || record.Problems[0].Path != "audio/broken.wav" {
		t.Errorf("the record is %+v", record)
	}
}
