package certify

import (
	"html/template"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/render/chart"
)

func overFrequency(title, label string, height int, layers []chart.Layer) template.HTML {
	return chart.Plot{
		Title: title, Height: height, Layers: layers,
		X: chart.Axis{Label: "Frequency (Hz)", Scale: chart.Log}, Y: chart.Axis{Label: label},
	}.SVG()
}

// series returns the centres of the curve's bands, and a level in each.
func (t *Trial) series(level func(notation.Band) acoustics.Level) (hz, db []float64) {
	for _, b := range t.Bands {
		hz, db = append(hz, b.Band.CentreHz()), append(db, float64(level(b)))
	}
	return hz, db
}

// LimitFigure draws the runs and their mean against the curve.
func (r *report) LimitFigure() template.HTML {
	hz, limits := r.series(func(b notation.Band) acoustics.Level { return b.Limit })
	_, mean := r.series(func(b notation.Band) acoustics.Level { return b.Level })
	var layers []chart.Layer
	if r.Uncertain() {
		_, low := r.series(func(b notation.Band) acoustics.Level { return b.Level - r.Method.Uncertainty(b.Band) })
		_, high := r.series(func(b notation.Band) acoustics.Level { return b.Level + r.Method.Uncertainty(b.Band) })
		layers = append(layers, chart.Range{Name: "Stated uncertainty", X: hz, Low: low, High: high, Opacity: 0.12})
	}
	name := "Single runs"
	for _, run := range r.Runs {
		_, db := r.series(func(b notation.Band) acoustics.Level { return levelOf(run, b.Band).Level })
		layers, name = append(layers, chart.Line{Name: name, X: hz, Y: db, Color: chart.Grey, Width: 0.7}), ""
	}
	layers = append(layers, chart.Line{Name: "Limit", X: hz, Y: limits, Color: chart.Black, Dashed: true}, chart.Line{Name: "Mean of the runs", X: hz, Y: mean, Width: 2.2})
	mark := func(m chart.Markers, applies func(notation.Band) bool) {
		for i, b := range r.Bands {
			if applies(b) {
				m.X, m.Y = append(m.X, hz[i]), append(m.Y, mean[i])
			}
		}
		if m.X != nil {
			layers = append(layers, m)
		}
	}
	mark(chart.Markers{Name: "Over the limit", Color: chart.Vermillion}, func(b notation.Band) bool { return b.Verdict() == notation.Fail })
	mark(chart.Markers{Name: "Upper limit", Shape: chart.UpperLimit}, func(b notation.Band) bool { return b.Status == method.UpperLimit })
	unknown := chart.Markers{Name: "No valid level", Color: chart.Orange, Shape: chart.Cross}
	for i, b := range r.Bands {
		if !b.Level.Known() {
			unknown.X, unknown.Y = append(unknown.X, hz[i]), append(unknown.Y, limits[i])
		}
	}
	if unknown.X != nil {
		layers = append(layers, unknown)
	}
	return overFrequency("The ship's levels against the limit", "dB, "+r.Metric.String(), 340, layers)
}

// ReceivedFigure draws what each hydrophone heard of a run, and its background.
func (r *report) ReceivedFigure(run *method.Measurement) template.HTML {
	var layers []chart.Layer
	for i, reception := range run.Receptions {
		hz, heard := r.series(func(b notation.Band) acoustics.Level { return received(reception, b.Band) })
		_, background := r.series(func(b notation.Band) acoustics.Level { return reception.Background[b.Band] })
		layers = append(layers,
			chart.Line{Name: reception.Hydrophone.ID, X: hz, Y: heard, Color: chart.Palette(i)},
			chart.Line{Name: reception.Hydrophone.ID + " background", X: hz, Y: background, Color: chart.Palette(i), Width: 1, Dashed: true})
	}
	return overFrequency("Received levels and background", "SPL (dB re 1 µPa)", 230, layers)
}

// Figure draws the narrow-band spectrum. It is empty if no audio was at hand.
func (i *instrument) Figure() template.HTML {
	const lowestHz = 9
	line := func(l chart.Line, d *timeline.Density) chart.Line {
		for hz := lowestHz; hz <= narrowbandHz; hz++ {
			l.X, l.Y = append(l.X, float64(hz)), append(l.Y, float64(d.At(hz)))
		}
		return l
	}
	ship := line(chart.Line{Name: "Ship and background", Width: 1}, i.ship)
	if !slices.ContainsFunc(ship.Y, func(db float64) bool { return !math.IsNaN(db) }) {
		return ""
	}
	background := line(chart.Line{Name: "Background", Color: chart.Grey, Width: 1}, i.background)
	return overFrequency("Narrow-band spectrum at "+i.ID, "dB re 1 µPa²/Hz", 240, []chart.Layer{background, ship})
}
