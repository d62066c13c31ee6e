package chart

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/passby/passby/internal/render/text"
)

// Lengths in pixels.
const (
	characterWidth = 6.6 // a generous mean
	rowHeight      = 18
	swatchWidth    = 22
	colorBarRoom   = 76
)

const ink = "#222"

// canvas is a figure being drawn.
type canvas struct {
	strings.Builder
	width, height float64
	x, y          ruler
	legend        []entry
	heatMap       bool
}

// entry is a name in the legend. Its swatch is SVG around the origin.
type entry struct{ name, swatch string }

func newCanvas(p Plot) *canvas {
	c := &canvas{
		width: float64(cmp.Or(p.Width, 680)), height: float64(cmp.Or(p.Height, 340)),
		x: newRuler(p.X), y: newRuler(p.Y),
	}
	c.x.to = c.width - 18
	for _, layer := range p.Layers {
		layer.extend(&c.x, &c.y)
		switch layer.(type) {
		case HeatMap, *HeatMap:
			c.heatMap, c.x.to = true, c.width-colorBarRoom
		}
	}
	c.x.fit(0.02)
	c.y.fit(0.06)
	c.y.from, c.y.to = c.height-42, 10
	c.y.mark(32)
	c.x.from = 56
	for _, t := range c.y.ticks {
		c.x.from = max(c.x.from, math.Ceil(textWidth(t.label))+32)
	}
	if p.EqualAspect {
		c.x.from += 10 // the labels may grow with the axis
		resolution := max(c.x.unitsPerPixel(), c.y.unitsPerPixel())
		c.x.widen(resolution)
		c.y.widen(resolution)
		c.y.mark(56)
	}
	c.x.mark(56)
	return c
}

// nonXML replaces the two characters that are not controls, yet illegal in XML.
var nonXML = strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd")

func escape(s string) string { return html.EscapeString(nonXML.Replace(text.Plain(s))) }

func textWidth(s string) float64 { return characterWidth * float64(utf8.RuneCountInString(s)) }

// px is a coordinate, which prints to a tenth of a pixel.
type px float64

func (p px) String() string { return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64) }

func point(x, y float64) string { return px(x).String() + " " + px(y).String() }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

func (c *canvas) text(x, y float64, anchor, s string) {
	c.printf(`<text x="%v" y="%v" text-anchor="%s">%s</text>`, px(x), px(y), anchor, escape(s))
}

// upright writes a label beside the plot area, reading upwards.
func (c *canvas) upright(x float64, s string) {
	c.printf(`<text transform="translate(%s) rotate(-90)" text-anchor="middle">%s</text>`,
		point(x, (c.y.from+c.y.to)/2), escape(s))
}

// clipped draws an element, cut off at the edges of the plot area.
func (c *canvas) clipped(format string, args ...any) {
	c.printf(`<svg x="%[1]v" y="%[2]v" width="%[3]v" height="%[4]v" viewBox="%[1]v %[2]v %[3]v %[4]v">`,
		px(c.x.from), px(c.y.to), px(c.x.pixels()), px(c.y.pixels()))
	c.printf(format+"</svg>", args...)
}

// list adds a name to the legend, once.
func (c *canvas) list(name, swatch string) {
	if e := (entry{name, swatch}); name != "" && !slices.Contains(c.legend, e) {
		c.legend = append(c.legend, e)
	}
}

func (c *canvas) grid() {
	c.printf(`<path stroke="#e6e6e6" d="`)
	for _, t := range c.x.ticks {
		if t.label != "" {
			c.printf("M%sV%v", point(c.x.pixel(t.value), c.y.from), px(c.y.to))
		}
	}
	for _, t := range c.y.ticks {
		if t.label != "" {
			c.printf("M%sH%v", point(c.x.from, c.y.pixel(t.value)), px(c.x.to))
		}
	}
	c.printf(`"/>`)
}

// frame draws the box, the ticks and the labels of the axes.
func (c *canvas) frame() {
	path := fmt.Appendf(nil, "M%sH%vV%vH%vz", point(c.x.from, c.y.from), px(c.x.to), px(c.y.to), px(c.x.from))
	for _, t := range c.x.ticks {
		x, length := c.x.pixel(t.value), 2.5
		if t.label != "" {
			length = 5
			half := textWidth(t.label) / 2
			c.text(min(x, c.width-half), c.y.from+18, "middle", t.label)
		}
		path = fmt.Appendf(path, "M%sv%v", point(x, c.y.from), length)
	}
	for _, t := range c.y.ticks {
		y, length := c.y.pixel(t.value), 2.5
		if t.label != "" {
			length = 5
			c.text(c.x.from-8, y+4, "end", t.label)
		}
		path = fmt.Appendf(path, "M%sh-%v", point(c.x.from, y), length)
	}
	c.printf(`<path fill="none" stroke="%s" stroke-width=".8" d="%s"/>`, ink, path)
	c.text((c.x.from+c.x.to)/2, c.height-6, "middle", c.x.Label)
	c.upright(14, c.y.Label)
}

// drawLegend sets the legend in rows below the plot, which grows to hold it.
func (c *canvas) drawLegend() {
	x := math.Inf(1)
	for _, e := range c.legend {
		width := swatchWidth + 6 + textWidth(e.name)
		if x+width > c.width {
			x = c.x.from
			c.height += rowHeight
		}
		c.printf(`<g transform="translate(%s)">%s</g>`, point(x+swatchWidth/2, c.height-8), e.swatch)
		c.text(x+swatchWidth+6, c.height-4, "start", e.name)
		x += width + 16
	}
}

func (c *canvas) document(title string) string {
	c.drawLegend()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" `+
		`width="%[1]v" height="%[2]v" viewBox="0 0 %[1]v %[2]v" fill="%[3]s" font-size="12" `+
		`font-family="system-ui,Helvetica,Arial,sans-serif"><title>%[4]s</title>`+
		`<rect width="%[1]v" height="%[2]v" fill="#fff"/>%[5]s</svg>`,
		c.width, c.height, ink, escape(title), c.String())
}
