package fleet

import (
	"cmp"
	"slices"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/usage"
)

// setBroadbandLevels chooses one range of bands for all passes that are pooled or compared,
// and sums each pass's levels over it.
func (s *Study) setBroadbandLevels() error {
	var versus []*Pass
	for _, pass := range s.Passes {
		if pass.versus != nil {
			versus = append(versus, pass.versus)
		}
	}
	s.Range, s.HasRange = fleetstats.CommonRange(spectra(s.Passes), spectra(s.baseline), spectra(versus))
	if err := s.applyRequestedRange(); err != nil {
		return err
	}
	if !s.HasRange {
		s.warn("no band has a level or an upper limit in 95 %% of the passes, so there is no broadband level; " +
			"fix its range with --lowest-hz and --highest-hz")
		return nil
	}
	for _, pass := range slices.Concat(s.Passes, s.baseline, versus) {
		pass.Broadband = pass.Levels.Broadband(s.Range, s.Metric.PerHertz)
	}
	s.HasRange = len(s.Passes) > 0
	return nil
}

// applyRequestedRange replaces each end of the range that the request fixes.
func (s *Study) applyRequestedRange() error {
	if s.LowestHz == 0 && s.HighestHz == 0 {
		return nil
	}
	first, firstIsBand := acoustics.BandAt(cmp.Or(s.LowestHz, s.Range.First.NominalHz()))
	last, lastIsBand := acoustics.BandAt(cmp.Or(s.HighestHz, s.Range.Last.NominalHz()))
	if !firstIsBand || !lastIsBand || last < first {
		return usage.Errorf("the broadband range must ascend, and lie between 10 and 100000 Hz")
	}
	s.Range = fleetstats.Range{First: first, Last: last}
	s.HasRange = true
	return nil
}

func spectra(passes []*Pass) []*fleetstats.Spectrum {
	var all []*fleetstats.Spectrum
	for _, pass := range passes {
		all = append(all, &pass.Levels)
	}
	return all
}
