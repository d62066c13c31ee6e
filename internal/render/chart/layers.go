package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

func includePoints(x, y *ruler, xs, ys []float64) {
	for i := range min(len(xs), len(ys)) {
		if x.holds(xs[i]) && y.holds(ys[i]) {
			x.include(xs[i])
			y.include(ys[i])
		}
	}
}

// runs returns the stretches [from, to) in which x and every y can be drawn.
func (c *canvas) runs(xs []float64, ys ...[]float64) (stretches [][2]int) {
	from := 0
	for i := 0; i <= len(xs); i++ {
		if i < len(xs) && c.x.holds(xs[i]) &&
			!slices.ContainsFunc(ys, func(y []float64) bool { return i >= len(y) || !c.y.holds(y[i]) }) {
			continue
		}
		if from < i {
			stretches = append(stretches, [2]int{from, i})
		}
		from = i + 1
	}
	return stretches
}

// points returns the coordinates of a stretch.
func (c *canvas) points(xs, ys []float64, run [2]int) []string {
	points := make([]string, 0, run[1]-run[0])
	for i := run[0]; i < run[1]; i++ {
		points = append(points, point(c.x.pixel(xs[i]), c.y.pixel(ys[i])))
	}
	return slices.Compact(points)
}

func block(style string) string { return `<path ` + style + ` d="M-11-5h22v10h-22z"/>` }

// Line joins points. An unknown value breaks it, and a point left alone is a dot.
type Line struct {
	Name   string
	X, Y   []float64
	Color  Color
	Width  float64 // in pixels; 1.6 by default
	Dashed bool
}

func (l Line) extend(x, y *ruler) { includePoints(x, y, l.X, l.Y) }

func (l Line) draw(c *canvas) {
	style := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%v" stroke-linejoin="round" stroke-linecap="round"`,
		l.Color.paint(), px(cmp.Or(l.Width, 1.6)))
	if l.Dashed {
		style += ` stroke-dasharray="5 4"`
	}
	var path []byte
	for _, run := range c.runs(l.X, l.Y) {
		points := c.points(l.X, l.Y, run)
		path = fmt.Appendf(path, "M%s", strings.Join(points, " "))
		if len(points) == 1 {
			path = append(path, "m-.5 0h1"...)
		}
	}
	c.clipped(`<path %s d="%s"/>`, style, path)
	c.list(l.Name, `<path `+style+` d="M-11 0h22"/>`)
}

// Shape is the form of a marker.
type Shape int

// The shapes.
const (
	Dot Shape = iota
	Cross
	UpperLimit // a hollow triangle pointing down
)

// Markers marks points.
type Markers struct {
	Name    string
	X, Y    []float64
	Color   Color
	Shape   Shape
	Opacity float64  // 1 by default
	Labels  []string // written beside the first points
}

func (m Markers) extend(x, y *ruler) { includePoints(x, y, m.X, m.Y) }

func (m Markers) draw(c *canvas) {
	outline, style := "h0", `stroke-width="5.5" stroke-linecap="round"`
	switch m.Shape {
	case Dot:
	case Cross:
		outline, style = "m-3-3l6 6m0-6l-6 6", `stroke-width="1.5"`
	case UpperLimit:
		outline, style = "m-4-3h8l-4 7z", `stroke-width="1.3" fill="#fff"`
	}
	style += fmt.Sprintf(` stroke="%s" opacity="%.2g"`, m.Color.paint(), cmp.Or(m.Opacity, 1))
	c.printf(`<path %s d="`, style)
	for i := range min(len(m.X), len(m.Y)) {
		if x, y := c.x.pixel(m.X[i]), c.y.pixel(m.Y[i]); c.x.shows(x) && c.y.shows(y) {
			c.printf("M%s%s", point(x, y), outline)
		}
	}
	c.printf(`"/>`)
	for i := range min(len(m.X), len(m.Y), len(m.Labels)) {
		if x, y := c.x.pixel(m.X[i]), c.y.pixel(m.Y[i]); c.x.shows(x) && c.y.shows(y) {
			c.text(x+5, y-5, "start", m.Labels[i])
		}
	}
	c.list(m.Name, `<path `+style+` d="M0 0`+outline+`"/>`)
}

// Range fills the space between two lines. An unknown value breaks it.
type Range struct {
	Name         string
	X, Low, High []float64
	Color        Color
	Opacity      float64 // 0.2 by default
}

func (r Range) extend(x, y *ruler) {
	includePoints(x, y, r.X, r.Low)
	includePoints(x, y, r.X, r.High)
}

func (r Range) draw(c *canvas) {
	var path []byte
	for _, run := range c.runs(r.X, r.Low, r.High) {
		back := c.points(r.X, r.Low, run)
		slices.Reverse(back)
		path = fmt.Appendf(path, "M%sz", strings.Join(append(c.points(r.X, r.High, run), back...), " "))
	}
	style := fmt.Sprintf(`fill="%s" opacity="%.2g"`, r.Color.paint(), cmp.Or(r.Opacity, 0.2))
	c.clipped(`<path %s d="%s"/>`, style, path)
	c.list(r.Name, block(style))
}

// Bars are upright bars of heights Y, centred on X.
type Bars struct {
	Name  string
	X, Y  []float64
	Color Color
	Width float64 // in units of x, or decades if it is logarithmic; 0.8 by default

	base []float64
}

// Stack sets each series on top of those before it. They share their X.
func Stack(series ...Bars) []Layer {
	var layers []Layer
	var top []float64
	for _, b := range series {
		b.base = slices.Clone(top)
		top = append(top, make([]float64, max(0, len(b.Y)-len(top)))...)
		for i, y := range b.Y {
			if finite(y) {
				top[i] += y
			}
		}
		layers = append(layers, b)
	}
	return layers
}

func (b Bars) corners(x *ruler, i int) (left, right, bottom, top float64) {
	if i < len(b.base) {
		bottom = b.base[i]
	}
	middle, half := x.warp(b.X[i]), cmp.Or(b.Width, 0.8)/2
	return x.unwarp(middle - half), x.unwarp(middle + half), bottom, bottom + b.Y[i]
}

func (b Bars) extend(x, y *ruler) {
	for i := range min(len(b.X), len(b.Y)) {
		left, right, bottom, top := b.corners(x, i)
		x.include(left, right)
		y.include(bottom, top)
	}
}

func (b Bars) draw(c *canvas) {
	style := `fill="` + b.Color.paint() + `"`
	c.printf(`<path %s d="`, style)
	for i := range min(len(b.X), len(b.Y)) {
		if left, right, bottom, top := b.corners(&c.x, i); finite(top) {
			c.box(c.x.pixel(left), c.x.pixel(right), c.y.pixel(bottom), c.y.pixel(top))
		}
	}
	c.printf(`"/>`)
	c.list(b.Name, block(style))
}

// box adds to a path what lies in the plot area of a rectangle, and reports whether any does.
func (c *canvas) box(left, right, bottom, top float64) bool {
	left, right, bottom, top = c.x.clamp(left), c.x.clamp(right), c.y.clamp(bottom), c.y.clamp(top)
	visible := math.Abs((right-left)*(top-bottom)) > 0
	if visible {
		c.printf("M%sH%vV%vH%vz", point(left, bottom), px(right), px(top), px(left))
	}
	return visible
}

// Span shades a stretch of x over the whole height. It does not widen the axis.
// With a heat map it is only outlined, since a tint would misstate the values.
type Span struct {
	Label    string // written at its top
	From, To float64
	Color    Color
}

func (Span) extend(_, _ *ruler) {}

func (s Span) draw(c *canvas) {
	left, right := c.x.clamp(c.x.pixel(s.From)), c.x.clamp(c.x.pixel(s.To))
	style := `fill-opacity=".15" stroke-width=".5"`
	if c.heatMap {
		style = `fill-opacity="0" stroke-width="2"`
	}
	c.printf(`<path fill="%[1]s" stroke="%[1]s" %[2]s d="`, cmp.Or(s.Color, Grey).paint(), style)
	visible := c.box(left, right, c.y.from, c.y.to)
	c.printf(`"/>`)
	if visible && s.Label != "" {
		half := textWidth(s.Label) / 2
		c.printf(`<g stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">`)
		c.text(max(c.x.from+half, min(c.x.to-half, (left+right)/2)), c.y.to+15, "middle", s.Label)
		c.printf(`</g>`)
	}
}
