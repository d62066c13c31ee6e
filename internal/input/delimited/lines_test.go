package delimited

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// allLines returns the lines up to the first error, and that error unless it is io.EOF.
func allLines(lines *Lines) ([]string, error) {
	var all []string
	for {
		line, err := lines.Next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return all, err
		}
		all = append(all, String(line))
	}
}

func TestEncodings(t *testing.T) {
	want := []string{"name", "Læsø – 5 €"}
	for name, textEncoding := range map[string]encoding.Encoding{
		"UTF-8":                unicode.UTF8,
		"UTF-8 with a mark":    unicode.UTF8BOM,
		"Windows-1252":         charmap.Windows1252,
		"UTF-16LE with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16LE":             unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE with a mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16BE":             unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":             utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":             utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		text, err := textEncoding.NewEncoder().String(strings.Join(want, "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		got, err := allLines(NewLines(iotest.OneByteReader(strings.NewReader(text))))
		if !slices.Equal(got, want) || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestLineEnds(t *testing.T) {
	want := []string{"a", "", "b"}
	texts := []string{
		"a\n\nb", "a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb\r", "a\r\r\n\r\nb",
		"a\n\nb\x1a", "a\n\n\x00\x00b\x00", "\ufeffa\n\n\ufeffb",
	}
	for _, text := range texts {
		lines := NewLines(strings.NewReader(text))
		got, err := allLines(lines)
		if !slices.Equal(got, want) || err != nil || lines.Number() != len(want) {
			t.Errorf("%q: %q, %v, line %d", text, got, err, lines.Number())
		}
	}
}

func TestLinesAcrossBuffers(t *testing.T) {
	var want []string
	for i := range 3000 {
		want = append(want, fmt.Sprint(i, strings.Repeat("x", i%1000)))
	}
	text := strings.Join(want, "\r\n")
	lines := NewLines(iotest.HalfReader(strings.NewReader(text)))
	for i, line := range lines.Peek() {
		if string(line) != want[i] {
			t.Fatalf("peeked line %d is %q", i+1, line)
		}
	}
	got, err := allLines(lines)
	if !slices.Equal(got, want) || err != nil {
		t.Errorf("%d lines, %v", len(got), err)
	}
	rest, err := io.ReadAll(NewLines(strings.NewReader(text)).Rest())
	if string(rest) != text || err != nil {
		t.Errorf("the rest has %d of %d bytes, %v", len(rest), len(text), err)
	}
}

// endlessLine is a source that never ends, and has no line end.
type endlessLine struct{}

func (endlessLine) Read(p []byte) (int, error) { return copy(p, strings.Repeat("x", len(p))), nil }

func TestLongestLine(t *testing.T) {
	longest := strings.Repeat("x", MaxLine)
	got, err := allLines(NewLines(io.MultiReader(strings.NewReader(longest+"\r\n"), endlessLine{})))
	refused := err != nil && strings.Contains(err.Error(), "line 2 is longer than the limit")
	if !slices.Equal(got, []string{longest}) || !refused {
		t.Errorf("%d lines, %v", len(got), err)
	}
}

func TestPartialLineBeforeAReadErrorIsDropped(t *testing.T) {
	source := io.MultiReader(strings.NewReader("57.25\n57.2"), iotest.ErrReader(io.ErrUnexpectedEOF))
	got, err := allLines(NewLines(source))
	if !slices.Equal(got, []string{"57.25"}) || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("%q, %v", got, err)
	}
}
