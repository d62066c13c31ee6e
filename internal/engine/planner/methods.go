package planner

import (
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
)

// hours returns the entries of the hours around a day that have frames.
func (p *planner) hours(day dataset.Day) map[int]dataset.Entry {
	hours := map[int]dataset.Entry{}
	for hour, e := range p.next.Hours(day) {
		if e.Inputs != nil || p.Inventory == nil {
			hours[hour] = e
		}
	}
	return hours
}

// foundations returns the entries on which a day's results rest.
func (p *planner) foundations(day dataset.Day) []dataset.Entry {
	entries := []dataset.Entry{p.next[day].Entries[dataset.TracksKey]}
	for _, e := range p.next[day].Entries {
		if e.Audio != nil {
			entries = append(entries, e)
		}
	}
	return slices.AppendSeq(entries, maps.Values(p.hours(day)))
}

// result returns the entry that a method would make of a day, and whether the
// day has all the frames that the method needs.
func (p *planner) result(day dataset.Day, m method.Method) (want dataset.Entry, complete bool) {
	record, sound, complete := p.next[day], map[int][]any{}, true
	needs := selection(record, m)
	for hour, e := range p.hours(day) {
		if sound[hour] = []any{e.Inputs, e.Audio.MissingSources}; !e.Audio.Selection.Covers(needs) {
			sound[hour], complete = append(sound[hour], e.Audio.Selection), false
		}
	}
	want = dataset.Entry{Result: &dataset.Result{Method: m}, Inputs: dataset.Inputs{
		"method": dataset.Fingerprint(m), "tracks": dataset.Fingerprint(record.Entries[dataset.TracksKey].Inputs),
		"station": record.Site, "spl": dataset.Fingerprint(sound), "algorithm": measureVersion,
	}}
	for _, table := range dataset.ResultTables() {
		want.Files = append(want.Files, p.Station.ResultFile(table, m.Name, day))
	}
	return want, complete
}

func (p *planner) planMethods(d *Day) {
	for _, m := range p.Methods {
		want, _ := p.result(d.Day, m)
		if why := p.whyStale(d.old.Entries[dataset.MethodKey(m.Name)], want); why != "" {
			d.Measure.Results = append(d.Measure.Results, p.enter(d, dataset.MethodKey(m.Name), want, why))
		}
	}
	d.Measure.Hours = map[int]string{}
	for hour, e := range p.hours(d.Day) {
		d.Measure.Hours[hour] = e.Files[0]
	}
}

// review warns of the results that the plan leaves out of step with the rest.
func (p *planner) review() (warnings []string) {
	type finding struct{ method, what string }
	found := map[finding][]dataset.Day{}
	for _, day := range slices.Sorted(maps.Keys(p.next)) {
		for _, m := range p.next[day].Methods() {
			i := slices.IndexFunc(p.Methods, func(asked method.Method) bool { return asked.Name == m.Name })
			var what string
			switch want, complete := p.result(day, m); {
			case i >= 0 && (dataset.Fingerprint(m) != dataset.Fingerprint(p.Methods[i]) || p.next[day].Entries[dataset.MethodKey(m.Name)].Inputs == nil):
				what = "has other settings, or is unfinished, on %s; run it over those days too, or give the new settings a new name"
			case !p.wants(day):
				continue
			case i >= 0 && p.replaces(day, m):
				what = "had other settings on %s, whose results are replaced"
			case !maps.Equal(want.Inputs, p.next[day].Entries[dataset.MethodKey(m.Name)].Inputs):
				what = "is out of date on %s; add it with --method, or reprocess it"
			case !complete && i >= 0:
				what = "may lack sound on %s, where only the audio for other methods was read; run it with passby run"
			default:
				continue
			}
			found[finding{m.Name, what}] = append(found[finding{m.Name, what}], day)
		}
	}
	for f, days := range found {
		warnings = append(warnings, fmt.Sprintf("station %s: method %s %s", p.Station.Name, f.method, fmt.Sprintf(f.what, describe(days))))
	}
	slices.Sort(warnings)
	return warnings
}

// replaces reports whether a day has results under the name of m that other settings made.
func (p *planner) replaces(day dataset.Day, m method.Method) bool {
	if p.Manifests[day] == nil {
		return false
	}
	old := p.Manifests[day].Entries[dataset.MethodKey(m.Name)].Result
	return old != nil && dataset.Fingerprint(old.Method) != dataset.Fingerprint(m)
}

func describe(days []dataset.Day) string {
	if len(days) == 1 {
		return string(days[0])
	}
	return fmt.Sprintf("%d days from %s to %s", len(days), days[0], days[len(days)-1])
}
