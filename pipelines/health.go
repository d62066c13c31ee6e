package pipelines

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/health"
	"github.com/passby/passby/internal/engine/planner"
	"github.com/passby/passby/schemas"
)

// updateHealth brings the table health up to date with the surveys in the manifests, and warns of its faults.
//
// A day's rows depend on the days around it. They are therefore written after all batches, and also for days
// outside the requested dates, so that the table does not depend on the order in which days are run.
func (j *job) updateHealth(ctx context.Context, plan *planner.Plan) error {
	watched := watchedDays(plan)
	fingerprints := map[dataset.Day]string{}
	for day, manifest := range j.request.Manifests {
		if entry := manifest.Entries[dataset.SurveyKey]; entry.Complete() && len(entry.Survey) > 0 {
			fingerprints[day] = dataset.Fingerprint(entry.Survey)
		}
	}
	var watchedRows []schemas.Health
	for _, day := range slices.Sorted(maps.Keys(fingerprints)) {
		var around []dataset.Day
		var surveys []string
		for n := -health.PastDays; n <= 1; n++ {
			if fingerprint, ok := fingerprints[day.Add(n)]; ok {
				around = append(around, day.Add(n))
				surveys = append(surveys, fingerprint)
			}
		}
		inputs := dataset.Inputs{"surveys": dataset.Fingerprint(surveys), "algorithm": planner.HealthVersion}
		stale := !maps.Equal(inputs, j.request.Manifests[day].Entries[dataset.HealthKey].Inputs)
		// A run that was killed may have surveyed the day without warning of it.
		watched[day] = watched[day] || !j.request.Manifests[day].Entries[dataset.HealthKey].Complete()
		if !stale && !watched[day] {
			continue
		}
		rows, err := j.healthRows(day, around)
		if err != nil {
			return err
		}
		if watched[day] {
			watchedRows = append(watchedRows, rows...)
		}
		if stale {
			if err := j.writeHealth(ctx, day, rows, inputs); err != nil {
				return err
			}
		}
	}
	j.warn(health.Warnings(watchedRows, j.latestOffsetsS(plan.Requested))...)
	return nil
}

// watchedDays returns the days whose faults a job warns of: those that it surveyed, and the latest that it was
// asked about. A nightly run thus repeats a warning for a week, and not for ever.
func watchedDays(plan *planner.Plan) map[dataset.Day]bool {
	const latestDays = 7
	watched := map[dataset.Day]bool{}
	for _, day := range plan.Requested[max(0, len(plan.Requested)-latestDays):] {
		watched[day] = true
	}
	for _, d := range plan.Days {
		if len(d.Surveys) > 0 {
			watched[d.Day] = true
			watched[d.Day.Add(1)] = true // a step between two days is the later one's
		}
	}
	return watched
}

// healthRows derives a day's rows from the surveys of some days, of which it is one.
func (j *job) healthRows(day dataset.Day, around []dataset.Day) ([]schemas.Health, error) {
	summaries := make([]*health.Summary, len(around))
	for i, other := range around {
		summaries[i] = &health.Summary{}
		survey := j.request.Manifests[other].Entries[dataset.SurveyKey].Survey
		if err := json.Unmarshal(survey, summaries[i]); err != nil {
			return nil, fmt.Errorf("station %s: the manifest of %s is damaged (%w); run that day with --force",
				j.station.Name, other, err)
		}
	}
	return health.Rows(summaries[slices.Index(around, day)], summaries), nil
}

// writeHealth writes a day's file of the table health. Its entry is unfinished while the file is being replaced.
func (j *job) writeHealth(ctx context.Context, day dataset.Day, rows []schemas.Health, inputs dataset.Inputs) error {
	manifest := j.request.Manifests[day]
	file := j.station.TableFile(dataset.Health, day)
	record := func(inputs dataset.Inputs) error {
		manifest.Entries[dataset.HealthKey] = dataset.Entry{Inputs: inputs, Files: []string{file}}
		return j.station.WriteManifest(ctx, day, manifest)
	}
	if err := record(nil); err != nil {
		return err
	}
	settings := map[string]string{"station": j.station.Name}
	if err := dataset.WriteRows(ctx, j.station.Path(file), rows, settings); err != nil {
		return err
	}
	return record(inputs)
}

// latestOffsetsS returns the offsets of the acoustic CPA of the latest passes of some days, under the first method.
func (j *job) latestOffsetsS(days []dataset.Day) []float64 {
	const latestPasses = 100
	if len(j.Methods) == 0 {
		return nil
	}
	var offsetsS []float64
	for _, day := range days {
		if result := j.request.Manifests[day].Result(j.Methods[0].Name); result != nil {
			offsetsS = append(offsetsS, result.OffsetsS...)
		}
	}
	return offsetsS[max(0, len(offsetsS)-latestPasses):]
}
