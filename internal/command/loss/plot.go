package loss

import (
	_ "embed"
	"html/template"
	"io"

	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/page"
)

//go:embed plot.html
var plotTemplate string

// WriteHTML writes a page with a plot for each path.
func (c *Comparison) WriteHTML(w io.Writer) error {
	return page.New(plotTemplate, nil).Write(w, c)
}

// Figure plots the loss over one path against frequency, with a line for each method.
func (c *Comparison) Figure(path Path) template.HTML {
	plot := chart.Plot{
		Title: path.Caption(),
		X:     chart.Axis{Label: "Frequency (Hz)", Scale: chart.Log},
		Y:     chart.Axis{Label: "Propagation loss (dB re 1 m)"},
	}
	for i, losses := range path.Losses {
		line := chart.Line{Name: c.Methods[i].Name, Color: chart.Palette(i), Dashed: i%2 == 1}
		for band := range c.HighestBand + 1 {
			line.X = append(line.X, band.CentreHz())
			line.Y = append(line.Y, float64(losses[band]))
		}
		plot.Layers = append(plot.Layers, line)
	}
	return plot.SVG()
}
