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

const unknown = "–"

var functions = template.FuncMap{
	"number":  number,
	"signed":  signed,
	"utc":     clock("2006-01-02 15:04:05 UTC"),
	"date":    clock(time.DateOnly),
	"plain":   func(s string) string { return cmp.Or(text.Plain(s), unknown) },
	"count":   text.Count,
	"version": version.String,
}

// number takes any type of float or signed integer, or a pointer to one.
func number(x any, decimals int) (string, error) {
	var f float64
	switch v := reflect.Indirect(reflect.ValueOf(x)); {
	case !v.IsValid():
		return unknown, nil
	case v.CanFloat():
		f = v.Float()
	case v.CanInt():
		f = float64(v.Int())
	default:
		return "", fmt.Errorf("%T is not a number", x)
	}
	return strings.Replace(text.Number(f, decimals), "-", "−", 1), nil
}

func signed(x any, decimals int) (string, error) {
	s, err := number(x, decimals)
	if strings.ContainsAny(s, "123456789") && !strings.HasPrefix(s, "−") {
		s = "+" + s
	}
	return s, err
}

func clock(layout string) func(time.Time) string {
	return func(t time.Time) string {
		if t.IsZero() {
			return unknown
		}
		return t.UTC().Format(layout)
	}
}
