package pipelines

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/planner"
	"github.com/passby/passby/internal/engine/task"
)

// job is the work on one station.
type job struct {
	*Options
	request planner.Request
	station dataset.Station
	summary *Summary
	started time.Time
	seconds map[string]float64
}

func newJob(o *Options, name string) (*job, error) {
	out, err := blob.Abs(o.Out)
	j := &job{Options: o, station: dataset.Station{Out: out, Name: name}, started: time.Now(), seconds: map[string]float64{}}
	j.summary = &Summary{Station: name, Out: o.Out, Work: []Work{}, Methods: []MethodSummary{}, Problems: []Problem{}, Warnings: []string{}}
	j.request = planner.Request{Station: j.station, Methods: o.Methods, OnlyTransits: o.OnlyTransits, Force: o.Force, Prune: o.Prune}
	if !o.From.IsZero() {
		j.request.From = dataset.DayOf(o.From)
	}
	if !o.To.IsZero() {
		j.request.To = dataset.DayOf(o.To)
	}
	return j, err
}

func (j *job) warn(warnings ...string) {
	for _, w := range warnings {
		j.summary.Warnings = append(j.summary.Warnings, w)
		j.Warn(w)
	}
}

// open learns what OUT holds.
func (j *job) open(ctx context.Context) (err error) {
	if j.request.Manifests, err = j.station.Manifests(ctx); err != nil {
		return err
	}
	if !j.DryRun {
		if err := j.station.RemoveTempFiles(ctx); err != nil {
			return err
		}
	}
	j.request.Files, err = j.station.Files(ctx)
	return err
}

// compareMethods warns if a station that is not among those being worked on has
// other settings under the name of a method that the plan is about to store.
func (j *job) compareMethods(ctx context.Context, p *planner.Plan, together []string) error {
	if len(p.Days) == 0 {
		return nil
	}
	names, err := dataset.Stations(ctx, j.station.Out)
	if err != nil {
		return err
	}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return slices.Contains(together, name) }) {
		records, err := dataset.Station{Out: j.station.Out, Name: name}.Manifests(ctx)
		if err != nil {
			return err
		}
		for _, m := range j.Methods {
			for _, record := range records {
				if r := record.Entries[dataset.MethodKey(m.Name)].Result; r != nil && dataset.Fingerprint(r.Method) != dataset.Fingerprint(m) {
					j.warn(fmt.Sprintf("station %s: method %s has other settings; reprocess that station too, or give the new settings a new name", name, m.Name))
					break
				}
			}
		}
	}
	return nil
}

// A batch ends at one of these limits. Local runners hold a whole job in
// memory, and a run that is killed loses no more than its last batch.
const (
	daysPerBatch  = 8
	bytesPerBatch = 50 << 30
)

// carryOut does the work of a plan, a few days at a time.
func (j *job) carryOut(ctx context.Context, p *planner.Plan) error {
	j.lap("plan")
	defer j.lap("work")
	j.warn(p.Warnings...)
	var progress Progress
	for _, d := range p.Days {
		j.summary.Work = append(j.summary.Work, Work{Day: string(d.Day), Steps: d.Steps})
		progress.Total += d.Sound
	}
	if j.DryRun {
		return nil
	}
	var waiting []task.Measure
	for days := p.Days; len(days) > 0; {
		b, first, end := &batch{measure: waiting}, days[0].Day, progress.Done
		var last *planner.Day
		for bytes := int64(0); len(days) > 0 && len(b.days) < daysPerBatch && bytes < bytesPerBatch; days = days[1:] {
			last = days[0]
			if err := j.prepare(ctx, last, b); err != nil {
				return err
			}
			bytes, end = bytes+last.Bytes, end+last.Sound
		}
		// A day's last passes need the next day's first hour.
		if waiting = nil; len(days) > 0 && len(last.Measure.Results) > 0 {
			b.measure, waiting = b.measure[:len(b.measure)-1], []task.Measure{last.Measure}
		}
		if progress.Step = string(first); last.Day != first {
			progress.Step = fmt.Sprintf("%s to %s", first, last.Day)
		}
		j.Progress(progress)
		if err := j.Runner.execute(ctx, b.build, func(d time.Duration) {
			progress.Done = min(progress.Done+d, end)
			j.Progress(progress)
		}); err != nil {
			return err
		}
		progress.Done = end
		j.Progress(progress)
	}
	return nil
}

// prepare notes in OUT that a day's work has begun, and adds the work to a batch.
func (j *job) prepare(ctx context.Context, d *planner.Day, b *batch) error {
	if err := j.station.Remove(ctx, d.Remove...); err != nil {
		return err
	}
	if d.Site != nil { // while it is being replaced, the record must not vouch for it
		record := *d.Manifest
		if record.Site = ""; j.request.Manifests[d.Day] != nil {
			if err := j.station.WriteManifest(ctx, d.Day, &record); err != nil {
				return err
			}
		}
		if err := j.station.WriteSite(ctx, d.Day, d.Site); err != nil {
			return err
		}
	}
	if b.tracks = append(b.tracks, d.Tracks...); len(d.Audio.Hours) > 0 {
		b.audio = append(b.audio, d.Audio)
	}
	if len(d.Measure.Results) > 0 {
		b.measure = append(b.measure, d.Measure)
	}
	if len(d.Manifest.Entries) > 0 {
		b.days = append(b.days, task.ManifestUpdate{Station: j.station, Day: d.Day})
	}
	return j.station.WriteManifest(ctx, d.Day, d.Manifest)
}
