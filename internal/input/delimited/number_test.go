package delimited

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		mark Decimal
		cell string
		want float64
	}{
		{Point, "-177.25", -177.25},
		{Point, "+5", 5},
		{Point, ".5", 0.5},
		{Point, "1.5E-3", 0.0015},
		{Point, "1.000", 1},
		{Point, "1,000", 1000},
		{Point, "1,234,567.5", 1234567.5},
		{Point, "12,5", 12.5},
		{Point, "0,125", 0.125},
		{Comma, "1,000", 1},
		{Comma, "1.000", 1000},
		{Comma, "-1.234,5", -1234.5},
		{Comma, "1,5e3", 1500},
		{Comma, "12.5", 12.5},
		{Comma, "1 234,5", 1234.5},
		{Comma, "1\u00a0234,5", 1234.5},
		{Comma, "1\xa0234", 1234},
		{Point, "1'234.5", 1234.5},
		{Point, "\u2212177", -177},
		{Point, "57.5°", 57.5},
		{Point, "57.5\xb0", 57.5},
		{Point, "12345678901234567890", 12345678901234567890},
		{EitherMark, "1000", 1000},
		{EitherMark, "12,5", 12.5},
		{EitherMark, "12.5", 12.5},
	} {
		got, err := c.mark.Number([]byte(c.cell))
		if got != c.want || err != nil {
			t.Errorf("%q under %c is %v, %v; want %v", c.cell, c.mark, got, err, c.want)
		}
	}
}

func TestAbsentNumbers(t *testing.T) {
	for _, cell := range []string{"", "-", "NA", "n/a", "#N/A", "NaN", "NULL", `\N`, "Unknown"} {
		got, err := Point.Number([]byte(cell))
		if !math.IsNaN(got) || err != nil {
			t.Errorf("%q is %v, %v", cell, got, err)
		}
	}
}

func TestRefusedNumbers(t *testing.T) {
	notNumbers := []string{
		".", "1.2.3", "1,2,3", "12 5", "5°30'", "4'5", "Inf",
		"1e999", "0x10", "1_000", "12 kn", "#DIV/0!", "(5)", "1?5",
	}
	for _, cell := range notNumbers {
		for _, mark := range []Decimal{Point, Comma, EitherMark} {
			got, err := mark.Number([]byte(cell))
			if err == nil || !strings.Contains(err.Error(), cell) {
				t.Errorf("%q under %c is %v, %v", cell, mark, got, err)
			}
		}
	}
	for _, cell := range []string{"1.000", "1,000"} {
		got, err := EitherMark.Number([]byte(cell))
		if err == nil || !strings.Contains(err.Error(), "cannot be told apart") {
			t.Errorf("%q is %v, %v", cell, got, err)
		}
	}
}

func TestNumberRoundsAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(9))
		text := strconv.FormatFloat(x, 'f', random.IntN(12), 64)
		want, _ := strconv.ParseFloat(text, 64)
		got, err := Point.Number([]byte(text))
		if got != want || err != nil {
			t.Fatalf("%s is %v, %v", text, got, err)
		}
	}
}

func TestDecimalMarkIsFound(t *testing.T) {
	for text, want := range map[string]Decimal{
		"a,b\n1,2.5":                  Point,
		"a,b\n\"1,000\",2":            Point,
		"a,b\n\"1,000\",\"2,5\"":      Comma,
		"a;b\n1.000;\u2212177,5":      Comma,
		"a;b\n1,000;-177.5":           Point,
		"a;b\n57,125;10,250":          Comma,
		"a;b\n1.000;-177\n1.000.000;": Comma,
		"a;b\n15.03.2025;2.5":         Point,
		"a\tb\n100.000\t-177.000":     Point,
		"a;b\n500;-177\n1.000;-177":   EitherMark,
		"a\tb\n1,000\t-177":           EitherMark,
	} {
		r, err := NewReader(NewLines(strings.NewReader(text)), startsWithA)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		if r.Decimal != want {
			t.Errorf("%q has %c, want %c", text, r.Decimal, want)
		}
	}
}
