// Package review holds an analyst's decisions, and matches them with passes.
package review

import (
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/schemas"
)

// The outcomes of a review.
const (
	Accept = "accept"
	Reject = "reject"
)

// Reason stands among the reasons of screening wherever rejected passes are counted. It is not stored in transits.
const Reason method.Reason = "review"

// Tolerance is how far the time in a pass's ID may be from that in its decision.
const Tolerance = time.Minute

// Decision is one row of a review file.
type Decision struct {
	TransitID string `json:"TransitID"`
	// Outcome is [Accept] or [Reject].
	Outcome string `json:"Outcome"`
	Note    string `json:"Note,omitempty"`
}

// ID holds the parts of a transit ID.
type ID struct {
	Station string
	MMSI    int
	Time    time.Time
}

var idPattern = regexp.MustCompile(`^(.+)-(\d{9,10})-(\d{8}T\d{6}Z)$`)

// ParseID splits a transit ID into its parts.
func ParseID(text string) (ID, error) {
	parts := idPattern.FindStringSubmatch(text)
	if parts == nil {
		return ID{}, fmt.Errorf("%q is not a transit ID, such as harbour-219990001-20250304T120000Z; "+
			"copy it from the pass's page or the table transits", text)
	}
	mmsi, _ := strconv.Atoi(parts[2]) // the pattern allows only digits
	at, err := time.Parse("20060102T150405Z", parts[3])
	if err != nil {
		return ID{}, fmt.Errorf("the transit ID %q ends in a time that does not exist", text)
	}
	return ID{Station: parts[1], MMSI: mmsi, Time: at}, nil
}

// ID returns the parts of the decision's transit ID, which was checked when the decision was read.
func (d Decision) ID() ID {
	id, _ := ParseID(d.TransitID)
	return id
}

// Match returns the decision of each pass that has one, by the pass's transit ID. A decision goes to the nearest
// pass of its ship and station within [Tolerance]. If several go to one pass, the nearest of them counts.
func Match(decisions []Decision, transitIDs []string) map[string]Decision {
	type ship struct {
		station string
		mmsi    int
	}
	type pass struct {
		transitID string
		time      time.Time
	}
	passes := map[ship][]pass{}
	for _, transitID := range transitIDs {
		if id, err := ParseID(transitID); err == nil {
			key := ship{id.Station, id.MMSI}
			passes[key] = append(passes[key], pass{transitID, id.Time})
		}
	}

	matched := map[string]Decision{}
	for _, decision := range decisions {
		id := decision.ID()
		var nearest pass
		least := Tolerance + 1
		for _, candidate := range passes[ship{id.Station, id.MMSI}] {
			if apart := candidate.time.Sub(id.Time).Abs(); apart < least {
				nearest = candidate
				least = apart
			}
		}
		if least > Tolerance {
			continue
		}
		rival, hasRival := matched[nearest.transitID]
		if !hasRival || least < nearest.time.Sub(rival.ID().Time).Abs() {
			matched[nearest.transitID] = decision
		}
	}
	return matched
}

// ReasonsAgainst returns why a pass is not used. It returns none for an accepted pass, whatever screening found.
func ReasonsAgainst(pass *schemas.Transit) []string {
	switch pass.Review {
	case Accept:
		return nil
	case Reject:
		return append([]string{string(Reason)}, pass.Reasons...)
	}
	return pass.Reasons
}

// Describe is [method.Reason.Describe], and also explains [Reason].
func Describe(reason method.Reason) string {
	if reason == Reason {
		return "An analyst rejected the pass."
	}
	return reason.Describe()
}
