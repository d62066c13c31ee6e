// Package text formats words and numbers for people to read, and makes text from input files safe to show.
package text

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Plain replaces with U+FFFD every character that could control a terminal or change the direction of text.
// It is for untrusted text, such as ships' names, which anyone can broadcast over AIS.
func Plain(s string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return unicode.ReplacementChar
		}
		return c
	}, s)
}

// Count returns a number followed by a noun, in the plural unless the number is 1.
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "s"):
		return fmt.Sprintf("%d %ses", n, noun)
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

// Number formats x with a fixed number of decimals. It returns a dash if x is NaN or infinite.
func Number[T ~float64](x T, decimals int) string {
	value := float64(x)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return "–"
	}
	if math.Round(value*math.Pow10(decimals)) == 0 {
		value = 0 // so that a small negative number is not written as -0.0
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}

// formulaSigns are the characters that make a spreadsheet read a cell as a formula.
const formulaSigns = "-+=@－＋＝＠"

// formulaStart matches a formula sign at the start of a cell or after a semicolon. In locales
// with a decimal comma, spreadsheets begin a new cell after a semicolon, whatever the quoting.
var formulaStart = regexp.MustCompile(`(^|;)([\pZ\p{Cf}"]*[` + formulaSigns + `])`)

// Cell makes s safe for a cell of a CSV file. It applies [Plain], and puts an
// apostrophe before anything that a spreadsheet would run as a formula.
func Cell(s string) string {
	s = Plain(s)
	if !strings.ContainsAny(s, formulaSigns) {
		return s
	}
	return formulaStart.ReplaceAllString(s, "$1'$2")
}
