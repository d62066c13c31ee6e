package chart

import "fmt"

// drawGrid draws a light line across the plot area at each labelled tick.
func (c *canvas) drawGrid() {
	c.printf(`<path stroke="#e6e6e6" d="`)
	for _, t := range c.x.ticks {
		if t.isMajor() {
			c.printf("M%sV%v", point(c.x.pixel(t.value), c.y.start), px(c.y.end))
		}
	}
	for _, t := range c.y.ticks {
		if t.isMajor() {
			c.printf("M%sH%v", point(c.x.start, c.y.pixel(t.value)), px(c.x.end))
		}
	}
	c.printf(`"/>`)
}

// drawFrame draws the border of the plot area, the ticks and the labels of the axes.
func (c *canvas) drawFrame() {
	// Distances in pixels.
	const (
		xTickLabelOffset = 18 // below the plot area
		yTickLabelOffset = 8  // left of the plot area
		xLabelInset      = 6  // from the bottom of the figure
		yLabelInset      = 14 // from the left of the figure
	)
	path := []byte(rectangle(c.x.start, c.x.end, c.y.start, c.y.end))
	for _, t := range c.x.ticks {
		x := c.x.pixel(t.value)
		path = fmt.Appendf(path, "M%sv%v", point(x, c.y.start), t.length())
		if t.isMajor() {
			maxX := c.width - textWidth(t.label)/2 // keeps the last label inside the figure
			c.drawText(min(x, maxX), c.y.start+xTickLabelOffset, "middle", t.label)
		}
	}
	for _, t := range c.y.ticks {
		y := c.y.pixel(t.value)
		path = fmt.Appendf(path, "M%sh-%v", point(c.x.start, y), t.length())
		if t.isMajor() {
			c.drawText(c.x.start-yTickLabelOffset, y+baselineOffset, "end", t.label)
		}
	}
	c.printf(`<path fill="none" stroke="%s" stroke-width=".8" d="%s"/>`, foreground, path)
	c.drawText((c.x.start+c.x.end)/2, c.height-xLabelInset, "middle", c.x.Label)
	c.drawVerticalText(yLabelInset, c.y.Label)
}
