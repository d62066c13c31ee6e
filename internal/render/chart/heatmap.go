package chart

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"math"
)

// HeatMap colours a grid of cells by their values, and adds a colour bar.
// The cells are equally large as drawn: on a logarithmic axis, of equal ratio.
type HeatMap struct {
	Label          string      // of the colour bar, with unit and reference value
	Values         [][]float64 // [column][row], from X0 and Y0; an unknown one is left blank
	X0, X1, Y0, Y1 float64     // the outer edges of the grid
	Min, Max       float64     // the ends of the colour bar; if equal, those of Values
}

// shades is the number of colours. More would not be seen, and would enlarge the image.
const shades = 64

// viridis is the colour map of van der Walt and Smith, after a blank at index 0.
var viridis = func() color.Palette {
	anchors := [...]uint32{0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725}
	palette := color.Palette{color.NRGBA{}}
	for i := range shades {
		at := float64(i*(len(anchors)-1)) / (shades - 1)
		below := min(int(at), len(anchors)-2)
		mix := func(shift int) uint8 {
			a, b := float64(anchors[below]>>shift&0xff), float64(anchors[below+1]>>shift&0xff)
			return uint8(math.Round(a + (b-a)*(at-float64(below))))
		}
		palette = append(palette, color.NRGBA{R: mix(16), G: mix(8), B: mix(0), A: 0xff})
	}
	return palette
}()

func (h HeatMap) extend(x, y *ruler) {
	x.include(h.X0, h.X1)
	y.include(h.Y0, h.Y1)
	x.flush, y.flush = true, true
}

func (h HeatMap) draw(c *canvas) {
	bar := newRuler(Axis{Label: h.Label, Min: h.Min, Max: h.Max})
	bar.from, bar.to = c.y.from, c.y.to
	rows := 0
	for _, column := range h.Values {
		bar.include(column...)
		rows = max(rows, len(column))
	}
	bar.fit(0)
	x, y := c.x.pixel(h.X0), c.y.pixel(h.Y0)
	width, height := c.x.pixel(h.X1)-x, c.y.pixel(h.Y1)-y
	if rows == 0 || !finite(width*height) {
		return
	}
	cells := image.NewPaletted(image.Rect(0, 0, len(h.Values), rows), viridis)
	for i, column := range h.Values {
		for j, v := range column {
			if finite(v) {
				cells.SetColorIndex(i, j, 1+uint8(max(0, min(shades-1, shades*(v-bar.Min)/(bar.Max-bar.Min)))))
			}
		}
	}
	c.clipped("%s", stretched(cells, x, y, width, height))
	c.colorBar(&bar)
}

func (c *canvas) colorBar(bar *ruler) {
	const gap, width = 10, 12
	strip := image.NewPaletted(image.Rect(0, 0, 1, shades), viridis)
	for i := range uint8(shades) {
		strip.Pix[i] = 1 + i
	}
	c.printf("%s", stretched(strip, c.x.to+gap, bar.from, width, bar.to-bar.from))
	bar.mark(32)
	for _, t := range bar.ticks {
		x, y := c.x.to+gap+width, bar.pixel(t.value)
		c.printf(`<path stroke="%s" stroke-width=".8" d="M%sh3"/>`, ink, point(x, y))
		c.text(x+5, y+4, "start", t.label)
	}
	c.upright(c.width-6, bar.Label)
}

// stretched returns an image element whose first pixel is at x, y. A negative extent mirrors it.
func stretched(m *image.Paletted, x, y, width, height float64) string {
	var b bytes.Buffer
	_ = png.Encode(&b, m) // fails only for an empty image
	return `<image width="1" height="1" preserveAspectRatio="none" image-rendering="pixelated" transform="translate(` +
		point(x, y) + `) scale(` + point(width, height) + `)" href="data:image/png;base64,` +
		base64.StdEncoding.EncodeToString(b.Bytes()) + `"/>`
}
