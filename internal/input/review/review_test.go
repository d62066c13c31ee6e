package review_test

import (
	"maps"
	"testing"

	"github.com/passby/passby/internal/input/review"
)

func TestMatch(t *testing.T) {
	const (
		first  = "a-b-219990001-20250304T235950Z"
		second = "a-b-219990001-20250305T000100Z"
	)
	cases := []struct {
		name string
		// decided holds the IDs of the decisions, and want the ID of each pass's decision.
		decided []string
		want    map[string]string
	}{
		{"the same ID", []string{second}, map[string]string{second: second}},
		{"60 s early", []string{"a-b-219990001-20250304T235850Z"},
			map[string]string{first: "a-b-219990001-20250304T235850Z"}},
		{"61 s early", []string{"a-b-219990001-20250304T235849Z"}, nil},
		{"20 s from one pass and 50 s from the next", []string{"a-b-219990001-20250305T000010Z"},
			map[string]string{first: "a-b-219990001-20250305T000010Z"}},
		{"two for one pass", []string{"a-b-219990001-20250304T235945Z", first, "a-b-219990001-20250304T235955Z"},
			map[string]string{first: first}},
		{"another ship", []string{"a-b-219990002-20250304T235950Z"}, nil},
		{"another station", []string{"b-219990001-20250304T235950Z"}, nil},
	}
	for _, c := range cases {
		var decisions []review.Decision
		for _, id := range c.decided {
			decisions = append(decisions, review.Decision{TransitID: id, Outcome: review.Reject})
		}
		got := map[string]string{}
		for pass, decision := range review.Match(decisions, []string{first, second}) {
			got[pass] = decision.TransitID
		}
		if !maps.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
