package report

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/review"
)

//go:embed review.js
var reviewScript string

var (
	// soundReasons are the reasons that an analyst can check by eye and ear.
	soundReasons = []method.Reason{
		method.Clipping, method.CPAOffset, method.HydrophonesDisagree, method.LevelDip,
		method.Masked, method.NotHeard, method.OtherVessel,
	}
	// soundDeviations say that something was left out, masked or unchecked.
	soundDeviations = []method.Deviation{
		method.BackgroundLowered, method.BandsMasked, method.Dropouts,
		method.HydrophoneLeftOut, method.TransientsLeftOut, method.Unscreened,
	}
)

// Doubtful reports whether screening rejected the pass for its sound, or accepted it with something left out or masked.
func (p *listedPass) Doubtful() bool {
	if len(p.Reasons) > 0 {
		return hasAny(p.Reasons, soundReasons) && !p.unrecorded()
	}
	return hasAny(p.Deviations, soundDeviations)
}

func (p *listedPass) unrecorded() bool { return slices.Contains(p.Reasons, string(method.NoAudio)) }

func hasAny[T ~string](codes []string, wanted []T) bool {
	return slices.ContainsFunc(codes, func(code string) bool { return slices.Contains(wanted, T(code)) })
}

// reviewStep is a pass's place among the doubtful passes.
type reviewStep struct {
	// Number counts from 1, and is 0 if the pass is not doubtful. Count is the number of doubtful passes.
	Number, Count int
	// Previous and Next are the IDs of the adjacent doubtful passes, if there are any.
	Previous, Next string
	// RowID is the ID under which the review file has the pass, or will have it.
	RowID string
}

// reviewPage is the data of review.html.
type reviewPage struct {
	// Doubtful holds the doubtful passes that have a page, in order of time.
	Doubtful []*listedPass
	// decisions holds the rows of the stations' review files, in order of ID.
	decisions []review.Decision
}

// planReview finds the doubtful passes, and sets the step of every pass that has a page.
func planReview(ctx context.Context, out string, passes []*listedPass) (*reviewPage, error) {
	decisions, err := readDecisions(ctx, out)
	if err != nil {
		return nil, err
	}
	page := &reviewPage{decisions: decisions}
	passes = withPages(passes)
	var transitIDs []string
	for _, pass := range passes {
		transitIDs = append(transitIDs, pass.TransitID)
		if pass.Doubtful() {
			page.Doubtful = append(page.Doubtful, pass)
		}
	}
	matched := review.Match(decisions, transitIDs)

	seen := 0 // doubtful passes so far
	for _, pass := range passes {
		step := reviewStep{Count: len(page.Doubtful), RowID: pass.TransitID}
		if decision, ok := matched[pass.TransitID]; ok {
			step.RowID = decision.TransitID
		}
		if seen > 0 {
			step.Previous = page.Doubtful[seen-1].TransitID
		}
		if pass.Doubtful() {
			seen++
			step.Number = seen
		}
		if seen < len(page.Doubtful) {
			step.Next = page.Doubtful[seen].TransitID
		}
		pass.Step = step
	}
	return page, nil
}

// readDecisions returns the decisions of all stations and days in OUT, whatever the report is about,
// because the download replaces a review file. Where stations share one, a station's own copy has the last word.
func readDecisions(ctx context.Context, out string) ([]review.Decision, error) {
	names, err := dataset.Stations(ctx, out)
	if err != nil {
		return nil, err
	}
	byID := map[string]review.Decision{}
	for _, name := range names {
		decisions, err := dataset.Station{Out: out, Name: name}.ReviewFile(ctx)
		if err != nil {
			return nil, err
		}
		for _, decision := range decisions {
			if _, isKnown := byID[decision.TransitID]; !isKnown || decision.ID().Station == name {
				byID[decision.TransitID] = decision
			}
		}
	}
	var decisions []review.Decision
	for _, id := range slices.Sorted(maps.Keys(byID)) {
		decisions = append(decisions, byID[id])
	}
	return decisions, nil
}

// writeReview writes the list of doubtful passes, and the script that it shares with the pages of passes.
func (r *report) writeReview(ctx context.Context) error {
	decisions, err := json.Marshal(r.review.decisions)
	if err != nil {
		return err
	}
	script := fmt.Appendf(nil, "const storedDecisions = %s ?? [];\n\n%s", decisions, reviewScript)
	if err := r.folder.writeFile(ctx, reviewScriptFile, script); err != nil {
		return err
	}
	return r.folder.write(ctx, reviewFile, reviewTemplate(), r.review)
}
