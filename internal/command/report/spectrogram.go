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

const (
	// maxColumns limits the size of a spectrogram's image.
	maxColumns        = 480
	spectrogramHeight = 250
)

// spectrogram averages band powers in columns of equal duration.
type spectrogram struct {
	during transit.Interval
	// step is the duration of a column.
	step    time.Duration
	columns []column
}

type column struct {
	// seconds is the time that was recorded.
	seconds float64
	bands   [acoustics.Bands]cell
}

// cell is one band of a column. Its mean power is energy/seconds.
type cell struct{ energy, seconds float64 }

// newSpectrogram returns an empty spectrogram. Its step is the smallest multiple of
// resolution that covers the interval in at most maxColumns columns.
func newSpectrogram(during transit.Interval, resolution time.Duration) *spectrogram {
	step := resolution * max(1, ceilDiv(during.Duration(), resolution*maxColumns))
	columns := max(1, ceilDiv(during.Duration(), step))
	return &spectrogram{
		during:  transit.Interval{Start: during.Start, End: during.Start.Add(columns * step)},
		step:    step,
		columns: make([]column, columns),
	}
}

// add adds levels that lasted for some seconds to the column that contains the time at.
func (s *spectrogram) add(at time.Time, levelsDB *[acoustics.Bands]float32, seconds float64) {
	if !s.during.Contains(at) {
		return
	}
	column := &s.columns[at.Sub(s.during.Start)/s.step]
	column.seconds += seconds
	for band, db := range levelsDB {
		if level := acoustics.Level(db); level.Known() {
			column.bands[band].energy += seconds * float64(level.Power())
			column.bands[band].seconds += seconds
		}
	}
}

func (s *spectrogram) addFrames(frames []spectrum.Frame) {
	for i := range frames {
		frame := &frames[i]
		if !frame.Silent() {
			s.add(frame.Centre, &frame.LevelsDB, spectrum.FrameStep.Seconds())
		}
	}
}

// figure draws the spectrogram, with overlays on top. The figure is empty if no band was recorded.
func (s *spectrogram) figure(title string, overlays ...chart.Layer) template.HTML {
	return s.figureOfWidth(fullWidth, title, overlays...)
}

func (s *spectrogram) figureOfWidth(width int, title string, overlays ...chart.Layer) template.HTML {
	heatMap, ok := s.heatMap()
	if !ok {
		return ""
	}
	return chart.Plot{
		Title:  title,
		Width:  width,
		Height: spectrogramHeight,
		X:      timeAxis,
		Y:      frequencyAxis,
		Layers: append([]chart.Layer{heatMap}, overlays...),
	}.SVG()
}

// heatMap returns the mean levels up to the highest band that was recorded, and whether any band was.
func (s *spectrogram) heatMap() (chart.HeatMap, bool) {
	levelsDB := make([][]float64, len(s.columns))
	var knownDB []float64
	var highestBand acoustics.Band
	for i := range s.columns {
		for band, cell := range s.columns[i].bands {
			level := acoustics.Power(cell.energy / cell.seconds).Level()
			levelsDB[i] = append(levelsDB[i], float64(level))
			if level.Known() {
				knownDB = append(knownDB, float64(level))
				highestBand = max(highestBand, acoustics.Band(band))
			}
		}
	}
	if len(knownDB) == 0 {
		return chart.HeatMap{}, false
	}
	for i := range levelsDB {
		levelsDB[i] = levelsDB[i][:highestBand+1]
	}
	// The colour scale starts at the 2nd percentile, so that a few quiet cells do not stretch it.
	const lowestPercentile = 2
	slices.Sort(knownDB)
	lowestHz, _ := acoustics.Band(0).EdgesHz()
	_, highestHz := highestBand.EdgesHz()
	return chart.HeatMap{
		Label:  splLabel,
		Values: levelsDB,
		Min:    knownDB[len(knownDB)*lowestPercentile/100],
		Max:    knownDB[len(knownDB)-1],
		X0:     chart.Seconds(s.during.Start),
		X1:     chart.Seconds(s.during.End),
		Y0:     lowestHz,
		Y1:     highestHz,
	}, true
}
