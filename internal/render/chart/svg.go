package chart

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/passby/passby/internal/render/text"
)

const (
	// foreground is the colour of text and axes.
	foreground = "#222"
	// characterWidth is a generous estimate of the mean width of a character, in pixels.
	characterWidth = 6.6
	// baselineOffset is how far the baseline of text lies below its middle, in pixels.
	baselineOffset = 4
)

// illegalInXML replaces the two characters that XML forbids although they are not control characters.
var illegalInXML = strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd")

// escape makes any string safe as the text of an element or the value of an attribute.
func escape(s string) string { return html.EscapeString(illegalInXML.Replace(text.Plain(s))) }

// textWidth estimates the width of s in pixels.
func textWidth(s string) float64 { return characterWidth * float64(utf8.RuneCountInString(s)) }

// px is a coordinate or a length in pixels. It prints rounded to a tenth of a pixel.
type px float64

func (p px) String() string { return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64) }

// point formats a pair of pixel coordinates.
func point(x, y float64) string { return px(x).String() + " " + px(y).String() }

// printf appends SVG to the figure.
func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format, args...) }

// drawText draws text whose baseline is at y. The anchor says which part of it is at x: start, middle or end.
func (c *canvas) drawText(x, y float64, anchor, s string) {
	c.printf(`<text x="%v" y="%v" text-anchor="%s">%s</text>`, px(x), px(y), anchor, escape(s))
}

// drawVerticalText draws text that reads upwards, centred on the height of the plot area.
func (c *canvas) drawVerticalText(x float64, s string) {
	y := (c.y.start + c.y.end) / 2
	c.printf(`<text transform="translate(%s) rotate(-90)" text-anchor="middle">%s</text>`, point(x, y), escape(s))
}

// drawClipped draws an element, cut off at the edges of the plot area.
func (c *canvas) drawClipped(format string, args ...any) {
	c.printf(`<svg x="%[1]v" y="%[2]v" width="%[3]v" height="%[4]v" viewBox="%[1]v %[2]v %[3]v %[4]v">`,
		px(c.x.start), px(c.y.end), px(c.x.length()), px(c.y.length()))
	c.printf(format, args...)
	c.printf(`</svg>`)
}

// rectangle returns the path data of a rectangle.
func rectangle(left, right, bottom, top float64) string {
	return fmt.Sprintf("M%sH%vV%vH%vz", point(left, bottom), px(right), px(top), px(left))
}

// clippedRectangle returns the path data of the part of a rectangle that lies in the plot area, or "" if none does.
func (c *canvas) clippedRectangle(left, right, bottom, top float64) string {
	left = c.x.clamp(left)
	right = c.x.clamp(right)
	bottom = c.y.clamp(bottom)
	top = c.y.clamp(top)
	area := math.Abs((right - left) * (top - bottom))
	if !(area > 0) {
		return ""
	}
	return rectangle(left, right, bottom, top)
}

// document returns the finished figure as an svg element.
func (c *canvas) document(title string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" `+
		`width="%[1]v" height="%[2]v" viewBox="0 0 %[1]v %[2]v" fill="%[3]s" font-size="12" `+
		`font-family="system-ui,Helvetica,Arial,sans-serif"><title>%[4]s</title>`+
		`<rect width="%[1]v" height="%[2]v" fill="#fff"/>%[5]s</svg>`,
		c.width, c.height, foreground, escape(title), c.body.String())
}
