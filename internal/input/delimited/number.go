package delimited

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// absentWords are the ways in which data providers and spreadsheets write "no value".
var absentWords = []string{
	"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "nil", `\n`,
	"unknown", "undefined", "unavailable", "not available",
}

// Absent reports whether a cell is empty or says that it has no value.
func Absent(cell []byte) bool {
	for _, word := range absentWords {
		if len(word) == len(cell) && bytes.EqualFold(cell, []byte(word)) {
			return true
		}
	}
	return false
}

// Number returns the number in a cell, or NaN if the cell is [Absent].
func (d Decimal) Number(cell []byte) (float64, error) {
	if x, ok := d.parseFast(cell); ok {
		return x, nil
	}
	if Absent(cell) {
		return math.NaN(), nil
	}
	text, err := d.removeThousandsMarks(normaliseNumber(String(cell)))
	if err != nil {
		return math.NaN(), err
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	// ParseFloat also accepts Inf, NaN, hexadecimal and underscores.
	if err != nil || math.IsInf(x, 0) || math.IsNaN(x) || strings.ContainsAny(text, "xX_") {
		return math.NaN(), fmt.Errorf("%q is not a number", String(cell))
	}
	return x, nil
}

// parseFast is the fast path, for digits with an optional minus sign and decimal mark.
func (d Decimal) parseFast(cell []byte) (float64, bool) {
	// An integer of up to 15 digits and its power of ten are both exact in a float64,
	// so their quotient is correctly rounded.
	const maxLength = 15
	sign := 1.0
	if len(cell) > 0 && cell[0] == '-' {
		sign = -1
		cell = cell[1:]
	}
	if len(cell) == 0 || len(cell) > maxLength {
		return 0, false
	}
	var digits int64
	decimals := -1 // until the decimal mark is found
	for i, c := range cell {
		switch {
		case c >= '0' && c <= '9':
			digits = digits*10 + int64(c-'0')
		case c == byte(d) && d != EitherMark && decimals < 0 && len(cell) > 1:
			decimals = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	return sign * float64(digits) / math.Pow10(max(decimals, 0)), true
}

var typographyToASCII = strings.NewReplacer(
	"\u2212", "-", // minus sign
	"\u2013", "-", // en dash
	"\u00a0", " ", // no-break space
	"\u202f", " ", // narrow no-break space
	"\u2009", " ", // thin space
	"'", " ", // apostrophe, as in 1'000
	"\u2019", " ", // curly apostrophe
)

// normaliseNumber gives a number an ASCII minus sign and plain spaces between thousands,
// and removes its padding and its degree sign.
func normaliseNumber(cell string) string {
	text := strings.TrimSpace(typographyToASCII.Replace(cell))
	return strings.TrimRight(text, "° ")
}

var spacedThousands = regexp.MustCompile(`^[-+]?\d{1,3}( \d{3})+([.,]\d*)?$`)

// removeThousandsMarks removes the spaces, points or commas between the thousands of a number.
func (d Decimal) removeThousandsMarks(text string) (string, error) {
	if spacedThousands.MatchString(text) {
		return strings.ReplaceAll(text, " ", ""), nil
	}
	if d == Point || d == Comma {
		if groupedThousands[d].MatchString(text) {
			return strings.ReplaceAll(text, string(d.other()), ""), nil
		}
		return text, nil
	}
	if groupedThousands[Point].MatchString(text) || groupedThousands[Comma].MatchString(text) {
		return "", fmt.Errorf("in %q, thousands and decimals cannot be told apart; "+
			"save the file with commas between cells, decimal points and no marks for thousands", text)
	}
	return text, nil
}
