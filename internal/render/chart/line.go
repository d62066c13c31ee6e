package chart

import (
	"cmp"
	"fmt"
	"strings"
)

const defaultLineWidth = 1.6

// Line joins points. A value that cannot be plotted leaves a gap, and a point between two gaps is drawn as a dot.
type Line struct {
	Name   string
	X, Y   []float64
	Color  Color
	Width  float64 // in pixels; 1.6 by default
	Dashed bool
}

func (l Line) extend(x, y *axisLayout) { includePoints(x, y, l.X, l.Y) }

func (l Line) draw(c *canvas) {
	style := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%v" stroke-linejoin="round" stroke-linecap="round"`,
		l.Color.svgValue(), px(cmp.Or(l.Width, defaultLineWidth)))
	if l.Dashed {
		style += ` stroke-dasharray="5 4"`
	}
	var path []byte
	for _, s := range c.segments(l.X, l.Y) {
		points := c.formatPoints(l.X, l.Y, s)
		path = fmt.Appendf(path, "M%s", strings.Join(points, " "))
		if len(points) == 1 {
			path = append(path, "m-.5 0h1"...) // a stroke one pixel long, whose round caps make a dot
		}
	}
	c.drawClipped(`<path %s d="%s"/>`, style, path)
	c.addToLegend(l.Name, `<path `+style+` d="M-11 0h22"/>`)
}
