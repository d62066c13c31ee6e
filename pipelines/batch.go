package pipelines

import (
	"context"
	"time"

	"github.com/passby/passby/internal/engine/planner"
	"github.com/passby/passby/internal/engine/task"
)

// A batch ends at one of these limits. Local runners hold a whole job in
// memory, and a run that is killed loses no more than its last batch.
const (
	daysPerBatch  = 8
	bytesPerBatch = 50 << 30
)

// execute does the work of a plan, one batch of days at a time.
func (j *job) execute(ctx context.Context, plan *planner.Plan) error {
	j.endPhase("plan")
	defer j.endPhase("work")
	j.warn(plan.Warnings...)
	var progress Progress
	for _, d := range plan.Days {
		j.summary.Work = append(j.summary.Work, Work{Day: string(d.Day), Steps: d.Steps})
		progress.Total += d.AudioDuration
	}
	if j.DryRun {
		return nil
	}

	var postponed []task.Measure
	for remaining := plan.Days; len(remaining) > 0; {
		days := remaining[:batchLength(remaining)]
		remaining = remaining[len(days):]
		b := &batch{measure: postponed}
		postponed = nil
		for _, d := range days {
			if err := j.prepare(ctx, d); err != nil {
				return err
			}
			b.add(j.station, d)
		}
		// A day's last passes need the next day's first hour, so the last day is measured in the next batch.
		if last := days[len(days)-1]; len(remaining) > 0 && len(last.Measure.Results) > 0 {
			b.measure = b.measure[:len(b.measure)-1]
			postponed = []task.Measure{last.Measure}
		}
		if err := j.runBatch(ctx, b, days, &progress); err != nil {
			return err
		}
	}
	return nil
}

// batchLength returns how many of some days go into the next batch.
func batchLength(days []*planner.Day) int {
	var committed int
	var bytes int64
	for i, d := range days {
		if committed >= daysPerBatch || bytes >= bytesPerBatch {
			return i
		}
		if len(d.Manifest.Entries) > 0 {
			committed++
		}
		bytes += d.AudioBytes
	}
	return len(days)
}

// prepare removes a day's obsolete files, and records in OUT that the day's work has begun.
func (j *job) prepare(ctx context.Context, d *planner.Day) error {
	if err := j.station.Remove(ctx, d.Remove...); err != nil {
		return err
	}
	if d.Site != nil {
		if err := j.replaceSite(ctx, d); err != nil {
			return err
		}
	}
	return j.station.WriteManifest(ctx, d.Day, d.Manifest)
}

// replaceSite stores a day's site. It first clears the site's fingerprint in the stored
// manifest, so that a run that is killed never leaves the old fingerprint with the new site.
func (j *job) replaceSite(ctx context.Context, d *planner.Day) error {
	if j.request.Manifests[d.Day] != nil {
		manifest := *d.Manifest
		manifest.Site = ""
		if err := j.station.WriteManifest(ctx, d.Day, &manifest); err != nil {
			return err
		}
	}
	return j.station.WriteSite(ctx, d.Day, d.Site)
}

// runBatch runs the batch of some days as one Beam job, and reports its progress.
func (j *job) runBatch(ctx context.Context, b *batch, days []*planner.Day, progress *Progress) error {
	progress.Step = string(days[0].Day)
	if len(days) > 1 {
		progress.Step += " to " + string(days[len(days)-1].Day)
	}
	end := progress.Done
	for _, d := range days {
		end += d.AudioDuration
	}
	advance := func(audio time.Duration) {
		progress.Done = min(progress.Done+audio, end)
		j.Progress(*progress)
	}
	advance(0)
	if err := j.Runner.execute(ctx, b.build, advance); err != nil {
		return err
	}
	advance(end - progress.Done)
	return nil
}
