package chart

import (
	"cmp"
	"slices"
)

const defaultBarWidth = 0.8

// Bars draws vertical bars of heights Y, centred on X.
type Bars struct {
	Name  string
	X, Y  []float64
	Color Color
	Width float64 // in units of x, or in decades if x is logarithmic; 0.8 by default

	// bottoms holds the value at which each bar of a stack begins. A bar without one begins at 0.
	bottoms []float64
}

// Stack places each series on top of those before it. All the series must have the same X.
func Stack(series ...Bars) []Layer {
	var layers []Layer
	var totals []float64
	for _, bars := range series {
		bars.bottoms = slices.Clone(totals)
		layers = append(layers, bars)
		for i, height := range bars.Y {
			if i == len(totals) {
				totals = append(totals, 0)
			}
			if isFinite(height) {
				totals[i] += height
			}
		}
	}
	return layers
}

// edges returns the edges of bar i, in the units of the axes.
func (b Bars) edges(x *axisLayout, i int) (left, right, bottom, top float64) {
	middle := x.toLinear(b.X[i])
	halfWidth := cmp.Or(b.Width, defaultBarWidth) / 2
	left = x.fromLinear(middle - halfWidth)
	right = x.fromLinear(middle + halfWidth)
	if i < len(b.bottoms) {
		bottom = b.bottoms[i]
	}
	top = bottom + b.Y[i]
	return left, right, bottom, top
}

func (b Bars) extend(x, y *axisLayout) {
	for i := range min(len(b.X), len(b.Y)) {
		left, right, bottom, top := b.edges(x, i)
		x.include(left, right)
		y.include(bottom, top)
	}
}

func (b Bars) draw(c *canvas) {
	var path []byte
	for i := range min(len(b.X), len(b.Y)) {
		left, right, bottom, top := b.edges(&c.x, i)
		if isFinite(top) {
			bar := c.clippedRectangle(c.x.pixel(left), c.x.pixel(right), c.y.pixel(bottom), c.y.pixel(top))
			path = append(path, bar...)
		}
	}
	style := `fill="` + b.Color.svgValue() + `"`
	c.printf(`<path %s d="%s"/>`, style, path)
	c.addToLegend(b.Name, filledSwatch(style))
}
