package delimited

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"io"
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
		x, err := Point.Number([]byte(cell))
		if math.IsInf(x, 0) || math.IsNaN(x) != (err != nil || Absent([]byte(cell))) {
			t.Fatalf("%q is %v, %v", cell, x, err)
		}
		if want, plain := strconv.ParseFloat(cell, 64); plain == nil && !math.IsNaN(x) && x != want {
			t.Fatalf("%q is %v, and %v to strconv", cell, x, want)
		}
		y, _ := Comma.Number([]byte(cell))
		if z, _ := Unsure.Number([]byte(cell)); !math.IsNaN(z) && (z != x || z != y) {
			t.Fatalf("%q is taken as %v, but can be %v or %v", cell, z, x, y)
		}
	})
}

// FuzzLines checks that lines are UTF-8 and do not depend on how the bytes arrive.
func FuzzLines(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "a\rb\r", "\xff\xfea\x00\n\x00", "\x00\x00\xfe\xff\x00\x00\x00a", "\ufeff\xe6\n\x1a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, _ := allLines(NewLines(bytes.NewReader(data)))
		trickled, _ := allLines(NewLines(iotest.OneByteReader(bytes.NewReader(data))))
		if !slices.Equal(whole, trickled) || !utf8.ValidString(strings.Join(whole, "\n")) {
			t.Fatalf("%q at once, %q byte by byte", whole, trickled)
		}
	})
}

// FuzzReader checks that any rows come in order, and that cells which encoding/csv wrote come back.
func FuzzReader(f *testing.F) {
	f.Add("1,\"x\ny\",3\n\"", "say \"hi\"", "1,5")
	f.Add("\"\"\",,\n", "", " x;y ")
	f.Fuzz(func(t *testing.T, body, first, second string) {
		r, err := NewReader(NewLines(strings.NewReader("a,b,c\n"+body)), startsWithA)
		for last := 1; err == nil && r.Next() == nil; last = r.Line() {
			if r.Line() <= last || r.Len() == 0 {
				t.Fatalf("a row of %d cells on line %d follows line %d", r.Len(), r.Line(), last)
			}
		}
		if !utf8.ValidString(first) || !utf8.ValidString(second) || strings.ContainsFunc(first+second, unicode.IsControl) {
			return
		}
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll([][]string{{"a", "b", "c"}, {"1", first, second}}); err != nil {
			t.Fatal(err)
		}
		want := []string{"2/1/" + strings.TrimSpace(first) + "/" + strings.TrimSpace(second)}
		if got, err := allRows(NewLines(&text)); !slices.Equal(got, want) || err != nil {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

// FuzzWorkbook puts any XML in place of a sheet, and checks that its rows come out equally wide.
func FuzzWorkbook(f *testing.F) {
	base := workbookOf(f, false, someCells)
	f.Add(`<row r="2"><c r="B2" t="s"><v>1</v></c></row><row><c><v>1.5</v></c></row>`)
	f.Add(`<row r="1"><c t="inlineStr"><is><t>a"&#9;b</t></is></c><c t="s"><v>-1</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		z, err := zip.NewReader(bytes.NewReader(base), int64(len(base)))
		if err != nil {
			t.Fatal(err)
		}
		var data bytes.Buffer
		w := zip.NewWriter(&data) // writing to memory cannot fail
		for _, member := range z.File {
			if member.Name != "xl/worksheets/sheet1.xml" {
				_ = w.Copy(member)
			}
		}
		sheet, _ := w.CreateHeader(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml"})
		_, _ = io.WriteString(sheet, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
		_ = w.Close()
		lines, err := open(data.Bytes())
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
