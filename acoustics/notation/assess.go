package notation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
)

// Verdict says whether a ship meets a notation.
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// Missing is the status of a band that some run did not measure.
const Missing method.Status = "missing"

// Assessment is a verdict with the evidence for it.
type Assessment struct {
	Verdict Verdict
	// Mark is the class mark of a ship that passes, such as URN-T(14), if the notation defines one.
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
	// Deviations lists the deviations of all the runs. Waived lists those that would have barred a verdict.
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
func (n *Notation) Assess(
	m *method.Method, passes []*method.Measurement, waived ...method.Deviation,
) (*Assessment, error) {
	if len(passes) == 0 {
		return nil, fmt.Errorf("there is no pass to judge against %s", n.ID)
	}
	a := &Assessment{}
	for _, pass := range passes {
		if len(pass.Reasons) == 0 {
			a.Runs = append(a.Runs, pass)
		} else {
			a.Rejected = append(a.Rejected, pass)
		}
	}
	first := passes[0]
	if len(a.Runs) > 0 {
		first = a.Runs[0]
	}
	if err := n.checkMetrics(m, first, a.Runs); err != nil {
		return nil, err
	}
	a.Metric = first.Metric
	a.Rule = m.At(first.Pass.Water.DepthM).Trial

	for _, b := range n.Bands() {
		level, status := meanLevel(a.Runs, b)
		a.Bands = append(a.Bands, Band{Band: b, Level: level, Limit: n.Limits[b], Status: status})
	}
	a.checkTrial(m, waived)
	a.setVerdict()
	if a.Verdict == Pass && n.markFormat != "" {
		a.Mark = fmt.Sprintf(n.markFormat, math.Round(a.SpeedKn))
	}
	return a, nil
}

// checkMetrics returns an error unless first is in one of the notation's metrics, and every run is in the same one.
func (n *Notation) checkMetrics(m *method.Method, first *method.Measurement, runs []*method.Measurement) error {
	if !slices.ContainsFunc(n.Metrics, first.Metric.Comparable) {
		return fmt.Errorf("method %s gives %v here, but %s limits %s; unlike metrics cannot be compared",
			m.Name, first.Metric, n.ID, n.MetricText())
	}
	for _, run := range runs {
		if run.Metric != first.Metric {
			return fmt.Errorf("method %s gives %v for %s and %v for %s, as the water's depth differs; "+
				"unlike metrics cannot be averaged", m.Name, first.Metric, first.Pass.ID, run.Metric, run.Pass.ID)
		}
	}
	return nil
}

// meanLevel averages a band over the runs in decibels (KR GC-37-E, 505.3;
// JASCO/VFPA 2023, 10.4). The status is the worst of any run.
func meanLevel(runs []*method.Measurement, b acoustics.Band) (acoustics.Level, method.Status) {
	var levels []acoustics.Level
	seen := map[method.Status]bool{}
	for _, run := range runs {
		i := slices.IndexFunc(run.Levels, func(l method.BandLevel) bool { return l.Band == b })
		if i < 0 {
			return acoustics.Unknown(), Missing
		}
		levels = append(levels, run.Levels[i].Level)
		seen[run.Levels[i].Status] = true
	}
	mean := acoustics.LevelMean(levels)
	switch {
	case len(runs) == 0 || seen[Missing]:
		return acoustics.Unknown(), Missing
	case seen[method.Invalid] || !mean.Known():
		return acoustics.Unknown(), method.Invalid
	case seen[method.UpperLimit]:
		return mean, method.UpperLimit
	}
	return mean, method.OK
}

// setVerdict sets the verdict, and adds causes for the bands that do not pass.
// It must be called after checkTrial, whose causes make the verdict inconclusive.
func (a *Assessment) setVerdict() {
	validTrial := len(a.Causes) == 0
	notPassed := map[method.Status][]acoustics.Band{}
	for _, b := range a.Bands {
		if b.Verdict() != Pass {
			notPassed[b.Status] = append(notPassed[b.Status], b.Band)
		}
	}
	switch {
	case validTrial && len(notPassed) == 0:
		a.Verdict = Pass
	case validTrial && len(notPassed[method.OK]) > 0:
		a.Verdict = Fail
	default:
		a.Verdict = Inconclusive
	}
	if len(a.Runs) == 0 {
		return
	}

	explain := func(status method.Status, format string) {
		if bands := notPassed[status]; len(bands) > 0 {
			a.addCause(format, formatBands(bands))
		}
	}
	explain(method.OK, "The level is over the limit at %s.")
	explain(method.UpperLimit, "Only an upper limit is known at %s, and it is over the curve.")
	explain(method.Invalid, "The ship did not stand clear of the background in every run at %s.")
	explain(Missing, "Not every run was measured at %s.")
}

func (a *Assessment) addCause(format string, args ...any) {
	a.Causes = append(a.Causes, fmt.Sprintf(format, args...))
}

// formatBands names ascending bands, joining neighbours into ranges, as in "10 Hz to 25 Hz, 63 Hz".
func formatBands(bands []acoustics.Band) string {
	var ranges []string
	for len(bands) > 0 {
		last := 0
		for last+1 < len(bands) && bands[last+1] == bands[last]+1 {
			last++
		}
		text := bands[0].String()
		if last > 0 {
			text += " to " + bands[last].String()
		}
		ranges = append(ranges, text)
		bands = bands[last+1:]
	}
	return strings.Join(ranges, ", ")
}
