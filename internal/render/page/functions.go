package page

import (
	"cmp"
	"fmt"
	"html/template"
	"reflect"
	"strings"
	"time"

	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/version"
)

const (
	// unknown is the dash that stands for a missing value.
	unknown = "–"
	// minusSign is the typographic minus, which replaces the hyphen of a negative number.
	minusSign = "−"
)

// sharedFunctions are the functions that every template has. The package comment describes them.
var sharedFunctions = template.FuncMap{
	"number":  number,
	"signed":  signed,
	"utc":     timeFormatter("2006-01-02 15:04:05 UTC"),
	"date":    timeFormatter(time.DateOnly),
	"plain":   plain,
	"count":   text.Count,
	"version": version.String,
}

// number formats a float or a signed integer of any type, or a pointer to one.
func number(x any, decimals int) (string, error) {
	value := reflect.Indirect(reflect.ValueOf(x))
	var f float64
	switch {
	case !value.IsValid():
		return unknown, nil
	case value.CanFloat():
		f = value.Float()
	case value.CanInt():
		f = float64(value.Int())
	default:
		return "", fmt.Errorf("%T is not a number", x)
	}
	return strings.Replace(text.Number(f, decimals), "-", minusSign, 1), nil
}

// signed is like number, but writes + before a number that is still positive after rounding.
func signed(x any, decimals int) (string, error) {
	s, err := number(x, decimals)
	if err != nil {
		return "", err
	}
	isNonZero := strings.ContainsAny(s, "123456789")
	if isNonZero && !strings.HasPrefix(s, minusSign) {
		return "+" + s, nil
	}
	return s, nil
}

func plain(s string) string { return cmp.Or(text.Plain(s), unknown) }

// timeFormatter returns a function that formats a time in UTC.
func timeFormatter(layout string) func(time.Time) string {
	return func(t time.Time) string {
		if t.IsZero() {
			return unknown
		}
		return t.UTC().Format(layout)
	}
}
