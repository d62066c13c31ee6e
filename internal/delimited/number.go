package delimited

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Decimal is a decimal mark. It settles whether 1,000 and 1.000 are one or a thousand.
type Decimal byte

// The decimal marks.
const (
	Point Decimal = '.'
	Comma Decimal = ','
)

var (
	numeric = regexp.MustCompile(`^[-+]?[\d.,]*\d$`)
	grouped = map[Decimal]*regexp.Regexp{
		Point: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
		Comma: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	}
	typography = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", "", "\u202f", "", "'", "", "\u2019", "", "°", "")
	spaced     = regexp.MustCompile(`^[-+]?\d{1,3}( \d{3})+([.,]\d*)?$`)
	// absent holds the words with which providers and spreadsheets say "no value".
	absent = []string{"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "nil", `\n`, "unknown", "undefined", "unavailable", "not available"}
)

// sniffDecimal returns the mark that most numbers in some lines can only be read with.
func (r *Reader) sniffDecimal(lines [][]byte) Decimal {
	const enough = 200
	var sure, doubtful [256]int
	for _, line := range lines[:min(len(lines), enough)] {
		for _, cell := range r.cells(line) {
			i := strings.LastIndexAny(cell, ".,")
			switch {
			case i < 0 || !numeric.MatchString(cell) || strings.Count(cell, cell[i:i+1]) > 1:
			case grouped[Point+Comma-Decimal(cell[i])].MatchString(cell):
				doubtful[cell[i]]++
			default:
				sure[cell[i]]++
			}
		}
	}
	if sure[Comma] > sure[Point] || sure[Point] == 0 && r.delimiter != ',' && doubtful[Comma] > doubtful[Point] {
		return Comma
	}
	return Point
}

// Absent reports whether a cell is empty or says that it has no value.
func Absent(cell []byte) bool {
	return slices.ContainsFunc(absent, func(word string) bool {
		return len(word) == len(cell) && bytes.EqualFold(cell, []byte(word))
	})
}

// Number returns the number in a cell, or NaN if the cell is [Absent].
func (d Decimal) Number(cell []byte) (float64, error) {
	if x, ok := d.plain(cell); ok {
		return x, nil
	}
	if Absent(cell) {
		return math.NaN(), nil
	}
	text := typography.Replace(String(cell))
	if spaced.MatchString(text) {
		text = strings.ReplaceAll(text, " ", "")
	} else if grouped[d].MatchString(text) {
		text = strings.ReplaceAll(text, string(Point+Comma-d), "")
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || x-x != 0 || strings.ContainsAny(text, "xX_") {
		return math.NaN(), fmt.Errorf("%q is not a number", String(cell))
	}
	return x, nil
}

// plain is the fast path. Up to 15 digits and their power of ten are both
// exact in a float64, so that their quotient is correctly rounded.
func (d Decimal) plain(cell []byte) (float64, bool) {
	sign := 1.0
	if len(cell) > 0 && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	if len(cell) == 0 || len(cell) > 15 {
		return 0, false
	}
	var whole int64
	decimals := -1
	for i, c := range cell {
		switch {
		case c-'0' <= 9:
			whole = whole*10 + int64(c-'0')
		case c == byte(d) && decimals < 0 && len(cell) > 1:
			decimals = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	return sign * float64(whole) / math.Pow10(max(decimals, 0)), true
}
