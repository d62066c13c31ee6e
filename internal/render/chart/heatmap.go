package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
)

// HeatMap colours a grid of cells by their values, and adds a colour bar. All cells
// are drawn the same size, so on a logarithmic axis each covers the same ratio.
type HeatMap struct {
	// Label names the quantity of the colour bar, with its unit and reference value.
	Label string
	// Values is indexed by column and then by row, from X0 and Y0. A value that is not finite is left blank.
	Values [][]float64
	// X0, X1, Y0 and Y1 are the outer edges of the grid.
	X0, X1, Y0, Y1 float64
	// Min and Max are the ends of the colour bar. If they are equal, the bar is fitted to Values.
	Min, Max float64
}

func (h HeatMap) extend(x, y *axisLayout) {
	x.include(h.X0, h.X1)
	y.include(h.Y0, h.Y1)
	x.noMargin = true
	y.noMargin = true
}

func (h HeatMap) draw(c *canvas) {
	x := c.x.pixel(h.X0)
	y := c.y.pixel(h.Y0)
	width := c.x.pixel(h.X1) - x
	height := c.y.pixel(h.Y1) - y
	if h.rows() == 0 || !isFinite(width*height) {
		return
	}
	colorAxis := newAxisLayout(Axis{Label: h.Label, Min: h.Min, Max: h.Max})
	for _, column := range h.Values {
		colorAxis.include(column...)
	}
	colorAxis.fit(0)
	cells := h.image(colorAxis.Min, colorAxis.Max)
	c.drawClipped("%s", imageElement(cells, x, y, width, height))
	c.drawColorBar(colorAxis)
}

// rows returns the length of the longest column.
func (h HeatMap) rows() int {
	rows := 0
	for _, column := range h.Values {
		rows = max(rows, len(column))
	}
	return rows
}

// image returns an image with one pixel for each cell, whose shades cover the values from low to high.
func (h HeatMap) image(low, high float64) *image.Paletted {
	cells := image.NewPaletted(image.Rect(0, 0, len(h.Values), h.rows()), viridis)
	for i, column := range h.Values {
		for j, value := range column {
			if isFinite(value) {
				shade := shades * (value - low) / (high - low)
				shade = max(0, min(shades-1, shade))
				cells.SetColorIndex(i, j, 1+uint8(shade))
			}
		}
	}
	return cells
}

// drawColorBar draws the scale of a heat map to the right of the plot area.
func (c *canvas) drawColorBar(axis axisLayout) {
	// Lengths in pixels.
	const (
		gap             = 10 // between the plot area and the bar
		width           = 12
		tickLabelOffset = 5 // right of the bar
		labelInset      = 6 // from the right of the figure
	)
	axis.start = c.y.start
	axis.end = c.y.end
	axis.chooseTicks(verticalTickSpacing)
	bar := image.NewPaletted(image.Rect(0, 0, 1, shades), viridis)
	for shade := range uint8(shades) {
		bar.Pix[shade] = 1 + shade
	}
	left := c.x.end + gap
	right := left + width
	c.printf("%s", imageElement(bar, left, axis.start, width, axis.end-axis.start))
	for _, t := range axis.ticks {
		y := axis.pixel(t.value)
		c.printf(`<path stroke="%s" stroke-width=".8" d="M%sh3"/>`, foreground, point(right, y))
		c.drawText(right+tickLabelOffset, y+baselineOffset, "start", t.label)
	}
	c.drawVerticalText(c.width-labelInset, axis.Label)
}

// imageElement returns an SVG element that stretches an image to a width and a height, with its first pixel at x, y.
// A negative width or height mirrors the image.
func imageElement(picture *image.Paletted, x, y, width, height float64) string {
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // fails only for an empty image
	return fmt.Sprintf(`<image width="1" height="1" preserveAspectRatio="none" image-rendering="pixelated" `+
		`transform="translate(%s) scale(%s)" href="data:image/png;base64,%s"/>`,
		point(x, y), point(width, height), base64.StdEncoding.EncodeToString(encoded.Bytes()))
}
