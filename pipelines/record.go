package pipelines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/version"
	"github.com/passby/passby/schemas"
)

// runRecord is what a monitor reads of a job.
type runRecord struct {
	Command string `json:"command"`
	// Status is running, done, set_aside, failed or interrupted.
	Status        string    `json:"status"`
	Error         string    `json:"error,omitempty"`
	Started       time.Time `json:"started"`
	Ended         time.Time `json:"ended,omitzero"`
	Version       string    `json:"version"`
	FormatVersion int       `json:"format_version"`
	Runner        string    `json:"runner"`
	// Seconds has the time of each phase, and the total.
	Seconds map[string]float64 `json:"seconds"`
	*Summary
}

// alone does a job's work under the station's lock, and leaves a record of it.
// A dry run changes nothing, and so needs neither.
func (j *job) alone(ctx context.Context, command string, work func(context.Context) error) (err error) {
	if j.DryRun {
		return work(ctx)
	}
	held, release, err := blob.Lock(ctx, j.station.Path(j.station.LockFile()))
	if errors.Is(err, blob.ErrLocked) {
		return fmt.Errorf("another run is at work on station %s in %s: %w", j.station.Name, j.Out, err)
	} else if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, release()) }()
	r := runRecord{Command: command, Status: "running", Started: j.started.UTC(), Version: version.String(), FormatVersion: schemas.FormatVersion,
		Runner: j.Runner.Name, Seconds: j.seconds, Summary: j.summary}
	if err := j.station.WriteRun(held, r.Started, r); err != nil {
		return err
	}
	switch err = work(held); {
	case err != nil && ctx.Err() != nil:
		r.Status = "interrupted"
	case err != nil && held.Err() != nil: // the lock is another's now, and so is the latest record
		return context.Cause(held)
	case err != nil:
		r.Status, r.Error = "failed", err.Error()
	case len(j.summary.Problems) > 0:
		r.Status = "set_aside"
	default:
		r.Status = "done"
	}
	r.Ended = time.Now().UTC()
	r.Seconds["total"] = r.Ended.Sub(r.Started).Seconds()
	last := held
	if err != nil { // the storage may be what failed, and Ctrl-C must not wait for it
		var cancel context.CancelFunc
		last, cancel = context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer cancel()
	}
	return cmp.Or(err, j.station.WriteRun(last, r.Started, r))
}

// lap notes the time since the last lap as that of a phase.
func (j *job) lap(phase string) {
	elapsed := time.Since(j.started).Seconds()
	for _, s := range j.seconds {
		elapsed -= s
	}
	j.seconds[phase] = elapsed
}
