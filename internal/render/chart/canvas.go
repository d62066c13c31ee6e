package chart

import (
	"cmp"
	"math"
	"strings"
)

// Lengths in pixels.
const (
	defaultWidth  = 680
	defaultHeight = 340

	// The margins around the plot area.
	topMargin      = 10
	bottomMargin   = 42
	minLeftMargin  = 56
	rightMargin    = 18
	colorBarMargin = 76 // replaces rightMargin in a plot with a heat map

	// The least distances between the labelled ticks of a horizontal and of a vertical axis.
	horizontalTickSpacing = 56
	verticalTickSpacing   = 32
)

// The space that a fitted axis leaves at each end, as a fraction of the extent of the data.
const (
	xDataMargin = 0.02
	yDataMargin = 0.06
)

// canvas is a figure that is being drawn. Its pixel coordinates count from the top left corner.
type canvas struct {
	// body holds the SVG elements that have been drawn.
	body          strings.Builder
	width, height float64
	x, y          axisLayout
	legend        []legendEntry
	hasHeatMap    bool
}

// newCanvas returns an empty canvas whose axes are laid out for a plot.
func newCanvas(plot Plot) *canvas {
	c := &canvas{
		width:  float64(cmp.Or(plot.Width, defaultWidth)),
		height: float64(cmp.Or(plot.Height, defaultHeight)),
		x:      newAxisLayout(plot.X),
		y:      newAxisLayout(plot.Y),
	}
	for _, layer := range plot.Layers {
		layer.extend(&c.x, &c.y)
		switch layer.(type) {
		case HeatMap, *HeatMap:
			c.hasHeatMap = true
		}
	}
	c.x.fit(xDataMargin)
	c.y.fit(yDataMargin)

	// The vertical axis comes first, because its labels determine the left margin.
	c.y.start = c.height - bottomMargin
	c.y.end = topMargin
	c.y.chooseTicks(verticalTickSpacing)
	c.x.start = leftMargin(c.y.ticks)
	c.x.end = c.width - rightMargin
	if c.hasHeatMap {
		c.x.end = c.width - colorBarMargin
	}
	if plot.EqualAspect {
		c.equaliseAspect()
	}
	c.x.chooseTicks(horizontalTickSpacing)
	return c
}

// leftMargin returns the width that the labels of the vertical axis need.
func leftMargin(ticks []tick) float64 {
	const axisLabelRoom = 32
	margin := float64(minLeftMargin)
	for _, t := range ticks {
		margin = max(margin, math.Ceil(textWidth(t.label))+axisLabelRoom)
	}
	return margin
}

// equaliseAspect widens the range of one axis until a unit has the same length on both.
func (c *canvas) equaliseAspect() {
	const extraLeftMargin = 10 // a wider range may have longer labels
	c.x.start += extraLeftMargin
	unitsPerPixel := max(c.x.unitsPerPixel(), c.y.unitsPerPixel())
	c.x.setUnitsPerPixel(unitsPerPixel)
	c.y.setUnitsPerPixel(unitsPerPixel)
	c.y.chooseTicks(horizontalTickSpacing) // the same spacing on both axes makes the grid square
}
