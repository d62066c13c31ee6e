// Package planner works out which of a station's results are stale, and plans the tasks that renew them.
//
// Each entry of a day's manifest has fingerprints of its inputs. The entry is stale
// when one of them has changed, or when one of its files is missing. A result is
// removed only if it could be computed again: results whose inputs no longer exist are kept.
package planner

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
)

// Raise a stage's version when a change to the code changes what the stage gives
// for the same input. The stored results of that stage are then stale.
const (
	readersVersion = 1
	tracksVersion  = "1"
	splVersion     = "1"
	measureVersion = "2"
	// HealthVersion covers both the surveys and the rows that are derived from them.
	HealthVersion = "1"
	// Raising this one makes the runs with OnlyTransits read their audio again, which an upgrade must not need.
	selectionVersion = "1"
)

// Request is what a run is asked to do, together with what OUT holds before the run.
type Request struct {
	Station dataset.Station
	// From and To are the first and the last day, or empty for no limit.
	From, To dataset.Day
	Methods  []method.Method
	// OnlyTransits limits the frames to those that the passes need.
	OnlyTransits bool
	// Force makes everything stale.
	Force bool
	// Prune removes the results whose inputs no longer exist.
	Prune bool

	Manifests dataset.Manifests
	// Files is the set of the station's files in OUT.
	Files map[string]bool
}

// includes reports whether a day lies within the request's dates.
func (r *Request) includes(d dataset.Day) bool { return d >= r.From && (r.To == "" || d <= r.To) }

// method returns the requested method of a name, and whether there is one.
func (r *Request) method(name string) (method.Method, bool) {
	for _, m := range r.Methods {
		if m.Name == name {
			return m, true
		}
	}
	return method.Method{}, false
}

// Plan is the work that a request calls for.
type Plan struct {
	// Days holds, in order, the days on which there is something to do.
	Days []*Day
	// Requested lists all the days within the request's dates, whether stale or not.
	Requested []dataset.Day
	Warnings  []string
}

// planner is the state of one plan while it is being made.
type planner struct {
	*Request
	// Inventory is nil when the plan only reprocesses stored frames.
	*Inventory
	// next holds each day's manifest as it will be when the work is done.
	next dataset.Manifests
	days []*Day
}

// Run plans the work from the inputs to the results.
func (r *Request) Run(inventory *Inventory) *Plan {
	p := r.newPlanner(inventory)
	decisions := r.Station.DecisionsByDay(inventory.station.Decisions)
	var active []*Day
	for _, d := range p.days {
		d.Manifest.Problems = inventory.problems[d.Day]
		if !inventory.active[d.Day] && !p.hasLostSources(d) {
			d.keepOnlyProblems()
			continue
		}
		active = append(active, d)
		d.Manifest.Decisions = decisions[d.Day]
		p.planTracks(d)
		p.planSite(d)
		p.planHours(d)
	}
	// These two steps look at the neighbouring days, so each waits until the step before is planned for all days.
	for _, d := range active {
		p.planEdges(d)
	}
	for _, d := range active {
		p.planMethods(d)
		p.planHealth(d)
	}
	return p.finish()
}

// Reprocess plans the work from the stored tracks and frames to the results.
func (r *Request) Reprocess() (*Plan, error) {
	p := r.newPlanner(nil)
	for _, d := range p.days {
		if !d.Manifest.HasTracks() {
			continue
		}
		for _, entry := range p.dependencies(d.Day) {
			if !entry.Complete() || !p.filesExist(entry) {
				return nil, fmt.Errorf("station %s: the tracks or frames of %s are not complete; "+
					"finish them with passby run, or leave the day out with --from and --to", r.Station.Name, d.Day)
			}
		}
		p.planMethods(d)
		p.planHealth(d)
	}
	return p.finish(), nil
}

// newPlanner starts a plan for every requested day that has a manifest, an input or a problem.
func (r *Request) newPlanner(inventory *Inventory) *planner {
	p := &planner{Request: r, Inventory: inventory, next: maps.Clone(r.Manifests)}
	days := slices.Collect(maps.Keys(r.Manifests))
	if inventory != nil {
		days = slices.AppendSeq(days, maps.Keys(inventory.active))
		days = slices.AppendSeq(days, maps.Keys(inventory.problems))
	}
	slices.Sort(days)
	for _, day := range slices.Compact(days) {
		if r.includes(day) {
			d := newDay(day, r.Manifests[day])
			p.days = append(p.days, d)
			p.next[day] = d.Manifest
		}
	}
	return p
}

func (p *planner) reprocessing() bool { return p.Inventory == nil }

func (p *planner) filesExist(entry dataset.Entry) bool {
	return !slices.ContainsFunc(entry.Files, func(file string) bool { return !p.Files[file] })
}

// whyStale says why an entry has to be computed, or returns "" if the old one can stay.
func (p *planner) whyStale(old, want dataset.Entry) string {
	why := p.whyOutdated(old, want)
	if why == "" && p.Force {
		return "forced"
	}
	return why
}

// whyDerivedStale is whyStale for what no method affects. When reprocessing, Force applies only to the methods.
func (p *planner) whyDerivedStale(old, want dataset.Entry) string {
	if p.reprocessing() {
		return p.whyOutdated(old, want)
	}
	return p.whyStale(old, want)
}

// whyOutdated is whyStale without regard to Force.
func (p *planner) whyOutdated(old, want dataset.Entry) string {
	var changed []string
	for _, kind := range slices.Sorted(maps.Keys(want.Inputs)) {
		if old.Inputs[kind] != want.Inputs[kind] {
			changed = append(changed, kind)
		}
	}
	if old.Inputs[reviewInput] != "" && want.Inputs[reviewInput] == "" {
		changed = append(changed, reviewInput)
	}
	switch {
	case old.Files == nil:
		return "new"
	case !old.Complete():
		return "an earlier run did not finish"
	case len(changed) > 0:
		return strings.Join(changed, " and ") + " changed"
	case !p.filesExist(old):
		return "a file is missing"
	}
	return ""
}

// schedule puts a stale entry into the day's next manifest, and returns the update that its task will emit.
func (p *planner) schedule(d *Day, key dataset.Key, want dataset.Entry, why string) task.ManifestUpdate {
	d.Manifest.Entries[key] = want
	d.stale[key] = why
	return task.ManifestUpdate{Station: p.Station, Day: d.Day, Key: key, Entry: want}
}

// planProblems plans a day's file of the table problems.
func (p *planner) planProblems(d *Day) {
	if d.Manifest.IsEmpty() {
		return
	}
	old := d.old.Entries[dataset.ProblemsKey]
	want := p.Station.ProblemsEntry(d.Day, d.Manifest)
	if why := p.whyDerivedStale(old, want); why != "" {
		p.schedule(d, dataset.ProblemsKey, want, why)
	}
}

// finish returns the plan, which keeps only the days with work.
func (p *planner) finish() *Plan {
	plan := &Plan{Warnings: p.methodWarnings()}
	for _, d := range p.days {
		plan.Requested = append(plan.Requested, d.Day)
		d.Remove = d.droppedFiles()
		p.planProblems(d)
		sameDecisions := slices.Equal(d.Manifest.Decisions, d.old.Decisions)
		if len(d.stale) == 0 && len(d.Remove) == 0 && d.Site == nil && sameDecisions {
			continue
		}
		d.Steps = d.describeSteps()
		d.markUnfinished()
		plan.Days = append(plan.Days, d)
	}
	return plan
}
