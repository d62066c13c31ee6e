package method

import (
	"math"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/internal/screen"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// explain shares the sound of a reception between the ship and everything else. The sound
// arrives offset later than the tracks predict. It reports whether enough was recorded to tell.
func (m *Method) explain(p *Pass, r *Reception, frames []spectrum.Frame, offset time.Duration) bool {
	// Where the ship's speed differs by more than this fraction, its source level is not that of the pass.
	const maxSpeedChange = 0.15
	cpa := r.arrival.Add(offset)
	emitted := func(block transit.Interval) time.Time { return r.CPA.Time.Add(block.Middle().Sub(cpa)) }
	usable := func(block transit.Interval) bool {
		at := emitted(block)
		tracked := p.track.Span().Widen(-block.Duration() / 2).Contains(at)
		gap := p.track.Quality(transit.Interval{Start: at, End: at}.Widen(time.Second)).LongestGap
		if !tracked || gap.Seconds() > m.Screening.MaxAISGapS {
			return false
		}
		return math.Abs(p.track.At(at).SpeedKn/p.SpeedKn-1) <= maxSpeedChange
	}
	window := r.DataWindow()
	history := screen.NewHistory(frames, cpa, r.timeScale, window, usable)
	var times []time.Time
	for _, block := range history.Blocks {
		times = append(times, emitted(block))
	}

	explanation := screen.Explain(history, p.predictTraffic(r, times))
	if m.runs(CheckNeighbours) {
		r.addMasking(explanation.Neighbours, CauseOtherVessel, window)
	}
	if m.runs(CheckMasking) {
		r.dips = history.Dips()
		r.addMasking(explanation.Steady, CauseSteadyNoise, window)
		r.addMasking(explanation.Unexplained, CauseUnexplained, explanation.UnexplainedDuring...)
	}
	return explanation.Tested
}

// predictTraffic returns the power that a hydrophone should receive from each vessel at some times.
func (p *Pass) predictTraffic(r *Reception, times []time.Time) *screen.Traffic {
	neighbours := r.loudestNeighbours(p)
	traffic := &screen.Traffic{
		Neighbours:  make([]screen.Curves, len(neighbours)),
		Interfering: func(b acoustics.Band) [][]float64 { return p.interferingCurves(&r.View, times, b) },
		Background:  r.Background,
	}
	for _, at := range times {
		traffic.Ship.Append(p.received(&r.View, propagation.SeabedCriticalAngle{}, at))
		traffic.Direct.Append(p.received(&r.View, propagation.FormulaA9, at))
		for i := range neighbours {
			traffic.Neighbours[i].Append(neighbours[i].received(&r.View, p.Water, at))
		}
	}
	return traffic
}

// interferingCurves returns the ship's gain at some times, for each of the source depths that it may really have.
func (p *Pass) interferingCurves(v *View, times []time.Time, b acoustics.Band) [][]float64 {
	depthFactors := []float64{0.75, 0.87, 1, 1.15, 1.33}
	curves := make([][]float64, len(depthFactors))
	for _, at := range times {
		path := propagation.Path{RangeM: p.rangeM(v.point, at), ReceiverDepthM: v.Hydrophone.DepthM}
		for i, factor := range depthFactors {
			path.SourceDepthM = factor * p.SourceDepthM
			curves[i] = append(curves[i], interferingGain(p.Water, path, b))
		}
	}
	return curves
}
