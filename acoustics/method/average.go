package method

import (
	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// status judges a band by its rejected windows (JASCO/VFPA 2023, 10.2), and
// reports whether any hydrophone recorded it.
func (r BackgroundRule) status(receptions []Reception, b acoustics.Band) (Status, bool) {
	var windows, rejected, drowned int
	for _, reception := range receptions {
		for i := range reception.Terms {
			if t := reception.Terms[i][b]; t.SPL.Known() {
				if windows++; t.Rejected {
					rejected++
				}
				if t.Rejected && reception.Background[b].Known() {
					drowned++
				}
			}
		}
	}
	switch {
	case 2*drowned > windows:
		return r.Rejected, true
	case 2*rejected > windows, rejected > 0 && r.Rejected == Invalid:
		return UpperLimit, true
	}
	return OK, windows > 0
}

// average combines one band of all windows and hydrophones (JASCO/VFPA 2023,
// equations 11 and 13; KR GC-37-E, 505), and reports whether any recorded it.
func (m *Method) average(p *Pass, receptions []Reception, b acoustics.Band) (BandLevel, bool) {
	status, recorded := m.Background.status(receptions, b)
	mean := acoustics.PowerMean
	if m.Window.Mean == "level" {
		mean = acoustics.LevelMean
	}
	var hydrophones []acoustics.Level
	for _, r := range receptions {
		var levels []acoustics.Level
		for i := range r.Terms {
			if t := r.Terms[i][b]; t.SPL.Known() && (!t.Rejected || status == UpperLimit) {
				levels = append(levels, t.Level)
			}
		}
		if len(levels) > 0 {
			hydrophones = append(hydrophones, mean(levels))
		}
	}
	level := acoustics.PowerMean(hydrophones)
	if status == Invalid || !level.Known() {
		return BandLevel{b, acoustics.Unknown(), acoustics.Unknown(), Invalid}, recorded
	}
	result := BandLevel{b, level, level, status}
	switch m.Metric {
	case RNL:
		result.SourceLevel = acoustics.Unknown()
	case EquivalentRNL:
		result.Level -= propagation.SurfaceCorrection(p.Water.Wavenumber(b) * p.SourceDepthM)
	}
	if lower, upper := b.EdgesHz(); m.PerHertz { // SATURN 2.2.1, equation 8
		result.Level -= acoustics.Power(upper - lower).Level()
	}
	return result, recorded
}
