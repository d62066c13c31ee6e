package plan

import (
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/store"
)

// hours returns the entries of the hours around a day that have frames.
func (p *planner) hours(day store.Day) map[int]store.Entry {
	hours := map[int]store.Entry{}
	for hour := -1; hour <= 24; hour++ {
		if e, ok := store.HourOf(p.next, day, hour); ok && (e.Inputs != nil || p.Inventory == nil) {
			hours[hour] = e
		}
	}
	return hours
}

// foundations returns the entries on which a day's results rest.
func (p *planner) foundations(day store.Day) []store.Entry {
	entries := []store.Entry{p.next[day].Entries[store.TracksKey]}
	for _, e := range p.next[day].Entries {
		if e.Audio != nil {
			entries = append(entries, e)
		}
	}
	return slices.AppendSeq(entries, maps.Values(p.hours(day)))
}

// result returns the entry that a method would make of a day, and whether the
// day has all the frames that the method needs.
func (p *planner) result(day store.Day, m method.Method) (want store.Entry, complete bool) {
	record, sound, complete := p.next[day], map[int][]any{}, true
	needs := selection(record, m)
	for hour, e := range p.hours(day) {
		if sound[hour] = []any{e.Inputs, e.Audio.Lacking}; !e.Audio.Selection.Covers(needs) {
			sound[hour], complete = append(sound[hour], e.Audio.Selection), false
		}
	}
	want = store.Entry{Result: &store.Result{Method: m}, Inputs: store.Inputs{
		"method": store.Fingerprint(m), "tracks": store.Fingerprint(record.Entries[store.TracksKey].Inputs),
		"station": record.Site, "spl": store.Fingerprint(sound), "algorithm": measureVersion,
	}}
	for _, table := range []string{store.Transits, store.Windows, store.Levels} {
		want.Files = append(want.Files, p.Station.ResultFile(table, m.Name, day))
	}
	return want, complete
}

func (p *planner) planMethods(d *Day) {
	for _, m := range p.Methods {
		want, _ := p.result(d.Day, m)
		if why := p.whyStale(d.old.Entries[store.MethodKey(m.Name)], want); why != "" {
			d.Measure.Results = append(d.Measure.Results, p.enter(d, store.MethodKey(m.Name), want, why))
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
	found := map[finding][]store.Day{}
	for _, day := range slices.Sorted(maps.Keys(p.next)) {
		for _, m := range p.next[day].Methods() {
			i := slices.IndexFunc(p.Methods, func(asked method.Method) bool { return asked.Name == m.Name })
			var what string
			switch want, complete := p.result(day, m); {
			case i >= 0 && (store.Fingerprint(m) != store.Fingerprint(p.Methods[i]) || p.next[day].Entries[store.MethodKey(m.Name)].Inputs == nil):
				what = "has other settings, or is unfinished, on %s; run it over those days too, or give the new settings a new name"
			case !p.wants(day):
				continue
			case i >= 0 && p.replaces(day, m):
				what = "had other settings on %s, whose results are replaced"
			case !maps.Equal(want.Inputs, p.next[day].Entries[store.MethodKey(m.Name)].Inputs):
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
func (p *planner) replaces(day store.Day, m method.Method) bool {
	if p.Records[day] == nil {
		return false
	}
	old := p.Records[day].Entries[store.MethodKey(m.Name)].Result
	return old != nil && store.Fingerprint(old.Method) != store.Fingerprint(m)
}

func describe(days []store.Day) string {
	if len(days) == 1 {
		return string(days[0])
	}
	return fmt.Sprintf("%d days from %s to %s", len(days), days[0], days[len(days)-1])
}
