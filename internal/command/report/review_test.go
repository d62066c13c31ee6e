package report

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/schemas"
)

func TestDoubtfulPassesAreSteppedThroughAndGetClipsFirst(t *testing.T) {
	var passes []*listedPass
	for _, row := range []schemas.Transit{
		{TransitID: "masked", Reasons: []string{"masked"}},
		{TransitID: "decided", Deviations: []string{"transients_left_out"}, Review: "accept"},
		{TransitID: "turn", Reasons: []string{"turn"}, Deviations: []string{"bands_masked"}},
		{TransitID: "clean"},
		{TransitID: "unrecorded", Reasons: []string{"no_audio", "other_vessel"}},
	} {
		passes = append(passes, &listedPass{Pass: &fleet.Pass{Transit: row}, HasPage: true})
	}
	if _, err := planReview(t.Context(), t.TempDir(), passes); err != nil {
		t.Fatal(err)
	}
	wantSteps := []reviewStep{
		{Number: 1, Count: 2, Next: "decided", RowID: "masked"},
		{Number: 2, Count: 2, Previous: "masked", RowID: "decided"},
		{Count: 2, Previous: "decided", RowID: "turn"},
	}
	for i, want := range wantSteps {
		if passes[i].Step != want {
			t.Errorf("got %+v, want %+v", passes[i].Step, want)
		}
	}
	for i, want := range []string{"[masked]", "[masked decided]", "[masked decided clean]"} {
		chooseClips(passes, i+1)
		var got []string
		for _, pass := range passes {
			if pass.wantsClip {
				got = append(got, pass.TransitID)
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%d clips went to %v, want %s", i+1, got, want)
		}
	}
}

func TestMarksComeFromAllThreeTables(t *testing.T) {
	start := time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	window := transit.Interval{Start: start, End: start.Add(time.Minute)}
	knock := instant(start.Add(9 * time.Second)).Widen(time.Second)
	disturbances := []schemas.Disturbance{
		{Hydrophone: "h", Start: knock.Start, End: knock.End, LowestHz: 10, HighestHz: 20, Cause: "transients"},
	}
	bands := []schemas.Level{
		{BandHz: 10, Status: "upper_limit", Cause: "transients"},
		{BandHz: 12.5, Status: "upper_limit", Cause: "other_vessel"},
		{BandHz: 16, Status: "upper_limit", Cause: "other_vessel"},
		{BandHz: 20, Status: "ok"},
		{BandHz: 25, Status: "ok", Cause: "other_vessel"},
	}
	marks := marksOf(disturbances, []reception{{hydrophone: "h", dataWindow: window, excluded: true}}, bands)
	var causes []method.Cause
	for _, m := range marks {
		causes = append(causes, m.cause)
	}
	want := []method.Cause{method.CauseTransients, method.CauseHydrophone, method.CauseOtherVessel}
	if !slices.Equal(causes, want) || marks[0].during != knock || marks[2].highest.NominalHz() != 16 {
		t.Fatalf("got %v", marks)
	}
	if got := fmt.Sprint(findingsOf(marks, bands)[2].Bands); got != "map[ok:25 upper_limit:12.5–16]" {
		t.Errorf("got %s", got)
	}
}
