package fleet

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/usage"
)

// load reads the passes of the period, of the baseline and of the second method.
func (s *Study) load(ctx context.Context) error {
	all, err := findParts(ctx, s.Out)
	if err != nil {
		return err
	}
	if err := s.resolve(all); err != nil {
		return err
	}
	var own, first, second []*part
	for _, p := range all {
		chosen := slices.Contains(s.Stations, p.station)
		if p.method == s.Method {
			own = append(own, p)
		}
		if chosen && p.method == s.Method && (s.holds(p.day) || s.inBaseline(p.day)) {
			first = append(first, p)
		} else if chosen && p.method == s.Versus && s.holds(p.day) && !s.inBaseline(p.day) {
			second = append(second, p)
		}
	}
	classes, err := shipClasses(ctx, own)
	if err != nil {
		return err
	}
	if s.Metric, err = s.readAlike(ctx, first); err != nil {
		return err
	}
	for _, part := range first {
		slices.SortStableFunc(part.passes, func(a, b *Pass) int { return a.CPATime.Compare(b.CPATime) })
		for _, p := range part.passes {
			p.Class = cmp.Or(classes[p.MMSI], transit.Other)
			switch baseline := s.inBaseline(part.day); {
			case baseline && p.Accepted:
				s.baseline = append(s.baseline, p)
			case p.Accepted:
				s.Passes = append(s.Passes, p)
			case !baseline:
				s.Rejected = append(s.Rejected, p)
			}
		}
	}
	return s.pair(ctx, second)
}

func (s *Study) inBaseline(d dataset.Day) bool { return s.Baseline != Period{} && s.Baseline.holds(d) }

// resolve fills in the request's defaults, and checks it against what is stored.
func (s *Study) resolve(parts []*part) error {
	stored := map[string][]string{}
	for _, p := range parts {
		if !slices.Contains(stored[p.method], p.station) {
			stored[p.method] = append(stored[p.method], p.station)
		}
	}
	methods := slices.Sorted(maps.Keys(stored))
	if len(methods) == 0 {
		return usage.Errorf("%s has no table transits; give the folder that passby run wrote", s.Out)
	} else if len(methods) == 1 {
		s.Method = cmp.Or(s.Method, methods[0])
	}
	s.Method = cmp.Or(s.Method, "echo")
	for _, name := range []string{s.Method, s.Versus} {
		if name != "" && stored[name] == nil {
			return usage.Errorf("%s has no results of method %q; choose from %q, or add it with passby reprocess", s.Out, name, methods)
		}
	}
	if s.Versus == s.Method {
		return usage.Errorf("method %q cannot be compared with itself", s.Method)
	}
	for _, name := range s.Stations {
		if !slices.Contains(stored[s.Method], name) {
			return usage.Errorf("%s has no station %q under method %s; choose from %q", s.Out, name, s.Method, stored[s.Method])
		}
	}
	if len(s.Stations) == 0 {
		s.Stations = stored[s.Method]
	}
	for _, p := range []Period{s.Period, s.Baseline} {
		if !p.To.IsZero() && p.To.Before(p.From) {
			return usage.Errorf("the period from %s to %s ends before it begins", dataset.DayOf(p.From), dataset.DayOf(p.To))
		}
	}
	return nil
}

// readAlike reads the parts of one method and returns their metric. It refuses unlike metrics.
func (s *Study) readAlike(ctx context.Context, parts []*part) (metric method.Metric, err error) {
	if err := each(ctx, parts, func(p *part) error { return p.read(ctx) }); err != nil {
		return metric, err
	}
	var first, last *part
	var warned bool
	for _, p := range parts {
		for _, name := range slices.Sorted(maps.Keys(p.metrics)) {
			m, ok := parseMetric(name)
			switch {
			case !ok:
				return metric, usage.Errorf("%s has the unknown metric %q; upgrade passby", p.levels, name)
			case first == nil:
				first, metric = p, m
			case !m.Comparable(metric):
				return metric, usage.Errorf("method %s gave %s at %s on %s, but %s at %s on %s; levels that differ in definition or reference value cannot be pooled, so narrow the stations or the period",
					p.method, metric, first.station, first.day, m, p.station, p.day)
			}
			if last != nil && p.settings != last.settings && !warned {
				warned = true
				s.warn("the settings of method %s at %s on %s differ from those at %s on %s; passby reprocess makes them alike", p.method, p.station, p.day, last.station, last.day)
			}
			last = p
		}
	}
	return metric, nil
}

// parseMetric undoes [method.Metric.String].
func parseMetric(name string) (m method.Metric, ok bool) {
	reference, perHertz := strings.CutSuffix(name, "/√Hz")
	m = method.Metric{Exponent: 1, PerHertz: perHertz}
	if _, power, found := strings.Cut(reference, "^"); found {
		m.Exponent, _ = strconv.ParseFloat(power, 64) // a bad number fails the comparison below
	}
	for _, m.Quantity = range []method.Quantity{method.RNL, method.SourceLevel, method.EquivalentRNL} {
		if m.String() == name {
			return m, true
		}
	}
	return m, false
}

// pair gives each pass its twin under the second method.
func (s *Study) pair(ctx context.Context, parts []*part) error {
	metric, err := s.readAlike(ctx, parts)
	if err != nil {
		return err
	}
	if metric.Quantity != "" && s.Metric.Quantity != "" && !metric.Comparable(s.Metric) {
		return usage.Errorf("method %s gives %s and method %s gives %s; levels that differ in definition or reference value cannot be compared", s.Method, s.Metric, s.Versus, metric)
	}
	twins := map[string]*Pass{}
	for _, part := range parts {
		for _, p := range part.passes {
			if p.Accepted {
				twins[p.TransitID] = p
			}
		}
	}
	for _, p := range s.Passes {
		p.versus = twins[p.TransitID]
	}
	return nil
}

type classRow struct {
	MMSI       int64   `parquet:"mmsi"`
	Class      string  `parquet:"vessel_class"`
	Registered bool    `parquet:"class_registered"`
	SpeedKn    float64 `parquet:"speed_kn"`
}

// authority is 2 for the register's class, 1 for one that AIS implies, and 0 for none.
func (r classRow) authority() int {
	switch {
	case r.Registered:
		return 2
	case r.Class != "" && transit.Class(r.Class) != transit.Other:
		return 1
	}
	return 0
}

// shipClasses gives each ship the register's class, else that of its fastest pass.
// It takes every stored day, lest a slowdown turn container ships into bulkers.
func shipClasses(ctx context.Context, parts []*part) (map[int64]transit.Class, error) {
	err := each(ctx, parts, func(p *part) (err error) {
		p.classes, err = dataset.ReadRows[classRow](ctx, p.transits)
		return err
	})
	best, classes := map[int64]classRow{}, map[int64]transit.Class{}
	for _, p := range parts {
		for _, r := range p.classes {
			if b, seen := best[r.MMSI]; !seen || cmp.Or(cmp.Compare(r.authority(), b.authority()), cmp.Compare(r.SpeedKn, b.SpeedKn)) > 0 {
				best[r.MMSI], classes[r.MMSI] = r, transit.Class(r.Class)
			}
		}
	}
	return classes, err
}
