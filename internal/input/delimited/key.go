package delimited

import (
	"strings"
	"unicode"
)

// Key reduces a column's name to its letters and digits in lower case, so that
// "Call sign", "call_sign" and "CallSign" are one name.
func Key(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// SplitUnit splits a column's name, such as "Speed (kn)" or "Length [m]", into the [Key] of
// the quantity and the unit in lower case.
func SplitUnit(name string) (key, unit string) {
	bracket := strings.IndexAny(name, "([")
	if bracket <= 0 {
		return Key(name), ""
	}
	return Key(name[:bracket]), strings.ToLower(strings.Trim(name[bracket:], "()[] "))
}
