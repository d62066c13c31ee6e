package delimited

import (
	"regexp"
	"strings"
)

// Decimal is a decimal mark. It decides whether 1,000 and 1.000 are one or a thousand.
type Decimal byte

// The decimal marks.
const (
	Point Decimal = '.'
	Comma Decimal = ','
	// EitherMark accepts either mark, and refuses a number whose value depends on which is meant.
	EitherMark Decimal = '?'
)

// other returns Comma for Point, and Point for Comma. It is the mark that separates thousands
// where d is the decimal mark.
func (d Decimal) other() Decimal {
	if d == Point {
		return Comma
	}
	return Point
}

// groupedThousands matches, for each decimal mark, a number with the other mark between thousands.
var groupedThousands = map[Decimal]*regexp.Regexp{
	Point: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
	Comma: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
}

var digitsAndMarks = regexp.MustCompile(`^[-+]?[\d.,]*\d$`)

// detectDecimal returns the decimal mark that most of the unambiguous numbers in some rows have.
// If there are none, it goes by what is customary with the delimiter.
func (r *Reader) detectDecimal(firstRows [][]byte) Decimal {
	const maxRows = 200
	certain := map[Decimal]int{}
	ambiguous := map[Decimal]int{}
	for _, line := range firstRows[:min(len(firstRows), maxRows)] {
		for _, cell := range r.splitLine(line) {
			text := normaliseNumber(cell)
			last := strings.LastIndexAny(text, ".,")
			if last < 0 || !digitsAndMarks.MatchString(text) {
				continue
			}
			mark := Decimal(text[last])
			mayBeDecimal := strings.IndexByte(text, text[last]) == last // it occurs only once
			mayBeThousands := groupedThousands[mark.other()].MatchString(text)
			switch {
			case mayBeDecimal && mayBeThousands:
				ambiguous[mark]++
			case mayBeDecimal:
				certain[mark]++
			case mayBeThousands:
				certain[mark.other()]++
			}
		}
	}

	switch {
	case certain[Comma] > certain[Point]:
		return Comma
	case certain[Point] > 0, r.delimiter == ',':
		return Point
	case r.delimiter == ';' && ambiguous[Comma] > ambiguous[Point]:
		return Comma
	case r.delimiter == ';', ambiguous[Comma] > 0:
		return EitherMark
	}
	return Point
}
