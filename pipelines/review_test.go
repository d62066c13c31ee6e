package pipelines_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/report"
	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// addReview gives the station a review file without decisions.
func (s station) addReview() {
	s.write("station.yaml", s.read("station.yaml")+"review: decisions.csv\n")
	s.decide("")
}

func (s station) decide(rows string) { s.write("decisions.csv", "transit_id,decision,note\n"+rows) }

// checkOutcome compares the first pass's accepted, auto_accepted, review and review_note with want.
func checkOutcome(t *testing.T, what string, transits []schemas.Transit, want string) {
	t.Helper()
	pass := transits[0]
	got := fmt.Sprintf("%v %v %q %q", pass.Accepted, pass.AutoAccepted, pass.Review, pass.ReviewNote)
	if got != want {
		t.Errorf("%s: got %s, want %s", what, got, want)
	}
}

// checkWork checks that a run worked on some days only, and read no audio.
func checkWork(t *testing.T, summary *pipelines.Summary, days ...string) {
	t.Helper()
	var got []string
	for _, work := range summary.Work {
		got = append(got, work.Day)
	}
	if !slices.Equal(got, days) || summary.AudioBytes > 0 {
		t.Errorf("got the work %v with %d bytes of audio, want the days %v", summary.Work, summary.AudioBytes, days)
	}
}

func TestReviewOverridesScreening(t *testing.T) {
	t.Parallel()
	const rejected = `false true "reject" "a boat"`
	options := pipelines.Options{OnlyTransits: true}
	s := simulate(t, midnightScene())
	s.addDay(7)
	s.addReview()
	s.run(options)
	stored := func(name string) []schemas.Transit { return readRows[schemas.Transit](s, "transits/method="+name) }
	mmsi := stored("echo")[0].MMSI

	// The pass is seconds before midnight, and the decision is 20 s after it.
	s.decide(fmt.Sprintf("small-%d-20250305T000020Z,reject,a boat\n", mmsi))
	summary := s.run(options)
	checkWork(t, summary, "2025-03-04", "2025-03-05")
	checkOutcome(t, "run", stored("echo"), rejected)
	if got := fmt.Sprint(summary.Methods); got != "[{echo 2 1 map[review:1]}]" || hasWarning(summary, "review") {
		t.Errorf("got %s, and the warnings %q", got, summary.Warnings)
	}
	checkWork(t, s.run(options))

	fromAIS, _, err := pipelines.Transits(t.Context(), s.path("station.yaml"), pipelines.Options{})
	s.must(err)
	checkOutcome(t, "transits", fromAIS, rejected)

	_, err = s.reprocess(method.Echo(), echoWithWindows("other", 3))
	s.must(err)
	checkOutcome(t, "reprocess", stored("other"), rejected)
	s.run(options) // reads the audio that the other method needs

	s.must(os.RemoveAll(s.path("audio")))
	s.decide(fmt.Sprintf("small-%d-20250320T120000Z,reject,\nsmal-%[1]d-20250305T000000Z,reject,\n", mmsi))
	summary = s.run(options)
	checkWork(t, summary, "2025-03-04", "2025-03-05")
	checkOutcome(t, "without the row", stored("echo"), `true true "" ""`)
	for _, want := range []string{`20250320T120000Z" matches no pass`, `"smal-`, "method other is out of date"} {
		if !hasWarning(summary, want) {
			t.Errorf("no warning has %q: %q", want, summary.Warnings)
		}
	}
}

// The clip of the pass at midnight comes from two days' hours of frames.
func TestClipCrossesMidnight(t *testing.T) {
	t.Parallel()
	const (
		headerBytes = 44
		secondBytes = 2 * 16000
		clips       = "out/report/clips/*.wav"
	)
	s := simulate(t, midnightScene())
	s.run(pipelines.Options{})
	request := fleet.Request{Out: s.path("out")}
	_, err := report.Write(t.Context(), request, report.DefaultPassPages)
	s.must(err)
	if len(s.glob(clips)) != 1 {
		t.Fatalf("got the clips %v", s.glob(clips))
	}
	samples := s.read(s.glob(clips)[0])[headerBytes:]
	if len(samples) != 10*secondBytes || strings.Contains(samples, strings.Repeat("\x00", secondBytes/10)) {
		t.Errorf("the clip has %d bytes, or a gap", len(samples))
	}

	s.must(os.RemoveAll(s.path("audio")))
	_, err = report.Write(t.Context(), request, report.DefaultPassPages)
	s.must(err)
	if len(s.glob(clips)) > 0 {
		t.Errorf("without audio, got the clips %v", s.glob(clips))
	}
}

func TestAcceptingAPassWithoutLevels(t *testing.T) {
	t.Parallel()
	s := simulate(t, simulator.Small())
	s.addDay(7)
	s.must(os.Remove(s.path(s.glob("audio/*")[0])))
	s.addReview()
	s.run(pipelines.Options{})
	pass := readRows[schemas.Transit](s, "transits")[0]

	s.decide(pass.TransitID + "," + review.Accept + ",\n")
	summary := s.run(pipelines.Options{})
	transits := readRows[schemas.Transit](s, "transits")
	checkOutcome(t, "run", transits, `true false "accept" ""`)
	if !slices.Contains(transits[0].Reasons, "no_audio") || fmt.Sprint(summary.Methods) != "[{echo 2 2 map[]}]" {
		t.Errorf("got the reasons %v, and the summary %v", transits[0].Reasons, summary.Methods)
	}

	// The first request has no other pass.
	for passes, request := range []fleet.Request{{Period: fleet.Period{To: march(4)}}, {}} {
		request.Out = s.path("out")
		study, err := fleet.Load(t.Context(), request)
		s.must(err)
		if len(study.Passes) != passes+1 {
			t.Errorf("the study has %d passes, want %d", len(study.Passes), passes+1)
		}
		_, err = report.Write(t.Context(), request, report.DefaultPassPages)
		s.must(err)
	}
}
