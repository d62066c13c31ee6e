// Package certify judges a ship's stored passes against a notation, and writes the report.
//
// It measures the passes afresh from the tracks and frames in OUT, so the
// notation's method need not have been run, and it changes no table.
package certify

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/usage"
)

// Request says what to judge.
type Request struct {
	Out      string
	MMSI     uint32
	Notation notation.Notation
	Method   method.Method
	// Station may be empty if the ship passed only one.
	Station string
	// From and To give the first and the last day of UTC. The default is no limit.
	From, To time.Time
	// Transits, if there are any, are the IDs of the only passes to take.
	Transits []string
	// Background holds the times at which the trial measured its background.
	Background []transit.Interval
	Waived     []method.Deviation
}

// Trial is a ship's passes with their verdict.
type Trial struct {
	*notation.Assessment
	Request Request
	// Passes holds the runs and the rejected passes, in order of time.
	Passes []*method.Measurement
	// Warnings are things that deserve a look but do not decide the verdict.
	Warnings []string

	station dataset.Station
	records dataset.Manifests
}

// Judge measures the passes and gives the verdict.
func Judge(ctx context.Context, r Request) (*Trial, error) {
	if !r.To.IsZero() && r.To.Before(r.From) {
		return nil, usage.Errorf("--to is before --from")
	}
	t := &Trial{Request: r}
	days, err := t.find(ctx)
	if err != nil {
		return nil, err
	}
	for _, d := range days {
		if err := t.measure(ctx, d); err != nil {
			return nil, err
		}
	}
	for _, id := range r.Transits {
		if !slices.ContainsFunc(t.Passes, func(m *method.Measurement) bool { return m.Pass.ID == id }) {
			return nil, usage.Errorf("ship %09d has no transit %q under method %s in the days asked for", r.MMSI, id, r.Method.Name)
		}
	}
	if len(t.Passes) == 0 {
		return nil, usage.Errorf("ship %09d made no pass that method %s counts, within %g m and at %g kn or more", r.MMSI, r.Method.Name, r.Method.Screening.MaxRangeM, r.Method.Screening.MinSpeedKn)
	}
	if t.Assessment, err = r.Notation.Assess(&r.Method, t.Passes, r.Waived...); err != nil {
		return nil, usage.Wrap(err)
	}
	t.review()
	return t, nil
}

// first returns the pass whose particulars stand for the trial's.
func (t *Trial) first() *method.Pass { return slices.Concat(t.Runs, t.Rejected)[0].Pass }

func (t *Trial) warn(format string, args ...any) {
	if w := fmt.Sprintf(format, args...); !slices.Contains(t.Warnings, w) {
		t.Warnings = append(t.Warnings, w)
	}
}

// review warns of what the verdict does not show.
func (t *Trial) review() {
	r := &t.Request
	if own := r.Notation.Method; own != nil && dataset.Fingerprint(own) != dataset.Fingerprint(r.Method) {
		t.warn("The levels are by method %s, and not by the notation's own, %s.", r.Method.Name, own.Name)
	}
	used := t.backgrounds()
	for _, i := range r.Background {
		if !slices.ContainsFunc(used, i.Overlaps) {
			t.warn("No pass used the stated background %s.", period(i))
		}
	}
	var port int
	for _, run := range t.Runs {
		if run.Pass.CPA.Side == transit.Port {
			port++
		}
	}
	if starboard := len(t.Runs) - port; port != starboard && min(port, starboard) >= t.Rule.RunsPerSide {
		t.warn("The mean weighs the sides unequally: %d to port and %d to starboard.", port, starboard)
	}
	if n := len(t.Runs); n > 1 {
		const longestTrial = 48 * time.Hour
		if span := t.Runs[n-1].Pass.CPA.Time.Sub(t.Runs[0].Pass.CPA.Time); span > longestTrial {
			t.warn("The runs span %.0f days, over which the ship's loading and machinery may have differed.", span.Hours()/24)
		}
	}
}

// backgrounds returns the times from which any pass took its background.
func (t *Trial) backgrounds() (used []transit.Interval) {
	for _, m := range t.Passes {
		for _, r := range m.Receptions {
			used = append(used, r.BackgroundFrom...)
		}
	}
	return used
}

func period(i transit.Interval) string {
	return i.Start.UTC().Format(time.RFC3339) + "/" + i.End.UTC().Format(time.RFC3339)
}
