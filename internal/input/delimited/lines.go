package delimited

import (
	"bytes"
	"fmt"
	"io"
)

// MaxLine is the length in bytes of the longest line, and of the longest row.
const MaxLine = 1 << 20

// readSize is how much is read at a time. It is small enough to stay in the processor's cache.
const readSize = 128 << 10

// Lines reads lines that end in LF, CRLF or a lone CR.
type Lines struct {
	source io.Reader
	// err is the error of the latest read from source.
	err error
	// buffer[start:end] has been read from source, and not yet returned.
	buffer     []byte
	start, end int
	// lineEnd is LF, or CR in a file whose lines end in a lone CR.
	lineEnd byte
	number  int
	// unterminated says that the line that was returned last ends the file, without a line end.
	unterminated bool
}

// NewLines returns the lines of r, which it passes through [Decode].
func NewLines(r io.Reader) *Lines {
	const crsPerLF = 4 // a file with more CRs than this for each LF has lines that end in CR
	l := &Lines{
		source:  Decode(r),
		buffer:  make([]byte, MaxLine+len("\r\n")),
		lineEnd: '\n',
	}
	head := l.lookAhead(readSize)
	if bytes.Count(head, []byte("\r")) > crsPerLF*bytes.Count(head, []byte("\n")) {
		l.lineEnd = '\r'
	}
	return l
}

// buffered returns the text that has been read from the source, and not yet returned.
func (l *Lines) buffered() []byte { return l.buffer[l.start:l.end] }

// fill moves the buffered text to the front of the buffer, and reads once from the source.
func (l *Lines) fill() {
	l.end = copy(l.buffer, l.buffered())
	l.start = 0
	n, err := l.source.Read(l.buffer[l.end:min(l.end+readSize, len(l.buffer))])
	l.end += n
	l.err = err
}

// lookAhead returns at least the next size bytes, or all that can be read, without consuming
// them. It may overwrite the line that was returned last.
func (l *Lines) lookAhead(size int) []byte {
	for l.err == nil && len(l.buffered()) < size {
		l.fill()
	}
	return l.buffered()
}

// skip consumes some lines of the buffered text, which together have size bytes.
func (l *Lines) skip(lines, size int) {
	l.start += size
	l.number += lines
}

// Peek returns the whole lines among the next hundred kilobytes or so, without
// consuming them. It is for use before the first call of Next.
func (l *Lines) Peek() [][]byte {
	lines := bytes.Split(l.buffered(), []byte{l.lineEnd})
	if l.err == nil && len(lines) > 1 {
		lines = lines[:len(lines)-1] // the last is incomplete
	}
	for i := range lines {
		lines[i] = trimLine(lines[i])
	}
	return lines
}

// Next returns the next line, which is valid until the next call, or io.EOF.
// If reading fails within a line, Next returns the error and no part of that line.
func (l *Lines) Next() ([]byte, error) {
	for {
		text := l.buffered()
		if length := bytes.IndexByte(text, l.lineEnd); length >= 0 {
			l.skip(1, length+1)
			return trimLine(text[:length]), nil
		}
		if len(text) == len(l.buffer) {
			return nil, fmt.Errorf("line %d is longer than the limit of 1 MiB", l.number+1)
		}
		if l.err == io.EOF && len(text) > 0 { //nolint:errorlint // io.EOF is never wrapped
			l.skip(1, len(text))
			l.unterminated = true
			return trimLine(text), nil
		}
		if l.err != nil {
			return nil, l.err
		}
		l.fill()
	}
}

// trimLine removes what remains of a line end, the end-of-file mark of DOS, the zero bytes that
// a power cut leaves, and the byte-order mark of a file that was appended to another.
func trimLine(line []byte) []byte {
	const dosEndOfFile = 0x1a
	for len(line) > 0 {
		last := line[len(line)-1]
		if last != '\r' && last != dosEndOfFile && last != 0 {
			break
		}
		line = line[:len(line)-1]
	}
	for len(line) > 0 && (line[0] == 0 || line[0] == '\n') {
		line = line[1:]
	}
	return bytes.TrimPrefix(line, []byte(bomUTF8))
}

// Rest returns the text that has not been returned yet.
func (l *Lines) Rest() io.Reader {
	return io.MultiReader(bytes.NewReader(l.buffered()), l.source)
}

// Number returns the number of the line that was returned last, counted from 1.
func (l *Lines) Number() int { return l.number }
