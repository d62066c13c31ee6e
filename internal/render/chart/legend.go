package chart

import (
	"math"
	"slices"
)

// legendEntry is the name of a layer with a sample of how the layer is drawn.
type legendEntry struct {
	name string
	// swatch is an SVG element that is centred on the origin.
	swatch string
}

// addToLegend adds an entry, unless it has no name or is in the legend already.
func (c *canvas) addToLegend(name, swatch string) {
	entry := legendEntry{name: name, swatch: swatch}
	if name != "" && !slices.Contains(c.legend, entry) {
		c.legend = append(c.legend, entry)
	}
}

// filledSwatch returns the swatch of a layer that fills an area.
func filledSwatch(style string) string { return `<path ` + style + ` d="M-11-5h22v10h-22z"/>` }

// drawLegend draws the legend in rows below the plot, and makes the figure taller by their height.
func (c *canvas) drawLegend() {
	// Lengths in pixels.
	const (
		rowHeight    = 18
		swatchWidth  = 22
		nameGap      = 6  // between a swatch and its name
		entryGap     = 16 // between a name and the next swatch
		centreOffset = 8  // from the bottom of a row to the middle of its entries
	)
	x := math.Inf(1) // so that the first entry begins a row
	for _, entry := range c.legend {
		width := swatchWidth + nameGap + textWidth(entry.name)
		if x+width > c.width {
			x = c.x.start
			c.height += rowHeight
		}
		y := c.height - centreOffset
		c.printf(`<g transform="translate(%s)">%s</g>`, point(x+swatchWidth/2, y), entry.swatch)
		c.drawText(x+swatchWidth+nameGap, y+baselineOffset, "start", entry.name)
		x += width + entryGap
	}
}
