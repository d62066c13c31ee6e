package delimited

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func startsWithA(cells []string) bool { return strings.EqualFold(cells[0], "a") }

// allRows returns each row as its line's number and its cells, joined by slashes.
func allRows(lines *Lines) ([]string, error) {
	r, err := NewReader(lines, startsWithA)
	if err != nil {
		return nil, err
	}
	var rows []string
	for {
		err := r.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return rows, err
		}
		row := fmt.Sprint(r.Line())
		for i := range r.Len() {
			row += "/" + String(r.Field(i))
		}
		rows = append(rows, row)
	}
}

func TestRows(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       []string
	}{
		{"commas", "a,b,c\n1,,3\n", []string{"2/1//3"}},
		{"semicolons", "a;b, in m\n1,5;2,5", []string{"2/1,5/2,5"}},
		{"tabs", "a\tb\tc\nx y\t\t3", []string{"2/x y//3"}},
		{"bars", "a|b\n1|2", []string{"2/1/2"}},
		{"runs of spaces", "  a   b\n 1  \"x y\"  \n", []string{"2/1/x y"}},
		{"padding", " A , b \n 1 ,  \" x \" \n", []string{"2/1/x"}},
		{"title and blank rows", "sep=,\nExport, March\n\na,b\n\n,\n\"\",\"\"\n1,2\n  \n", []string{"8/1/2"}},
		{"quotes", "\"a\",\"b\"\n\"1,5\",\"say \"\"hi\"\"\"", []string{`2/1,5/say "hi"`}},
		{"a line break in a cell", "a,b,c\r\n1,\"x\r\ny\",3\r\n4,5,6", []string{"2/1/x\ny/3", "4/4/5/6"}},
		{"stray quotes", "a,b,c\n1,\"x,3\n4,y\",6\n7,\"z\"z,9", []string{`2/1/"x/3`, `3/4/y"/6`, `4/7/"z"z/9`}},
		{"a stray quote in a short row", "a,b,c\n1,\"x\n4,5,6", []string{`2/1/"x`, "3/4/5/6"}},
	} {
		got, err := allRows(NewLines(strings.NewReader(c.text)))
		if !slices.Equal(got, c.want) || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestMultilineCellsAcrossBuffers(t *testing.T) {
	const n = 30_000
	rows, err := allRows(NewLines(strings.NewReader("a,b,c\n" + strings.Repeat("1,\"x\ny\",12345\n", n))))
	if len(rows) != n || err != nil {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for i, row := range rows {
		if row != fmt.Sprint(2+2*i, "/1/x\ny/12345") {
			t.Fatalf("row %d is %q", i, row)
		}
	}
}

func TestShapeOfTable(t *testing.T) {
	r, err := NewReader(NewLines(strings.NewReader("Title\na,b,c\n1,2,3,,\n4,5")), startsWithA)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.Preamble, r.Header, r.Width); got != "[Title] [a b c] 5" {
		t.Errorf("got %s", got)
	}
	for _, wantCutOff := range []bool{false, true} {
		err := r.Next()
		if err != nil || r.CutOff() != wantCutOff || r.Field(5) != nil || r.Field(-1) != nil {
			t.Errorf("line %d: error %v, cut off %v", r.Line(), err, r.CutOff())
		}
	}
}

func TestNoHeader(t *testing.T) {
	for _, text := range []string{"", "1,2\n3,4", strings.Repeat("title\n", 200) + "a,b"} {
		if _, err := allRows(NewLines(strings.NewReader(text))); !errors.Is(err, ErrNoHeader) {
			t.Errorf("%.20q: %v", text, err)
		}
	}
}

func TestSplitUnit(t *testing.T) {
	for name, want := range map[string][2]string{
		"Call_sign":    {"callsign"},
		"# Timestamp":  {"timestamp"},
		"Speed (KM/H)": {"speed", "km/h"},
		"Länge[m]":     {"länge", "m"},
		"(x)":          {"x"},
	} {
		key, unit := SplitUnit(name)
		if [2]string{key, unit} != want {
			t.Errorf("%q gives %q and %q", name, key, unit)
		}
	}
}
