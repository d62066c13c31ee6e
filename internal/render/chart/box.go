package chart

import "fmt"

// Box outlines and lightly shades a rectangle. It does not widen the axes.
type Box struct {
	Name           string
	X0, X1, Y0, Y1 float64
	Color          Color
}

func (Box) extend(_, _ *axisLayout) {}

func (b Box) draw(c *canvas) {
	path := c.clippedRectangle(c.x.pixel(b.X0), c.x.pixel(b.X1), c.y.pixel(b.Y0), c.y.pixel(b.Y1))
	if path == "" {
		return
	}
	style := fmt.Sprintf(`fill="%[1]s" fill-opacity=".15" stroke="%[1]s" stroke-width="1.2"`, b.Color.svgValue())
	c.printf(`<path %s d="%s"/>`, style, path)
	c.addToLegend(b.Name, filledSwatch(style))
}
