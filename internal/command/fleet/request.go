package fleet

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/usage"
)

// defaultMethod is the method to study when several are stored and the request names none.
const defaultMethod = "echo"

// Period is the days of UTC from From to To. A zero time leaves that end open.
type Period struct {
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

func (p Period) contains(day dataset.Day) bool {
	tooEarly := !p.From.IsZero() && day < dataset.DayOf(p.From)
	tooLate := !p.To.IsZero() && day > dataset.DayOf(p.To)
	return !tooEarly && !tooLate
}

// Request says what to study.
type Request struct {
	Out string `json:"-"`
	// Method defaults to the only method that is stored, or to echo if there are several.
	Method string `json:"method"`
	// Stations defaults to every station that has results of the method.
	Stations []string `json:"stations"`
	Period
	// Baseline, if set, is compared with the period, which then leaves out the baseline's days.
	Baseline Period `json:"baseline,omitzero"`
	// Versus names a second method to compare on the same passes.
	Versus string `json:"versus,omitempty"`
	// LowestHz and HighestHz fix the broadband range. By default it is the longest range
	// in which nearly all passes have levels.
	LowestHz  float64 `json:"lowest_hz,omitempty"`
	HighestHz float64 `json:"highest_hz,omitempty"`
}

func (r *Request) hasBaseline() bool { return r.Baseline != Period{} }

func (r *Request) inBaseline(day dataset.Day) bool {
	return r.hasBaseline() && r.Baseline.contains(day)
}

// resolve fills in the request's defaults, and checks the request against what is stored.
func (r *Request) resolve(partitions []*partition) error {
	stationsByMethod := map[string][]string{}
	for _, p := range partitions {
		if !slices.Contains(stationsByMethod[p.method], p.station) {
			stationsByMethod[p.method] = append(stationsByMethod[p.method], p.station)
		}
	}
	if err := r.resolveMethods(slices.Sorted(maps.Keys(stationsByMethod))); err != nil {
		return err
	}
	if err := r.resolveStations(stationsByMethod[r.Method]); err != nil {
		return err
	}
	for _, period := range []Period{r.Period, r.Baseline} {
		if !period.To.IsZero() && period.To.Before(period.From) {
			return usage.Errorf("the period from %s to %s ends before it begins",
				dataset.DayOf(period.From), dataset.DayOf(period.To))
		}
	}
	return nil
}

func (r *Request) resolveMethods(stored []string) error {
	if len(stored) == 0 {
		return usage.Errorf("%s has no table transits; give the folder that passby run wrote", r.Out)
	}
	if len(stored) == 1 {
		r.Method = cmp.Or(r.Method, stored[0])
	}
	r.Method = cmp.Or(r.Method, defaultMethod)
	for _, name := range []string{r.Method, r.Versus} {
		if name != "" && !slices.Contains(stored, name) {
			return usage.Errorf("%s has no results of method %q; choose from %q, or add it with passby reprocess",
				r.Out, name, stored)
		}
	}
	if r.Versus == r.Method {
		return usage.Errorf("method %q cannot be compared with itself", r.Method)
	}
	return nil
}

func (r *Request) resolveStations(stored []string) error {
	for _, name := range r.Stations {
		if !slices.Contains(stored, name) {
			return usage.Errorf("%s has no station %q under method %s; choose from %q", r.Out, name, r.Method, stored)
		}
	}
	if len(r.Stations) == 0 {
		r.Stations = stored
	}
	return nil
}
