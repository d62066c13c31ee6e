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
	// Unsure reads either mark, and refuses a number whose value depends on which it is.
	Unsure Decimal = '?'
)

var (
	numeric = regexp.MustCompile(`^[-+]?[\d.,]*\d$`)
	grouped = map[Decimal]*regexp.Regexp{
		Point: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
		Comma: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	}
	typography = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ")
	spaced     = regexp.MustCompile(`^[-+]?\d{1,3}( \d{3})+([.,]\d*)?$`)
	// absent holds the words with which providers and spreadsheets say "no value".
	absent = []string{"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "nil", `\n`, "unknown", "undefined", "unavailable", "not available"}
)

// other returns the mark that groups thousands where d is the decimal mark.
func (d Decimal) other() Decimal { return Point + Comma - d }

// sniffDecimal returns the mark that most numbers in some lines can only be
// read with. Failing those, it goes by the custom of the delimiter.
func (r *Reader) sniffDecimal(lines [][]byte) Decimal {
	const enough = 200
	sure, doubtful := map[Decimal]int{}, map[Decimal]int{}
	for _, line := range lines[:min(len(lines), enough)] {
		for _, cell := range r.cells(line) {
			cell = plainText(cell)
			i := strings.LastIndexAny(cell, ".,")
			if i < 0 || !numeric.MatchString(cell) {
				continue
			}
			mark := Decimal(cell[i])
			switch once, groups := strings.IndexByte(cell, cell[i]) == i, grouped[mark.other()].MatchString(cell); {
			case once && groups:
				doubtful[mark]++
			case once:
				sure[mark]++
			case groups:
				sure[mark.other()]++
			}
		}
	}
	switch {
	case sure[Comma] > sure[Point]:
		return Comma
	case sure[Point] > 0, r.delimiter == ',':
		return Point
	case r.delimiter == ';' && doubtful[Comma] > doubtful[Point]:
		return Comma
	case r.delimiter == ';', doubtful[Comma] > 0:
		return Unsure
	}
	return Point
}

// plainText turns a number's typography into ASCII, with spaces between thousands.
func plainText(cell string) string {
	return strings.TrimRight(strings.TrimSpace(typography.Replace(cell)), "° ")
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
	text := plainText(String(cell))
	switch {
	case spaced.MatchString(text):
		text = strings.ReplaceAll(text, " ", "")
	case d != Point && d != Comma:
		if grouped[Point].MatchString(text) || grouped[Comma].MatchString(text) {
			return math.NaN(), fmt.Errorf("in %q, thousands and decimals cannot be told apart; save the file with commas between cells, decimal points and no marks for thousands", text)
		}
	case grouped[d].MatchString(text):
		text = strings.ReplaceAll(text, string(d.other()), "")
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
		case c == byte(d) && d != Unsure && decimals < 0 && len(cell) > 1:
			decimals = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	return sign * float64(whole) / math.Pow10(max(decimals, 0)), true
}
