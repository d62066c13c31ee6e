package chart

import (
	"cmp"
	"fmt"
)

// Shape is the shape of a marker.
type Shape int

// The shapes of a marker.
const (
	Dot Shape = iota
	Cross
	UpperLimit // a hollow triangle that points down
)

// svg returns the path data that draw the shape around the current point, and the attributes of that path.
func (s Shape) svg() (outline, style string) {
	switch s {
	case Cross:
		return "m-3-3l6 6m0-6l-6 6", `stroke-width="1.5"`
	case UpperLimit:
		return "m-4-3h8l-4 7z", `stroke-width="1.3" fill="#fff"`
	default: // a dot is a stroke of no length with round caps
		return "h0", `stroke-width="5.5" stroke-linecap="round"`
	}
}

// Markers draws a shape at each point.
type Markers struct {
	Name    string
	X, Y    []float64
	Color   Color
	Shape   Shape
	Opacity float64  // 1 by default
	Labels  []string // Labels[i] is written beside point i; there may be fewer labels than points
}

func (m Markers) extend(x, y *axisLayout) { includePoints(x, y, m.X, m.Y) }

func (m Markers) draw(c *canvas) {
	const labelOffset = 5 // pixels to the right and up
	outline, style := m.Shape.svg()
	style += fmt.Sprintf(` stroke="%s" opacity="%.2g"`, m.Color.svgValue(), cmp.Or(m.Opacity, 1))
	count := min(len(m.X), len(m.Y))
	c.printf(`<path %s d="`, style)
	for i := range count {
		if x, y, visible := m.position(c, i); visible {
			c.printf("M%s%s", point(x, y), outline)
		}
	}
	c.printf(`"/>`)
	for i := range min(count, len(m.Labels)) {
		if x, y, visible := m.position(c, i); visible {
			c.drawText(x+labelOffset, y-labelOffset, "start", m.Labels[i])
		}
	}
	c.addToLegend(m.Name, `<path `+style+` d="M0 0`+outline+`"/>`)
}

// position returns the pixel coordinates of point i, and whether they lie in the plot area.
func (m Markers) position(c *canvas, i int) (x, y float64, visible bool) {
	x = c.x.pixel(m.X[i])
	y = c.y.pixel(m.Y[i])
	return x, y, c.x.contains(x) && c.y.contains(y)
}
