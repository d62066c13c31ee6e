package notation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
)

// Verdict says how a ship stands against a notation.
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// Missing is the status of a band that some run did not measure.
const Missing method.Status = "missing"

// Assessment is a verdict with its grounds.
type Assessment struct {
	Verdict Verdict
	// Mark is what a ship that passes is called, where the notation says so, as in URN-T(14).
	Mark string
	// Causes say in sentences why the verdict is not a pass.
	Causes []string
	Metric method.Metric
	// Runs were averaged. Rejected were left out.
	Runs, Rejected []*method.Measurement
	// Rule is what the procedure asks of the runs.
	Rule method.Trial
	// SpeedKn is the mean of the runs' speeds, and SpeedSpreadKn their range. They are
	// through the water if that is known of every run, and NaN if there are no runs.
	SpeedKn, SpeedSpreadKn float64
	ThroughWater           bool
	// Deviations are those of any run. Waived are those of them that would have barred a verdict.
	Deviations, Waived []method.Deviation
	// Bands has an entry for each band of the curve.
	Bands []Band
}

// Band is the mean of the runs in one band. Level is unknown if the band is invalid or missing.
type Band struct {
	Band         acoustics.Band
	Level, Limit acoustics.Level
	Status       method.Status
}

// Margin returns how far the level is under the limit.
func (b Band) Margin() acoustics.Level { return b.Limit - b.Level }

// Verdict judges the band alone. An upper limit can pass but not fail (JASCO/VFPA 2023, 10.2).
func (b Band) Verdict() Verdict {
	switch {
	case b.Margin() >= 0:
		return Pass
	case b.Status == method.OK:
		return Fail
	}
	return Inconclusive
}

// Assess judges one ship's passes, as measured by m. Deviations that bar a
// verdict may be waived. It refuses levels that are not in one of the notation's
// metrics, and runs whose metrics differ from each other.
func (n *Notation) Assess(m *method.Method, passes []*method.Measurement, waived ...method.Deviation) (*Assessment, error) {
	if len(passes) == 0 {
		return nil, fmt.Errorf("there is no pass to judge against %s", n.ID)
	}
	a := &Assessment{}
	for _, p := range passes {
		if len(p.Reasons) == 0 {
			a.Runs = append(a.Runs, p)
		} else {
			a.Rejected = append(a.Rejected, p)
		}
	}
	first := slices.Concat(a.Runs, a.Rejected)[0]
	a.Metric, a.Rule = first.Metric, m.At(first.Pass.Water.DepthM).Trial
	if !slices.ContainsFunc(n.Metrics, a.Metric.Comparable) {
		return nil, fmt.Errorf("method %s gives %v here, but %s limits %s; unlike metrics cannot be compared", m.Name, a.Metric, n.ID, n.MetricText())
	}
	for _, r := range a.Runs {
		if r.Metric != a.Metric {
			return nil, fmt.Errorf("method %s gives %v for %s and %v for %s, as the water's depth differs; unlike metrics cannot be averaged",
				m.Name, a.Metric, first.Pass.ID, r.Metric, r.Pass.ID)
		}
	}
	for _, b := range n.Bands() {
		a.Bands = append(a.Bands, mean(a.Runs, b, n.Limits[b]))
	}
	a.checkTrial(m, waived)
	a.judge()
	if a.Verdict == Pass && n.mark != "" {
		a.Mark = fmt.Sprintf(n.mark, math.Round(a.SpeedKn))
	}
	return a, nil
}

// mean averages a band in decibels (KR GC-37-E, 505.3; JASCO/VFPA 2023, 10.4). The worst status of any run holds.
func mean(runs []*method.Measurement, b acoustics.Band, limit acoustics.Level) Band {
	var levels []acoustics.Level
	seen := map[method.Status]bool{Missing: len(runs) == 0}
	for _, r := range runs {
		l := method.BandLevel{Status: Missing}
		if i := slices.IndexFunc(r.Levels, func(l method.BandLevel) bool { return l.Band == b }); i >= 0 {
			l = r.Levels[i]
		}
		levels, seen[l.Status] = append(levels, l.Level), true
	}
	level := acoustics.LevelMean(levels)
	switch {
	case seen[Missing]:
		return Band{b, acoustics.Unknown(), limit, Missing}
	case seen[method.Invalid] || !level.Known():
		return Band{b, acoustics.Unknown(), limit, method.Invalid}
	case seen[method.UpperLimit]:
		return Band{b, level, limit, method.UpperLimit}
	}
	return Band{b, level, limit, method.OK}
}

// judge gives the verdict, once Causes holds the faults of the trial.
func (a *Assessment) judge() {
	trial, found := len(a.Causes) == 0, map[method.Status][]acoustics.Band{}
	for _, b := range a.Bands {
		if b.Verdict() != Pass {
			found[b.Status] = append(found[b.Status], b.Band)
		}
	}
	switch {
	case trial && len(found) == 0:
		a.Verdict = Pass
	case trial && found[method.OK] != nil:
		a.Verdict = Fail
	default:
		a.Verdict = Inconclusive
	}
	say := func(status method.Status, format string) {
		if found[status] != nil && len(a.Runs) > 0 {
			a.cause(format, spans(found[status]))
		}
	}
	say(method.OK, "The level is over the limit at %s.")
	say(method.UpperLimit, "Only an upper limit is known at %s, and it is over the curve.")
	say(method.Invalid, "The ship did not stand clear of the background in every run at %s.")
	say(Missing, "Not every run was measured at %s.")
}

func (a *Assessment) cause(format string, args ...any) {
	a.Causes = append(a.Causes, fmt.Sprintf(format, args...))
}

// spans names ascending bands, as in "10 Hz to 25 Hz, 63 Hz".
func spans(bands []acoustics.Band) string {
	var parts []string
	for first, i := 0, 1; i <= len(bands); i++ {
		if i < len(bands) && bands[i] == bands[i-1]+1 {
			continue
		}
		part := bands[first].String()
		if i-1 > first {
			part += " to " + bands[i-1].String()
		}
		parts, first = append(parts, part), i
	}
	return strings.Join(parts, ", ")
}
