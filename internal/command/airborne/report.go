package airborne

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"

	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/page"
)

//go:embed report.html
var source string

// Details are what a report states besides the result. Those left empty are lines to fill in by hand.
type Details struct {
	Assessor, Date, Institution, Site, Weather string
	Meter, Calibrator                          string
	Craft, CIN, Engine, Drive                  string
}

// WriteReport writes the test report of clause 6 as HTML.
func (t *Test) WriteReport(w io.Writer, d Details) error {
	return page.New(source, template.FuncMap{"ordinal": func(i int) int { return i + 1 }}).Write(w, struct {
		*Test
		Details Details
		Spectra []template.HTML
	}{t, d, t.spectra()})
}

// spectra draws each recorded position, all to one scale.
func (t *Test) spectra() (figures []template.HTML) {
	const lowestHz, rangeDB = 10, 80
	var peakDB float64
	var lines []chart.Line
	for _, p := range t.Positions {
		line := chart.Line{Width: 1}
		for hz := lowestHz; hz < len(p.Density); hz++ {
			line.X, line.Y = append(line.X, float64(hz)), append(line.Y, float64(p.Density[hz]))
			if p.Density[hz].Known() {
				peakDB = max(peakDB, float64(p.Density[hz]))
			}
		}
		if line.X != nil {
			lines = append(lines, line)
		}
	}
	topDB := 10 * math.Ceil((peakDB+2)/10)
	for i, line := range lines {
		figures = append(figures, chart.Plot{
			Title: fmt.Sprintf("Spectrum at position %d", i+1),
			X:     chart.Axis{Label: "Frequency (Hz)", Max: line.X[len(line.X)-1]},
			Y:     chart.Axis{Label: "Level (dB re 400 µPa²/Hz)", Min: topDB - rangeDB, Max: topDB},
			Width: 370, Height: 200,
			Layers: []chart.Layer{line},
		}.SVG())
	}
	return figures
}
