// Package loss sets propagation models side by side, and measures the loss from a towed source.
package loss

import (
	"encoding/csv"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/page"
	"github.com/passby/passby/internal/render/text"
)

// Comparison is the loss of some methods over some paths.
type Comparison struct {
	Site    *method.Site
	Methods []method.Method
	Paths   []Path
	// Last is the highest band.
	Last acoustics.Band
}

// Path is a path with its loss under each method.
type Path struct {
	propagation.Path
	Losses []acoustics.Spectrum
}

// Compare computes the loss to each of a site's hydrophones from each range, up to a band.
func Compare(site *method.Site, methods []method.Method, rangesM []float64, sourceDepthM float64, last acoustics.Band) (*Comparison, error) {
	c := &Comparison{Site: site, Methods: methods, Last: last}
	for _, h := range site.Hydrophones {
		for _, rangeM := range rangesM {
			p := Path{Path: propagation.Path{RangeM: rangeM, SourceDepthM: sourceDepthM, ReceiverDepthM: h.DepthM, Hydrophone: h.ID}}
			for _, m := range methods {
				losses, water := acoustics.UnknownSpectrum(), site.Water
				water.WindMPS = m.Model.WindMPS
				for b := range last + 1 {
					if l, err := m.Loss(water, p.Path, b); err == nil {
						losses[b] = l
					} else if !errors.Is(err, propagation.ErrNoLoss) {
						return nil, err
					}
				}
				p.Losses = append(p.Losses, losses)
			}
			c.Paths = append(c.Paths, p)
		}
	}
	return c, nil
}

// Caption says which path p is.
func (p Path) Caption() string {
	return fmt.Sprintf("Hydrophone %s at %v m depth, %v m from a source at %v m depth", text.Plain(p.Hydrophone), p.ReceiverDepthM, p.RangeM, p.SourceDepthM)
}

// WriteText writes a table for each path.
func (c *Comparison) WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, p := range c.Paths {
		fmt.Fprintf(table, "%s. Loss in dB re 1 m, with absorption:\nBAND\t", p.Caption())
		for _, m := range c.Methods {
			fmt.Fprintf(table, "%s\t", text.Plain(m.Name))
		}
		for b := range c.Last + 1 {
			fmt.Fprintf(table, "\n%v\t", b)
			for _, losses := range p.Losses {
				fmt.Fprintf(table, "%s\t", text.Number(losses[b], 2))
			}
		}
		fmt.Fprint(table, "\n\n")
	}
	return table.Flush()
}

// columns are those of a table of loss.
var columns = []string{"hydrophone", "range_m", "band_hz", "loss_db", "source_depth_m"}

func row(p propagation.Path, b acoustics.Band, loss acoustics.Level, more ...string) []string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return append([]string{text.Cell(p.Hydrophone), text.Number(p.RangeM, 1), number(b.NominalHz()), text.Number(loss, 3), number(p.SourceDepthM)}, more...)
}

// WriteCSV writes the losses that are known. Those of one method make a table of loss.
func (c *Comparison) WriteCSV(w io.Writer) error {
	rows := [][]string{append(columns[:len(columns):len(columns)], "model")}
	for _, p := range c.Paths {
		for i, losses := range p.Losses {
			for b, l := range losses {
				if l.Known() {
					rows = append(rows, row(p.Path, acoustics.Band(b), l, text.Cell(c.Methods[i].Name)))
				}
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Figure plots the losses of one path.
func (c *Comparison) Figure(p Path) template.HTML {
	plot := chart.Plot{Title: p.Caption(), X: chart.Axis{Label: "Frequency (Hz)", Scale: chart.Log}, Y: chart.Axis{Label: "Propagation loss (dB re 1 m)"}}
	for i, losses := range p.Losses {
		line := chart.Line{Name: c.Methods[i].Name, Color: chart.Palette(i), Dashed: i%2 == 1}
		for b := range c.Last + 1 {
			line.X, line.Y = append(line.X, b.CentreHz()), append(line.Y, float64(losses[b]))
		}
		plot.Layers = append(plot.Layers, line)
	}
	return plot.SVG()
}

// WriteHTML writes a page with a plot of each path.
func (c *Comparison) WriteHTML(w io.Writer) error {
	return page.New(`{{define "title"}}Propagation loss at {{plain .Site.Name}}{{end}}{{define "body"}}
<h1>{{template "title" .}}</h1>
<p>{{number .Site.Water.DepthM 1}} m of water at {{number .Site.Water.SoundSpeedMPS 0}} m/s, over {{.Site.Water.Seabed.Name}}.
Each value is the loss of a decidecade band's mean power, with absorption.</p>
{{range .Paths}}<figure>{{$.Figure .}}<figcaption>{{.Caption}}.</figcaption></figure>{{end}}{{end}}`, nil).Write(w, c)
}
