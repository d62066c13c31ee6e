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
)

// broadband is a band number beyond the real ones. It selects the sum over the study's range.
const broadband = acoustics.Bands

// levelAt returns the pass's level in a band. The level of a nil pass is missing.
func (p *Pass) levelAt(band acoustics.Band) fleetstats.Reading {
	switch {
	case p == nil:
		return missing
	case band == broadband:
		return p.Broadband
	default:
		return p.Levels[band]
	}
}

// excessAt returns the pass's excess over JOMOPANS-ECHO in a band.
func (p *Pass) excessAt(band acoustics.Band) fleetstats.Reading {
	if band == broadband {
		return p.broadbandExcess
	}
	return p.excess[band]
}

// computeClasses groups the passes by class, and computes the statistics of every class and band in parallel.
func (s *Study) computeClasses(ctx context.Context) error {
	s.groupByClass()
	var jobs []func()
	for _, class := range s.Classes {
		class.setSpeeds()
		class.Bands = recordedBands(class.Passes)
		s.subtractModel(class)
		jobs = append(jobs, func() {
			class.Broadband = s.statistics(class, broadband)
			class.rankShips()
		})
		for i := range class.Bands {
			band := &class.Bands[i]
			jobs = append(jobs, func() { band.Statistics = s.statistics(class, band.Band) })
		}
	}
	return inParallel(ctx, jobs, func(job func()) error {
		job()
		return nil
	})
}

// groupByClass makes a class for each vessel class in the period, and gives it its passes.
func (s *Study) groupByClass() {
	classes := map[transit.Class]*Class{}
	for _, pass := range s.Passes {
		class := classes[pass.Class]
		if class == nil {
			class = &Class{Name: pass.Class, ReferenceKn: fleetstats.ReferenceSpeedKn(pass.Class)}
			classes[pass.Class] = class
		}
		class.Passes = append(class.Passes, pass)
	}
	unmatched := 0
	for _, pass := range s.baseline {
		if class, ok := classes[pass.Class]; ok {
			class.baseline = append(class.baseline, pass)
		} else {
			unmatched++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(classes)) {
		s.Classes = append(s.Classes, classes[name])
	}
	switch {
	case len(s.Passes) == 0:
		s.warn("the period has no accepted pass")
	case unmatched > 0:
		s.warn("left out %s of the baseline, in classes that the period lacks", text.Count(unmatched, "pass"))
	}
}

// setSpeeds chooses between speed through water and speed over ground, and computes the mean speeds.
func (c *Class) setSpeeds() {
	lacksWaterSpeed := func(p *Pass) bool { return !(p.WaterSpeedKn > 0) } // It is NaN if unknown.
	c.ThroughWater = !slices.ContainsFunc(slices.Concat(c.Passes, c.baseline), lacksWaterSpeed)
	c.MeanKn = c.meanSpeedKn(c.Passes)
	c.BaselineKn = c.meanSpeedKn(c.baseline)
	c.BaselinePasses = len(c.baseline)
}

func (c *Class) meanSpeedKn(passes []*Pass) float64 {
	var sum float64
	for _, pass := range passes {
		sum += c.SpeedKn(pass)
	}
	return sum / float64(len(passes))
}

// recordedBands returns the bands that any pass recorded, as yet without statistics.
func recordedBands(passes []*Pass) []Band {
	var bands []Band
	for band := range acoustics.Bands {
		if slices.ContainsFunc(passes, func(p *Pass) bool { return p.Levels[band].Recorded() }) {
			bands = append(bands, Band{Band: band})
		}
	}
	return bands
}

// subtractModel turns the source levels of a class's passes into their excess over JOMOPANS-ECHO.
func (s *Study) subtractModel(class *Class) {
	const perHertz = false // Source levels are always band levels.
	for _, pass := range class.Passes {
		source := pass.excess.AtModelDepth(pass.SourceDepthM, pass.SoundSpeedMPS)
		model := fleetstats.Predict(class.Name, class.SpeedKn(pass), pass.LengthM)
		for band := range source {
			pass.excess[band] = source[band].Plus(-float64(model[band].HighDB))
		}
		pass.broadbandExcess = missing
		if s.HasRange {
			modelDB := float64(model.Broadband(s.Range, perHertz).HighDB)
			pass.broadbandExcess = source.Broadband(s.Range, perHertz).Plus(-modelDB)
		}
	}
}

// quantity is [Pass.levelAt] or [Pass.excessAt].
type quantity func(*Pass, acoustics.Band) fleetstats.Reading

// sample returns one quantity of each pass in one band, in the form that the statistics take.
func (c *Class) sample(passes []*Pass, read quantity, band acoustics.Band) []fleetstats.Pass {
	sample := make([]fleetstats.Pass, len(passes))
	for i, pass := range passes {
		sample[i] = fleetstats.Pass{
			Ship:     pass.MMSI,
			SpeedKn:  c.SpeedKn(pass),
			DraughtM: pass.DraughtM,
			LengthM:  pass.LengthM,
			Level:    read(pass, band),
		}
	}
	return sample
}

// statistics computes the statistics of one class in one band.
func (s *Study) statistics(class *Class, band acoustics.Band) Statistics {
	levels := class.sample(class.Passes, (*Pass).levelAt, band)
	excesses := class.sample(class.Passes, (*Pass).excessAt, band)
	result := Statistics{
		Levels:     fleetstats.Percentiles(levels),
		Regression: fleetstats.Regress(levels, class.ReferenceKn),
		Excess:     fleetstats.Percentiles(excesses),
	}
	if s.hasBaseline() {
		baseline := class.sample(class.baseline, (*Pass).levelAt, band)
		result.Change = new(fleetstats.Change(baseline, levels))
	}
	if s.Versus != "" {
		versus := make([]fleetstats.Reading, len(class.Passes))
		for i, pass := range class.Passes {
			versus[i] = pass.versus.levelAt(band)
		}
		result.Versus = new(fleetstats.Paired(levels, versus))
	}
	return result
}

// rankShips sets the class's scaling and ships. It needs the broadband statistics.
func (c *Class) rankShips() {
	passesByShip := map[int64][]*Pass{}
	for _, pass := range c.Passes {
		passesByShip[pass.MMSI] = append(passesByShip[pass.MMSI], pass)
	}
	c.Scaling, c.ScalingFitted = c.Broadband.Regression.Scaling()
	levels := c.sample(c.Passes, (*Pass).levelAt, broadband)
	for _, standing := range fleetstats.Rank(levels, c.ReferenceKn, c.Scaling) {
		ship := Ship{Standing: standing, Passes: passesByShip[standing.Ship]}
		slices.SortStableFunc(ship.Passes, byTime)
		for _, pass := range ship.Passes {
			ship.Name = cmp.Or(pass.VesselName, ship.Name)
		}
		ship.Excess = fleetstats.Percentiles(c.sample(ship.Passes, (*Pass).excessAt, broadband))
		c.Ships = append(c.Ships, ship)
	}
}
