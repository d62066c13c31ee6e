package chart

import "cmp"

// Span shades an interval of x over the whole height of the plot. It does not widen the axis.
// In a plot with a heat map it is only outlined, because shading would change the colours of the values.
type Span struct {
	Label    string // written at the top
	From, To float64
	Color    Color
}

func (Span) extend(_, _ *axisLayout) {}

func (s Span) draw(c *canvas) {
	left := c.x.clamp(c.x.pixel(s.From))
	right := c.x.clamp(c.x.pixel(s.To))
	path := c.clippedRectangle(left, right, c.y.start, c.y.end)
	style := `fill-opacity=".15" stroke-width=".5"`
	if c.hasHeatMap {
		style = `fill-opacity="0" stroke-width="2"`
	}
	c.printf(`<path fill="%[1]s" stroke="%[1]s" %[2]s d="%[3]s"/>`, cmp.Or(s.Color, Grey).svgValue(), style, path)
	if path != "" && s.Label != "" {
		s.drawLabel(c, (left+right)/2)
	}
}

// drawLabel centres the label as close to x as the plot area allows. A white outline keeps it legible on any layer.
func (s Span) drawLabel(c *canvas, x float64) {
	const topOffset = 15 // pixels from the top of the plot area to the baseline
	halfWidth := textWidth(s.Label) / 2
	x = max(c.x.start+halfWidth, min(c.x.end-halfWidth, x))
	c.printf(`<g stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">`)
	c.drawText(x, c.y.end+topOffset, "middle", s.Label)
	c.printf(`</g>`)
}
