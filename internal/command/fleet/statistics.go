package fleet

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
)

// broadband stands among the bands for the sum over the study's range.
const broadband = acoustics.Bands

func (p *Pass) level(b acoustics.Band) fleetstats.Reading {
	switch {
	case p == nil:
		return missing
	case b == broadband:
		return p.Broadband
	}
	return p.Levels[b]
}

func (p *Pass) excessAt(b acoustics.Band) fleetstats.Reading {
	if b == broadband {
		return p.broadbandExcess
	}
	return p.excess[b]
}

// sumBands chooses one range for all passes that are pooled or compared, and sets their broadband levels.
func (s *Study) sumBands() error {
	var twins []*Pass
	for _, p := range s.Passes {
		if p.versus != nil {
			twins = append(twins, p.versus)
		}
	}
	sets := [][]*Pass{s.Passes, s.baseline, twins}
	spectra := make([][]*fleetstats.Spectrum, len(sets))
	for i, set := range sets {
		for _, p := range set {
			spectra[i] = append(spectra[i], &p.Levels)
		}
	}
	s.Range, s.HasRange = fleetstats.CommonRange(spectra...)
	if s.LowestHz != 0 || s.HighestHz != 0 {
		first, okFirst := acoustics.BandAt(cmp.Or(s.LowestHz, s.Range.First.NominalHz()))
		last, okLast := acoustics.BandAt(cmp.Or(s.HighestHz, s.Range.Last.NominalHz()))
		if !okFirst || !okLast || last < first {
			return usage.Errorf("the broadband range must ascend, and lie between 10 and 100000 Hz")
		}
		s.Range, s.HasRange = fleetstats.Range{First: first, Last: last}, true
	}
	if !s.HasRange {
		s.warn("no band has a level or an upper limit in 95 %% of the passes, so there is no broadband level; fix its range with --lowest-hz and --highest-hz")
		return nil
	}
	for _, p := range slices.Concat(sets...) {
		p.Broadband = p.Levels.Broadband(s.Range, s.Metric.PerHertz)
	}
	s.HasRange = len(s.Passes) > 0
	return nil
}

// classify sorts the passes into classes and computes the statistics of each.
func (s *Study) classify(ctx context.Context) error {
	classes := map[transit.Class]*Class{}
	for _, p := range s.Passes {
		if classes[p.Class] == nil {
			classes[p.Class] = &Class{Name: p.Class, ReferenceKn: fleetstats.ReferenceSpeedKn(p.Class)}
		}
		classes[p.Class].Passes = append(classes[p.Class].Passes, p)
	}
	unmatched := 0
	for _, p := range s.baseline {
		if c := classes[p.Class]; c != nil {
			c.baseline = append(c.baseline, p)
		} else {
			unmatched++
		}
	}
	if len(s.Passes) == 0 {
		s.warn("the period has no accepted pass")
	} else if unmatched > 0 {
		s.warn("left out %s of the baseline, in classes that the period lacks", text.Count(unmatched, "pass"))
	}
	var jobs []func()
	for _, name := range slices.Sorted(maps.Keys(classes)) {
		c := classes[name]
		s.Classes = append(s.Classes, c)
		s.prepare(c)
		jobs = append(jobs, func() {
			c.Broadband = s.statistics(c, broadband)
			c.rank()
		})
		for i := range c.Bands {
			jobs = append(jobs, func() { c.Bands[i].Statistics = s.statistics(c, c.Bands[i].Band) })
		}
	}
	return each(ctx, jobs, func(job func()) error { job(); return nil })
}

// prepare settles a class's speeds and bands, and its passes' excess over JOMOPANS-ECHO.
func (s *Study) prepare(c *Class) {
	c.ThroughWater = !slices.ContainsFunc(slices.Concat(c.Passes, c.baseline), func(p *Pass) bool { return !(p.WaterSpeedKn > 0) })
	c.MeanKn, c.BaselineKn, c.BaselinePasses = c.meanKn(c.Passes), c.meanKn(c.baseline), len(c.baseline)
	for b := range acoustics.Bands {
		if slices.ContainsFunc(c.Passes, func(p *Pass) bool { return p.Levels[b].Recorded() }) {
			c.Bands = append(c.Bands, Band{Band: b})
		}
	}
	for _, p := range c.Passes {
		source, model := p.excess.AtModelDepth(p.SourceDepthM, p.SoundSpeedMPS), fleetstats.Predict(c.Name, c.SpeedKn(p), p.LengthM)
		for b := range source {
			p.excess[b] = source[b].Plus(-float64(model[b].HighDB))
		}
		if p.broadbandExcess = missing; s.HasRange {
			p.broadbandExcess = source.Broadband(s.Range, false).Plus(-float64(model.Broadband(s.Range, false).HighDB))
		}
	}
}

func (c *Class) meanKn(passes []*Pass) (sum float64) {
	for _, p := range passes {
		sum += c.SpeedKn(p)
	}
	return sum / float64(len(passes))
}

// sample returns one reading of each pass, as the statistics take it.
func (c *Class) sample(passes []*Pass, of func(*Pass, acoustics.Band) fleetstats.Reading, b acoustics.Band) []fleetstats.Pass {
	sample := make([]fleetstats.Pass, len(passes))
	for i, p := range passes {
		sample[i] = fleetstats.Pass{Ship: p.MMSI, SpeedKn: c.SpeedKn(p), DraughtM: p.DraughtM, LengthM: p.LengthM, Level: of(p, b)}
	}
	return sample
}

func (s *Study) statistics(c *Class, b acoustics.Band) Statistics {
	levels := c.sample(c.Passes, (*Pass).level, b)
	result := Statistics{
		Levels:     fleetstats.Distribute(levels),
		Regression: fleetstats.Regress(levels, c.ReferenceKn),
		Excess:     fleetstats.Distribute(c.sample(c.Passes, (*Pass).excessAt, b)),
	}
	if s.Baseline != (Period{}) {
		result.Change = new(fleetstats.Change(c.sample(c.baseline, (*Pass).level, b), levels))
	}
	if s.Versus != "" {
		others := make([]fleetstats.Reading, len(c.Passes))
		for i, p := range c.Passes {
			others[i] = p.versus.level(b)
		}
		result.Versus = new(fleetstats.Paired(levels, others))
	}
	return result
}

func (c *Class) rank() {
	passes := map[int64][]*Pass{}
	for _, p := range c.Passes {
		passes[p.MMSI] = append(passes[p.MMSI], p)
	}
	c.Scaling, c.ScalingFitted = c.Broadband.Regression.Scaling()
	for _, standing := range fleetstats.Rank(c.sample(c.Passes, (*Pass).level, broadband), c.ReferenceKn, c.Scaling) {
		ship := Ship{Standing: standing, Passes: passes[standing.Ship]}
		slices.SortStableFunc(ship.Passes, func(a, b *Pass) int { return a.CPATime.Compare(b.CPATime) })
		for _, p := range ship.Passes {
			ship.Name = cmp.Or(p.VesselName, ship.Name)
		}
		ship.Excess = fleetstats.Distribute(c.sample(ship.Passes, (*Pass).excessAt, broadband))
		c.Ships = append(c.Ships, ship)
	}
}
