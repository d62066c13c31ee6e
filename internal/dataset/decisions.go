package dataset

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/review"
)

const reviewName = "review.json"

// MaxCPAShift is how far a pass's CPA may lie from the time in its ID, or from its CPA under a method
// with another reference point. The two may thus fall on different sides of midnight.
const MaxCPAShift = 5 * time.Minute

// DecisionsByDay returns the station's decisions that may concern the passes of each day.
// A decision near midnight is listed under both days.
func (s Station) DecisionsByDay(decisions []review.Decision) map[Day][]review.Decision {
	const margin = MaxCPAShift + review.Tolerance
	byDay := map[Day][]review.Decision{}
	for _, decision := range decisions {
		id := decision.ID()
		if id.Station != s.Name {
			continue
		}
		for _, day := range slices.Compact([]Day{DayOf(id.Time.Add(-margin)), DayOf(id.Time.Add(margin))}) {
			byDay[day] = append(byDay[day], decision)
		}
	}
	return byDay
}

// Review matches a day's decisions with its measurements under one method. A pass
// without a decision is paired with the zero decision.
func Review(measurements []*method.Measurement, decisions []review.Decision) []Reviewed {
	var transitIDs []string
	for _, m := range measurements {
		transitIDs = append(transitIDs, m.Pass.ID)
	}
	matched := review.Match(decisions, transitIDs)
	var passes []Reviewed
	for _, m := range measurements {
		passes = append(passes, Reviewed{Measurement: m, Decision: matched[m.Pass.ID]})
	}
	return passes
}

// Reviewed is a measurement with the analyst's decision, if there is one.
type Reviewed struct {
	*method.Measurement
	Decision review.Decision
}

// Accepted reports whether the pass can be used: by the decision, or else by screening.
func (r Reviewed) Accepted() bool {
	if r.Decision.Outcome != "" {
		return r.Decision.Outcome == review.Accept
	}
	return len(r.Reasons) == 0
}

// ReviewFile returns the whole review file as the last run read it. The report's download begins with it,
// so that no row is lost. Results are computed from [Manifest.Decisions] instead.
func (s Station) ReviewFile(ctx context.Context) ([]review.Decision, error) {
	var decisions []review.Decision
	err := s.readJSON(ctx, s.privateFile(reviewName), &decisions)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return decisions, err
}

// WriteReviewFile stores a copy of the review file, unless the stored one is the same.
func (s Station) WriteReviewFile(ctx context.Context, decisions []review.Decision) error {
	stored, err := s.ReviewFile(ctx)
	if err != nil || slices.Equal(stored, decisions) {
		return err
	}
	return s.writeJSON(ctx, s.privateFile(reviewName), decisions)
}
