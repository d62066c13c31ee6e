package report

import (
	"html/template"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/chart"
)

// maxColumns bounds the size of a spectrogram's image.
const maxColumns = 480

// spectrogram sums band powers in equal columns of time.
type spectrogram struct {
	during  transit.Interval
	step    time.Duration
	columns []column
}

type column struct {
	seconds float64
	bands   [acoustics.Bands]struct{ energy, seconds float64 }
}

// newSpectrogram returns one whose columns are a multiple of some duration.
func newSpectrogram(during transit.Interval, finest time.Duration) *spectrogram {
	s := &spectrogram{during: during, step: finest * (1 + (during.Duration()-1)/(finest*maxColumns))}
	n := max(1, (during.Duration()+s.step-1)/s.step)
	s.during.End = during.Start.Add(n * s.step)
	s.columns = make([]column, n)
	return s
}

// add takes in levels that held for some seconds.
func (s *spectrogram) add(at time.Time, levelsDB *[acoustics.Bands]float32, seconds float64) {
	if !s.during.Contains(at) {
		return
	}
	c := &s.columns[at.Sub(s.during.Start)/s.step]
	c.seconds += seconds
	for b, db := range levelsDB {
		if l := acoustics.Level(db); l.Known() {
			c.bands[b].energy += seconds * float64(l.Power())
			c.bands[b].seconds += seconds
		}
	}
}

func (s *spectrogram) addFrames(frames []spectrum.Frame) {
	for i := range frames {
		if f := &frames[i]; !f.Silent() {
			s.add(f.Centre, &f.LevelsDB, spectrum.FrameStep.Seconds())
		}
	}
}

// figure draws the bands that were recorded, under some marks. It is empty if none was.
func (s *spectrogram) figure(title string, marks ...chart.Layer) template.HTML {
	values, top := make([][]float64, len(s.columns)), acoustics.Band(-1)
	var known []float64
	for i := range s.columns {
		for b, cell := range s.columns[i].bands {
			l := acoustics.Power(cell.energy / cell.seconds).Level()
			if values[i] = append(values[i], float64(l)); l.Known() {
				known, top = append(known, float64(l)), max(top, acoustics.Band(b))
			}
		}
	}
	if top < 0 {
		return ""
	}
	for i := range values {
		values[i] = values[i][:top+1]
	}
	slices.Sort(known)
	low, _ := acoustics.Band(0).EdgesHz()
	_, high := top.EdgesHz()
	cells := chart.HeatMap{
		Label: splLabel, Values: values, Min: known[len(known)/50], Max: known[len(known)-1],
		X0: chart.Seconds(s.during.Start), X1: chart.Seconds(s.during.End), Y0: low, Y1: high,
	}
	return chart.Plot{
		Title: title, Width: wide, Height: 250, Layers: append([]chart.Layer{cells}, marks...),
		X: timeAxis, Y: frequencyAxis,
	}.SVG()
}
