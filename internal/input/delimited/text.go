package delimited

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxLine is the length in bytes of the longest line, and of the longest row.
const MaxLine = 1 << 20

var byteOrderMark = []byte("\xef\xbb\xbf")

// Decode returns the text of r without a byte-order mark, turned into UTF-8 if
// it is UTF-16 or UTF-32. Single-byte code pages are left to [String].
func Decode(r io.Reader) io.Reader {
	b := bufio.NewReader(r)
	head, _ := b.Peek(4) // an error comes back with the first read
	wide := func(order unicode.Endianness) io.Reader {
		return unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(b)
	}
	switch text := string(head); {
	case bytes.HasPrefix(head, byteOrderMark):
		_, _ = b.Discard(len(byteOrderMark))
	case len(head) < 4:
	case text == "\xff\xfe\x00\x00", text == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM).NewDecoder().Reader(b)
	case text[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return wide(unicode.LittleEndian)
	case text[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return wide(unicode.BigEndian)
	}
	return b
}

// String returns text as a string, reading it as Windows-1252 if it is not UTF-8.
func String(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a meaning
	}
	return string(text)
}

// Lines reads lines that end in LF, CRLF or a lone CR.
type Lines struct {
	r          io.Reader
	err        error
	buffer     []byte
	start, end int
	separator  byte
	number     int
	// unended is set by a last line that has no line end.
	unended bool
}

// NewLines returns the lines of r, which it passes through [Decode].
func NewLines(r io.Reader) *Lines {
	l := &Lines{r: Decode(r), buffer: make([]byte, MaxLine+2), separator: '\n'}
	for l.err == nil && l.end < 1<<17 {
		l.fill()
	}
	if head := l.buffer[:l.end]; bytes.Count(head, []byte("\r")) > 4*bytes.Count(head, []byte("\n")) {
		l.separator = '\r'
	}
	return l
}

func (l *Lines) fill() {
	const step = 1 << 17 // small enough to be split while it is in the cache
	l.end = copy(l.buffer, l.buffer[l.start:l.end])
	l.start = 0
	var n int
	n, l.err = l.r.Read(l.buffer[l.end:min(l.end+step, len(l.buffer))])
	l.end += n
}

// Peek returns the whole lines among the next hundred kilobytes or so, without
// consuming them. It is for use before the first call of Next.
func (l *Lines) Peek() [][]byte {
	lines := bytes.Split(l.buffer[l.start:l.end], []byte{l.separator})
	if l.err == nil && len(lines) > 1 {
		lines = lines[:len(lines)-1]
	}
	for i := range lines {
		lines[i] = trimLine(lines[i])
	}
	return lines
}

// Next returns the next line, which is valid until the next call, or io.EOF.
func (l *Lines) Next() ([]byte, error) {
	for {
		rest := l.buffer[l.start:l.end]
		n := bytes.IndexByte(rest, l.separator)
		switch {
		case n >= 0:
			l.start += n + 1
		case len(rest) == len(l.buffer):
			return nil, fmt.Errorf("line %d is longer than the limit of 1 MiB", l.number+1)
		case l.err == nil:
			l.fill()
			continue
		case len(rest) == 0 || l.err != io.EOF: //nolint:errorlint // io.EOF is never wrapped
			return nil, l.err
		default:
			n, l.start, l.unended = len(rest), l.end, true
		}
		l.number++
		return trimLine(rest[:n]), nil
	}
}

// trimLine also drops the marks left by DOS, by a power cut and by joining files.
func trimLine(line []byte) []byte {
	for n := len(line); n > 0 && (line[n-1] == '\r' || line[n-1] == 0x1a || line[n-1] == 0); n-- {
		line = line[:n-1]
	}
	for len(line) > 0 && (line[0] == 0 || line[0] == '\n') {
		line = line[1:]
	}
	return bytes.TrimPrefix(line, byteOrderMark)
}

// Rest returns the text that has not been read yet.
func (l *Lines) Rest() io.Reader {
	return io.MultiReader(bytes.NewReader(l.buffer[l.start:l.end]), l.r)
}

// Number returns the number of the line that was read last, counted from 1.
func (l *Lines) Number() int { return l.number }
