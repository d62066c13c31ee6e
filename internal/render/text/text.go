// Package text prepares words and numbers for people to read.
package text

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Plain returns s with a replacement mark for everything that could steer a
// terminal or reorder what it shows. Ships' names come off the air.
func Plain(s string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return unicode.ReplacementChar
		}
		return c
	}, s)
}

// Count returns a number with its noun, which it makes plural as needed.
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Number returns x with some decimals, or a dash if it is not known.
func Number[T ~float64](x T, decimals int) string {
	if !(math.Abs(float64(x)) <= math.MaxFloat64) {
		return "–"
	}
	if math.Round(float64(x)*math.Pow10(decimals)) == 0 {
		x = 0 // not −0.0
	}
	return strconv.FormatFloat(float64(x), 'f', decimals, 64)
}

const formulaSigns = "-+=@－＋＝＠"

// formula matches a sign that opens a cell. Where the comma is the decimal mark,
// spreadsheets begin a cell after a semicolon, whatever the quoting.
var formula = regexp.MustCompile(`(^|;)([\pZ\p{Cf}"]*[` + formulaSigns + `])`)

// Cell returns s so that neither a spreadsheet nor a terminal acts on it.
func Cell(s string) string {
	if s = Plain(s); !strings.ContainsAny(s, formulaSigns) {
		return s
	}
	return formula.ReplaceAllString(s, "$1'$2")
}
