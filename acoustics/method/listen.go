package method

import (
	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Recordings gives access to what a station's hydrophones heard.
type Recordings interface {
	// Frames returns, in order, a hydrophone's frames whose centres lie in an interval.
	Frames(hydrophone string, during transit.Interval) ([]spectrum.Frame, error)
}

// MeanSPL returns the power mean of frames over an interval, in each band. A frame
// counts by how much of the half second around its centre lies in the interval.
func MeanSPL(frames []spectrum.Frame, during transit.Interval) acoustics.Spectrum {
	return listen(frames, during).levels
}

// hearing is what a hydrophone heard during some time.
type hearing struct {
	levels   acoustics.Spectrum
	recorded float64 // share of the time
	clipped  bool
}

// listen takes the power mean of frames, each weighted by how much of the
// half second around its centre lies in the interval.
func listen(frames []spectrum.Frame, during transit.Interval) hearing {
	var h hearing
	var mean meanSpectrum
	for i := range frames {
		f := &frames[i]
		overlap := transit.Interval{Start: f.Centre, End: f.Centre}.Widen(spectrum.FrameStep / 2).Intersect(during).Duration()
		if overlap <= 0 || f.Silent() {
			continue
		}
		weight := float64(overlap) / float64(during.Duration())
		h.recorded += weight
		h.clipped = h.clipped || f.Clipped
		for b, l := range f.LevelsDB {
			mean.add(b, acoustics.Level(l), weight)
		}
	}
	h.levels = mean.levels()
	return h
}

// meanSpectrum is a weighted power mean in each band, of the levels that are known.
type meanSpectrum struct {
	sum, weight [acoustics.Bands]acoustics.Power
}

func (m *meanSpectrum) add(band int, l acoustics.Level, weight float64) {
	if l.Known() {
		m.sum[band] += acoustics.Power(weight) * l.Power()
		m.weight[band] += acoustics.Power(weight)
	}
}

func (m *meanSpectrum) levels() (s acoustics.Spectrum) {
	for b := range s {
		s[b] = (m.sum[b] / m.weight[b]).Level()
	}
	return s
}
