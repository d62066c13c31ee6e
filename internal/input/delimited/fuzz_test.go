package delimited

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf8"
)

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"-177.25", "1,234.5", "1.234,5", "1 234", "1e-3", "n/a", "\u22125°"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		asPoint, err := Point.Number([]byte(cell))
		wantNaN := err != nil || Absent([]byte(cell))
		if math.IsInf(asPoint, 0) || math.IsNaN(asPoint) != wantNaN {
			t.Fatalf("%q is %v, %v", cell, asPoint, err)
		}
		want, err := strconv.ParseFloat(cell, 64)
		if err == nil && !math.IsNaN(asPoint) && asPoint != want {
			t.Fatalf("%q is %v, and %v to strconv", cell, asPoint, want)
		}
		asComma, _ := Comma.Number([]byte(cell))
		asUnsure, _ := EitherMark.Number([]byte(cell))
		if !math.IsNaN(asUnsure) && (asUnsure != asPoint || asUnsure != asComma) {
			t.Fatalf("%q is taken as %v, but can be %v or %v", cell, asUnsure, asPoint, asComma)
		}
	})
}

// FuzzLines checks that lines are UTF-8 and do not depend on how the bytes arrive.
func FuzzLines(f *testing.F) {
	seeds := []string{"a\r\nb", "a\rb\r", "\xff\xfea\x00\n\x00", "\x00\x00\xfe\xff\x00\x00\x00a", "\ufeff\xe6\n\x1a"}
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		atOnce, _ := allLines(NewLines(bytes.NewReader(data)))
		byteByByte, _ := allLines(NewLines(iotest.OneByteReader(bytes.NewReader(data))))
		if !slices.Equal(atOnce, byteByByte) || !utf8.ValidString(strings.Join(atOnce, "\n")) {
			t.Fatalf("%q at once, %q byte by byte", atOnce, byteByByte)
		}
	})
}

// FuzzReader checks that any rows come in order, and that cells which encoding/csv wrote come back.
func FuzzReader(f *testing.F) {
	f.Add("1,\"x\ny\",3\n\"", "say \"hi\"", "1,5")
	f.Add("\"\"\",,\n", "", " x;y ")
	f.Fuzz(func(t *testing.T, body, first, second string) {
		checkRowsAreInOrder(t, body)
		printable := utf8.ValidString(first) && utf8.ValidString(second) &&
			!strings.ContainsFunc(first+second, unicode.IsControl)
		if printable {
			checkRoundTrip(t, first, second)
		}
	})
}

func checkRowsAreInOrder(t *testing.T, body string) {
	r, err := NewReader(NewLines(strings.NewReader("a,b,c\n"+body)), startsWithA)
	if err != nil {
		return
	}
	previousLine := 1
	for r.Next() == nil {
		if r.Line() <= previousLine || r.Len() == 0 {
			t.Fatalf("a row of %d cells on line %d follows line %d", r.Len(), r.Line(), previousLine)
		}
		previousLine = r.Line()
	}
}

func checkRoundTrip(t *testing.T, first, second string) {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll([][]string{{"a", "b", "c"}, {"1", first, second}}); err != nil {
		t.Fatal(err)
	}
	want := []string{"2/1/" + strings.TrimSpace(first) + "/" + strings.TrimSpace(second)}
	got, err := allRows(NewLines(&text))
	if !slices.Equal(got, want) || err != nil {
		t.Fatalf("got %q, %v; want %q", got, err, want)
	}
}

// FuzzWorkbook puts any XML in place of a sheet, and checks that its rows come out equally wide.
func FuzzWorkbook(f *testing.F) {
	workbook := workbookOf(f, false, sampleCells)
	f.Add(`<row r="2"><c r="B2" t="s"><v>1</v></c></row><row><c><v>1.5</v></c></row>`)
	f.Add(`<row r="1"><c t="inlineStr"><is><t>a"&#9;b</t></is></c><c t="s"><v>-1</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		lines, err := openBytes(withFirstSheet(t, workbook, rows))
		if err != nil {
			return
		}
		all, _ := allLines(lines)
		for _, line := range all {
			if strings.Count(line, "\t") != strings.Count(all[0], "\t") {
				t.Fatalf("%q is not as wide as %q", line, all[0])
			}
		}
	})
}
