package planner

import (
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
)

// reviewInput is the one kind of input that an entry may lack. Only the days with decisions have it.
const reviewInput = "review"

// usableHours returns the entries of the hours in and around a day that its results will be computed from.
func (p *planner) usableHours(day dataset.Day) map[int]dataset.Entry {
	hours := map[int]dataset.Entry{}
	for hour, entry := range p.next.Hours(day) {
		// Reprocess sees the unfinished hours too, so that it can refuse them.
		if entry.Complete() || p.reprocessing() {
			hours[hour] = entry
		}
	}
	return hours
}

// dependencies returns the entries that a day's results depend on.
func (p *planner) dependencies(day dataset.Day) []dataset.Entry {
	entries := []dataset.Entry{p.next[day].Entries[dataset.TracksKey]}
	for _, entry := range p.next[day].Entries {
		if entry.Audio != nil {
			entries = append(entries, entry)
		}
	}
	return slices.AppendSeq(entries, maps.Values(p.usableHours(day)))
}

// resultEntry returns the entry that a method would make of a day,
// and whether the day has all the frames that the method needs.
func (p *planner) resultEntry(day dataset.Day, m method.Method) (entry dataset.Entry, hasAllFrames bool) {
	manifest := p.next[day]
	needed := selectionOf(manifest, m)
	hasAllFrames = true
	splKey := map[int][]any{}
	for hour, frames := range p.usableHours(day) {
		splKey[hour] = []any{frames.Inputs, frames.Audio.MissingSources}
		if !frames.Audio.Selection.Covers(needed) {
			splKey[hour] = append(splKey[hour], frames.Audio.Selection)
			hasAllFrames = false
		}
	}
	entry.Result = &dataset.Result{Method: m}
	entry.Inputs = dataset.Inputs{
		"method":    dataset.Fingerprint(m),
		"tracks":    dataset.Fingerprint(manifest.Entries[dataset.TracksKey].Inputs),
		"station":   manifest.Site,
		"spl":       dataset.Fingerprint(splKey),
		"algorithm": measureVersion,
	}
	if len(manifest.Decisions) > 0 {
		entry.Inputs[reviewInput] = dataset.Fingerprint(manifest.Decisions)
	}
	for _, table := range dataset.ResultTables() {
		entry.Files = append(entry.Files, p.Station.ResultFile(table, m.Name, day))
	}
	return entry, hasAllFrames
}

// planMethods plans a day's results under each requested method.
func (p *planner) planMethods(d *Day) {
	for _, m := range p.Methods {
		key := dataset.MethodKey(m.Name)
		want, _ := p.resultEntry(d.Day, m)
		if why := p.whyStale(d.old.Entries[key], want); why != "" {
			d.Measure.Results = append(d.Measure.Results, p.schedule(d, key, want, why))
		}
	}
	d.Measure.Decisions = d.Manifest.Decisions
	d.Measure.Hours = map[int]string{}
	for hour, entry := range p.usableHours(d.Day) {
		d.Measure.Hours[hour] = entry.Files[0]
	}
}

// methodWarnings warns of the results that the plan replaces or leaves inconsistent with the rest.
func (p *planner) methodWarnings() []string {
	type warning struct{ method, format string }
	days := map[warning][]dataset.Day{}
	for _, day := range slices.Sorted(maps.Keys(p.next)) {
		for _, m := range p.next[day].Methods() {
			if format := p.methodWarning(day, m); format != "" {
				key := warning{m.Name, format}
				days[key] = append(days[key], day)
			}
		}
	}
	var warnings []string
	for key, days := range days {
		what := fmt.Sprintf(key.format, describeDays(days))
		warnings = append(warnings, fmt.Sprintf("station %s: method %s %s", p.Station.Name, key.method, what))
	}
	slices.Sort(warnings)
	return warnings
}

// methodWarning returns what is wrong with a day's results of a method, with %s in place of the days, or "".
func (p *planner) methodWarning(day dataset.Day, m method.Method) string {
	entry := p.next[day].Entries[dataset.MethodKey(m.Name)]
	requested, isRequested := p.method(m.Name)
	if isRequested && (dataset.Fingerprint(m) != dataset.Fingerprint(requested) || !entry.Complete()) {
		return "has other settings, or is unfinished, on %s; " +
			"run it over those days too, or give the new settings a new name"
	}
	if !p.includes(day) {
		return ""
	}
	want, hasAllFrames := p.resultEntry(day, m)
	switch {
	case isRequested && p.replacesOtherSettings(day, m):
		return "had other settings on %s, whose results are replaced"
	case !maps.Equal(want.Inputs, entry.Inputs):
		return "is out of date on %s; add it with --method, or reprocess it"
	case isRequested && !hasAllFrames:
		return "may lack sound on %s, where only the audio for other methods was read; run it with passby run"
	}
	return ""
}

// replacesOtherSettings reports whether a day has results under the name of m that other settings produced.
func (p *planner) replacesOtherSettings(day dataset.Day, m method.Method) bool {
	if p.Manifests[day] == nil {
		return false
	}
	old := p.Manifests[day].Result(m.Name)
	return old != nil && dataset.Fingerprint(old.Method) != dataset.Fingerprint(m)
}

func describeDays(days []dataset.Day) string {
	if len(days) == 1 {
		return string(days[0])
	}
	return fmt.Sprintf("%d days from %s to %s", len(days), days[0], days[len(days)-1])
}
