// Package chart draws figures as SVG elements for HTML pages.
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
// A value that is not finite, or not positive on a logarithmic axis, is left
// out. If the slices of a layer differ in length, the extra values are ignored.
package chart

import "html/template"

// Plot is a figure with one pair of axes.
type Plot struct {
	Title         string // for screen readers; it is not drawn
	X, Y          Axis
	Width, Height int     // in CSS pixels, without the legend; 680 by 340 by default
	EqualAspect   bool    // widens one of two linear axes until a unit is as long on both
	Layers        []Layer // from back to front
}

// Layer is a [Line], [Markers], [Range], [Bars], [Span], [Box] or [HeatMap].
// A layer that has a Name appears in the legend.
type Layer interface {
	// extend widens the axes to include the layer's data.
	extend(x, y *axisLayout)
	draw(c *canvas)
}

// SVG returns the figure as an element of an HTML page.
func (p Plot) SVG() template.HTML {
	c := newCanvas(p)
	c.drawGrid()
	for _, layer := range p.Layers {
		layer.draw(c)
	}
	c.drawFrame()
	c.drawLegend()
	return template.HTML(c.document(p.Title)) // every string in it has been escaped
}
