package chart

import (
	"cmp"
	"image/color"
	"math"
)

// Color is a CSS colour. The default is blue, except for a [Span], which is grey.
type Color string

// The colours of Okabe and Ito, which colour-blind readers can tell apart, and a grey.
const (
	Blue       Color = "#0072b2"
	Vermillion Color = "#d55e00"
	Green      Color = "#009e73"
	Orange     Color = "#e69f00"
	Purple     Color = "#cc79a7"
	Sky        Color = "#56b4e9"
	Black      Color = "#000000"
	Yellow     Color = "#f0e442"
	Grey       Color = "#8a8a8a"
)

// Palette returns the colour of series i, counted from 0. The colours repeat after eight.
func Palette(i int) Color {
	colors := [...]Color{Blue, Vermillion, Green, Orange, Purple, Sky, Black, Yellow}
	return colors[i%len(colors)]
}

// svgValue returns the colour as the value of an SVG attribute.
func (c Color) svgValue() string { return escape(string(cmp.Or(c, Blue))) }

// shades is the number of colours in a heat map. More could not be told apart, and would enlarge the image.
const shades = 64

// viridis is the palette of a heat map. Index 0 is transparent, and
// the indices from 1 to shades are the colour map of van der Walt and Smith.
var viridis = newViridis()

// newViridis interpolates linearly between ten evenly spaced colours of the map.
func newViridis() color.Palette {
	anchors := []color.NRGBA{
		{R: 0x44, G: 0x01, B: 0x54},
		{R: 0x48, G: 0x28, B: 0x78},
		{R: 0x3e, G: 0x49, B: 0x89},
		{R: 0x31, G: 0x68, B: 0x8e},
		{R: 0x26, G: 0x82, B: 0x8e},
		{R: 0x1f, G: 0x9e, B: 0x89},
		{R: 0x35, G: 0xb7, B: 0x79},
		{R: 0x6e, G: 0xce, B: 0x58},
		{R: 0xb5, G: 0xde, B: 0x2b},
		{R: 0xfd, G: 0xe7, B: 0x25},
	}
	palette := color.Palette{color.NRGBA{}}
	for i := range shades {
		position := float64(i*(len(anchors)-1)) / (shades - 1)
		below := min(int(position), len(anchors)-2)
		palette = append(palette, blend(anchors[below], anchors[below+1], position-float64(below)))
	}
	return palette
}

// blend returns the opaque colour that lies a fraction of the way from one colour to another.
func blend(from, to color.NRGBA, fraction float64) color.NRGBA {
	channel := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (float64(b)-float64(a))*fraction))
	}
	return color.NRGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: 0xff}
}
