package config_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/review"
)

const (
	stationWithReview = exampleStation + "review: decisions\n"
	reviewHeader      = "transit_id,decision,note\n"
	firstID           = "s-219990001-20250304T120000Z"
	secondID          = "s-219990002-20250304T130000Z"
)

func TestSpellingsOfOneReview(t *testing.T) {
	spellings := map[string]string{
		"the report's": "\ufeff" + reviewHeader +
			firstID + `,accept,"'=Sø, ""a"";'-b"` + "\r\n" + secondID + ",reject,\"n/a\"\r\n",
		"Windows, with a line break in a note": "Our review\r\nTransit ID;Decision;Note\r\n" +
			secondID + ";REJECTED;n/a\r\n" + firstID + ";Accept;\"=S\xf8,\n\"\"a\"\";-b\"\r\n",
		"a workbook, with an undecided row": workbook(t,
			[]any{"note", "transit_id", "decision"},
			[]any{`=Sø, "a";-b`, firstID, "accept"},
			[]any{"n/a", secondID, "reject"},
			[]any{"later", "s-219990003-20250304T140000Z"},
		),
	}
	want := []review.Decision{
		{TransitID: firstID, Outcome: "accept", Note: `=Sø, "a";-b`},
		{TransitID: secondID, Outcome: "reject", Note: "n/a"},
	}
	for name, text := range spellings {
		got := mustReadStation(t, stationWithReview, files{"decisions": text}).Decisions
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestTheLastOfContradictingDecisionsCounts(t *testing.T) {
	text := reviewHeader + firstID + ",accept,\n" + firstID + ",reject,\n"
	station := mustReadStation(t, stationWithReview, files{"decisions": text})
	if !slices.Equal(station.Decisions, []review.Decision{{TransitID: firstID, Outcome: "reject"}}) {
		t.Errorf("got %v", station.Decisions)
	}
	if !strings.Contains(strings.Join(station.Warnings, "\n"), "decisions: lines 2 and 3 disagree") {
		t.Errorf("got the warnings %q", station.Warnings)
	}
}

func TestReviewsThatAreRefused(t *testing.T) {
	cases := []struct{ text, want string }{
		{"", "begin it with the line transit_id,decision,note"},
		{reviewHeader + firstID + ",maybe,\n", `decisions: line 2: "maybe" is not a decision`},
		{reviewHeader + "\n219990001,accept,\n", `line 3: "219990001" is not a transit ID`},
		{reviewHeader + "s-219990001-20250230T120000Z,accept,\n", "a time that does not exist"},
		{reviewHeader + firstID + ",accept,one, two\n", "line 2: it has more cells"},
	}
	for _, c := range cases {
		_, err := readStation(t, stationWithReview, files{"decisions": c.text})
		checkError(t, err, c.want)
	}
}

// FuzzDecisions checks that whatever is accepted has valid IDs, each once, and known outcomes.
func FuzzDecisions(f *testing.F) {
	f.Add(reviewHeader + firstID + ",accept,\"a\nb\"\n" + firstID + ",reject,'=1\n" + secondID + ",,\n")
	f.Fuzz(func(t *testing.T, text string) {
		decisions, _, err := config.ReadDecisions(memoryFile(text))
		if err != nil {
			return
		}
		for i, decision := range decisions {
			_, err := review.ParseID(decision.TransitID)
			isKnown := decision.Outcome == review.Accept || decision.Outcome == review.Reject
			inOrder := i == 0 || decisions[i-1].TransitID < decision.TransitID
			if err != nil || !isKnown || !inOrder || strings.ContainsAny(decision.Note, "\r\n") {
				t.Errorf("got %+v", decision)
			}
		}
	})
}
