package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const defaultRangeOpacity = 0.2

// Range fills the space between two lines. A value that cannot be plotted leaves a gap.
type Range struct {
	Name         string
	X, Low, High []float64
	Color        Color
	Opacity      float64 // 0.2 by default
}

func (r Range) extend(x, y *axisLayout) {
	includePoints(x, y, r.X, r.Low)
	includePoints(x, y, r.X, r.High)
}

func (r Range) draw(c *canvas) {
	var path []byte
	for _, s := range c.segments(r.X, r.Low, r.High) {
		// The outline runs forwards along the upper line, and back along the lower one.
		upper := c.formatPoints(r.X, r.High, s)
		lower := c.formatPoints(r.X, r.Low, s)
		slices.Reverse(lower)
		path = fmt.Appendf(path, "M%s %sz", strings.Join(upper, " "), strings.Join(lower, " "))
	}
	style := fmt.Sprintf(`fill="%s" opacity="%.2g"`, r.Color.svgValue(), cmp.Or(r.Opacity, defaultRangeOpacity))
	c.drawClipped(`<path %s d="%s"/>`, style, path)
	c.addToLegend(r.Name, filledSwatch(style))
}
