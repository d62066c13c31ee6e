// Package certify judges a ship's stored passes against a notation, and writes the report.
//
// It measures the passes again from the tracks and frames in OUT, so the
// notation's method need not have been run. It changes no table.
package certify

import (
	"context"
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
	// Transits holds the IDs of the passes to take. The default is all.
	Transits []string
	// Background holds the times at which the trial measured its background.
	Background []transit.Interval
	// Waived holds deviations that are not to prevent a verdict.
	Waived []method.Deviation
}

// Trial is a ship's passes with their verdict.
type Trial struct {
	*notation.Assessment
	Request Request
	// Passes holds the runs and the rejected passes, in order of time.
	Passes []*method.Measurement
	// Warnings are things that deserve a look but do not decide the verdict.
	Warnings []string

	station   dataset.Station
	manifests dataset.Manifests
}

// Judge measures the passes and gives the verdict.
func Judge(ctx context.Context, r Request) (*Trial, error) {
	if !r.To.IsZero() && r.To.Before(r.From) {
		return nil, usage.Errorf("--to is before --from")
	}
	found, err := r.findStation(ctx)
	if err != nil {
		return nil, err
	}
	trial := &Trial{Request: r, station: found.station, manifests: found.manifests}
	for _, day := range found.days {
		if err := trial.measureDay(ctx, day); err != nil {
			return nil, err
		}
	}
	if err := trial.checkPassesFound(); err != nil {
		return nil, err
	}
	trial.Assessment, err = r.Notation.Assess(&r.Method, trial.Passes, r.Waived...)
	if err != nil {
		return nil, usage.Wrap(err)
	}
	trial.warnOfOtherMethod()
	trial.warnOfUnusedBackground()
	trial.warnOfUnequalSides()
	trial.warnOfLongTrial()
	return trial, nil
}

// checkPassesFound returns an error if a pass that the request names is missing, or if there is no pass at all.
func (t *Trial) checkPassesFound() error {
	r := &t.Request
	for _, id := range r.Transits {
		found := slices.ContainsFunc(t.Passes, func(m *method.Measurement) bool { return m.Pass.ID == id })
		if !found {
			return usage.Errorf("ship %09d has no transit %q under method %s in the days asked for",
				r.MMSI, id, r.Method.Name)
		}
	}
	if len(t.Passes) == 0 {
		return usage.Errorf("ship %09d made no pass that method %s counts, within %g m and at %g kn or more",
			r.MMSI, r.Method.Name, r.Method.Screening.MaxRangeM, r.Method.Screening.MinSpeedKn)
	}
	return nil
}

// representativePass returns the pass from which the particulars of the ship and the
// site are taken. It is the first run, or the first rejected pass if there is no run.
func (t *Trial) representativePass() *method.Pass {
	if len(t.Runs) > 0 {
		return t.Runs[0].Pass
	}
	return t.Rejected[0].Pass
}
