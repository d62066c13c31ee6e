// Package chart draws figures as SVG, to stand in a page or in a file of their own.
//
//	chart.Plot{
//		Title:  "Source level of NORDIC STAR",
//		X:      chart.Axis{Label: "Frequency (Hz)", Scale: chart.Log},
//		Y:      chart.Axis{Label: "Source level (dB re 1 µPa m)"},
//		Layers: []chart.Layer{chart.Line{Name: "Measured", X: bandsHz, Y: levelsDB}},
//	}.SVG()
//
// It writes the SVG itself. A plotting library would bring embedded fonts and
// PDF and TeX back ends, whereas a report of thousands of pages needs figures
// of a few kilobytes whose text stays text. A figure has no ids, scripts or
// style sheets, so a page may hold any number, and every string is escaped.
//
// What is not a finite number, or not positive on a logarithmic axis, is left
// out. The slices of a layer are read as far as the shortest goes.
package chart

import (
	"cmp"
	"html/template"
	"io"
)

// Plot is a figure with one pair of axes.
type Plot struct {
	Title         string // for screen readers; it is not drawn
	X, Y          Axis
	Width, Height int     // in CSS pixels, without the legend; 680 by 340 by default
	EqualAspect   bool    // widens one of two linear axes until a unit is as long on both
	Layers        []Layer // from back to front
}

// Layer is a [Line], [Markers], [Range], [Bars], [Span] or [HeatMap]. Those
// with a Name are in the legend.
type Layer interface {
	// extend widens the axes to hold the layer.
	extend(x, y *ruler)
	draw(c *canvas)
}

// Color is a CSS colour. A layer without one is blue; a span is grey.
type Color string

// The colours of Okabe and Ito, which colour-blind readers can tell apart, and a grey.
const (
	Blue       Color = "#0072b2"
	Vermillion Color = "#d55e00"
	Green      Color = "#009e73"
	Orange     Color = "#e69f00"
	Purple     Color = "#cc79a7"
	Sky        Color = "#56b4e9"
	Black      Color = "#000000"
	Yellow     Color = "#f0e442"
	Grey       Color = "#8a8a8a"
)

// Palette returns the colour of series i, counted from 0. They recur after eight.
func Palette(i int) Color {
	colors := [...]Color{Blue, Vermillion, Green, Orange, Purple, Sky, Black, Yellow}
	return colors[i%len(colors)]
}

func (c Color) paint() string { return escape(string(cmp.Or(c, Blue))) }

// SVG returns the figure as an element of an HTML page.
func (p Plot) SVG() template.HTML {
	return template.HTML(p.render()) // every string went through escape
}

// WriteFile writes the figure as an SVG document.
func (p Plot) WriteFile(w io.Writer) error {
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+p.render()+"\n")
	return err
}

func (p Plot) render() string {
	c := newCanvas(p)
	c.grid()
	for _, layer := range p.Layers {
		layer.draw(c)
	}
	c.frame()
	return c.document(p.Title)
}
