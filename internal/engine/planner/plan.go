// Package plan works out what is stale.
//
// Each piece of a day's work has fingerprints of its inputs. It is done again
// when one differs from that in the day's record, or when a file is missing. A
// result is erased only if it could be made again: what came from an input that
// no longer exists stays.
package planner

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
)

// Raise one of these when a change to the code changes what that stage gives for
// the same input. Stored results of the stage are then stale.
const (
	readersVersion = 1
	tracksVersion  = "1"
	splVersion     = "1"
	measureVersion = "1"
)

// Request is what a run is asked to do, and what OUT holds before it.
type Request struct {
	Station dataset.Station
	// From and To are the first and the last day, or empty for no limit.
	From, To dataset.Day
	Methods  []method.Method
	// OnlyTransits limits the frames to those that passes need.
	OnlyTransits bool
	// Force makes everything stale, and Prune erases what came from inputs that are gone.
	Force, Prune bool

	Manifests dataset.Manifests
	Files     map[string]bool
}

func (r *Request) wants(d dataset.Day) bool { return d >= r.From && (r.To == "" || d <= r.To) }

// Plan is the work that a request calls for.
type Plan struct {
	// Days holds, in order, the days on which there is something to do.
	Days []*Day
	// Asked lists all the days within the request's dates, fresh or stale.
	Asked    []dataset.Day
	Warnings []string
}

// Day is the work of one day.
type Day struct {
	Day dataset.Day
	// Steps says in words what is stale, and why.
	Steps []string
	// Before the tasks start, Remove is to be removed, and Site, if set, and Record to be stored.
	Remove   []string
	Site     *method.Site
	Manifest *dataset.Manifest

	Tracks  []task.Tracks
	Audio   task.Audio
	Measure task.Measure
	// Sound is the length of the audio that is to be read, and Bytes the size of what lies within the day.
	Sound time.Duration
	Bytes int64

	old *dataset.Manifest
	// stale holds the reason for each entry that is to be made.
	stale map[dataset.Key]string
}

// planner is the state of one plan.
type planner struct {
	*Request
	*Inventory
	// next holds each day's record as it will be when the work is done.
	next dataset.Manifests
	days []*Day
}

// Run plans the work from the inputs to the results.
func (r *Request) Run(v *Inventory) *Plan {
	p := r.begin(v, slices.Concat(slices.Collect(maps.Keys(v.active)), slices.Collect(maps.Keys(v.problems))))
	var active []*Day
	for _, d := range p.days {
		d.Manifest.Problems = v.problems[d.Day]
		if v.active[d.Day] || p.holdsLost(d) {
			active = append(active, d)
			p.planTracks(d)
			p.planHours(d)
		} else {
			d.Manifest.Site = ""
			maps.DeleteFunc(d.Manifest.Entries, func(k dataset.Key, _ dataset.Entry) bool {
				return k != dataset.ProblemsKey || len(d.Manifest.Problems) == 0
			})
		}
	}
	for _, d := range active {
		p.planEdges(d)
	}
	for _, d := range active {
		p.planMethods(d)
	}
	return p.finish()
}

// Reprocess plans the work from the stored tracks and frames to the results.
func (r *Request) Reprocess() (*Plan, error) {
	p := r.begin(nil, nil)
	for _, d := range p.days {
		if _, active := d.Manifest.Entries[dataset.TracksKey]; !active {
			continue
		}
		for _, e := range p.foundations(d.Day) {
			if e.Inputs == nil || !p.exists(e) {
				return nil, fmt.Errorf("station %s: the tracks or frames of %s are not complete; finish them with passby run, or leave the day out with --from and --to", r.Station.Name, d.Day)
			}
		}
		p.planMethods(d)
	}
	return p.finish(), nil
}

func (r *Request) begin(v *Inventory, days []dataset.Day) *planner {
	p := &planner{Request: r, Inventory: v, next: maps.Clone(r.Manifests)}
	days = slices.AppendSeq(days, maps.Keys(r.Manifests))
	slices.Sort(days)
	for _, day := range slices.Compact(days) {
		if !r.wants(day) {
			continue
		}
		d := &Day{Day: day, old: &dataset.Manifest{Entries: map[dataset.Key]dataset.Entry{}}, stale: map[dataset.Key]string{}}
		if old := r.Manifests[day]; old != nil {
			d.old = old
		}
		d.Manifest = &dataset.Manifest{Site: d.old.Site, Entries: maps.Clone(d.old.Entries), Problems: d.old.Problems}
		p.days, p.next[day] = append(p.days, d), d.Manifest
	}
	return p
}

func (p *planner) exists(e dataset.Entry) bool {
	return !slices.ContainsFunc(e.Files, func(f string) bool { return !p.Files[f] })
}

// whyStale says why an entry has to be made, or returns "" if the old one will do.
func (p *planner) whyStale(old, want dataset.Entry) string {
	var changed []string
	for _, kind := range slices.Sorted(maps.Keys(want.Inputs)) {
		if old.Inputs[kind] != want.Inputs[kind] {
			changed = append(changed, kind)
		}
	}
	switch {
	case old.Files == nil:
		return "new"
	case old.Inputs == nil:
		return "an earlier run did not finish"
	case len(changed) > 0:
		return strings.Join(changed, " and ") + " changed"
	case !p.exists(old):
		return "a file is missing"
	case p.Force:
		return "forced"
	}
	return ""
}

// enter puts a stale entry into the day's next record, and returns its receipt.
func (p *planner) enter(d *Day, key dataset.Key, want dataset.Entry, why string) task.ManifestUpdate {
	d.Manifest.Entries[key], d.stale[key] = want, why
	return task.ManifestUpdate{Station: p.Station, Day: d.Day, Key: key, Entry: want}
}

// finish keeps the days with work, and turns their next records into those to be
// stored beforehand. In these the stale entries have no inputs, so that a file
// which a killed run has replaced is never taken for the old one.
func (p *planner) finish() *Plan {
	plan := &Plan{Warnings: p.review()}
	for _, d := range p.days {
		plan.Asked = append(plan.Asked, d.Day)
		for key, e := range d.old.Entries {
			if _, kept := d.Manifest.Entries[key]; !kept {
				d.Remove = append(d.Remove, e.Files...)
			}
		}
		if want := p.Station.ProblemsEntry(d.Day, d.Manifest); len(d.Manifest.Entries)+len(d.Manifest.Problems) > 0 {
			if why := p.whyStale(d.old.Entries[dataset.ProblemsKey], want); why != "" && (p.Inventory != nil || why != "forced") {
				p.enter(d, dataset.ProblemsKey, want, why)
			}
		}
		if len(d.stale)+len(d.Remove) == 0 && d.Site == nil {
			continue
		}
		d.Steps = d.steps()
		for key := range d.stale {
			e := d.Manifest.Entries[key]
			if e.Inputs = nil; e.Audio != nil { // the stored frames are still those of the old sources
				e.Audio = &dataset.Audio{}
				if old := d.old.Entries[key].Audio; old != nil {
					e.Audio.Sources = old.Sources
				}
			}
			if old := d.old.Entries[key].Result; old != nil { // and the stored results may be those of the old settings
				e.Result = old
			}
			d.Manifest.Entries[key] = e
		}
		plan.Days = append(plan.Days, d)
	}
	return plan
}

// steps describes the day's work, with the hours that share a reason in one line.
func (d *Day) steps() (steps []string) {
	hours := map[string]int{}
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(d.stale))) {
		switch e, why := d.Manifest.Entries[key], d.stale[key]; {
		case e.Audio != nil:
			hours[why]++
		case e.Result != nil:
			steps = append(steps, fmt.Sprintf("method %s: %s", e.Result.Method.Name, why))
		default:
			steps = append(steps, fmt.Sprintf("%s: %s", key, why))
		}
	}
	for _, why := range slices.Sorted(maps.Keys(hours)) {
		at := slices.IndexFunc(steps, func(s string) bool { return !strings.HasPrefix(s, dataset.Tracks.Name) })
		steps = slices.Insert(steps, max(at, 0), fmt.Sprintf("spl, %d h: %s", hours[why], why))
	}
	if len(d.Remove) > 0 {
		steps = append(steps, fmt.Sprintf("remove %d files: their inputs are no longer asked for", len(d.Remove)))
	}
	return steps
}
