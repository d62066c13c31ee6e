// Package delimited reads tables of text as providers, loggers and
// spreadsheets save them: in any common encoding, with commas, semicolons,
// tabs, bars or spaces, with decimal points or commas, under title rows and
// among blank rows.
//
// encoding/csv has to be told the delimiter, splits and copies every field of
// every row, and lets one stray quote swallow the rest of a file. AIS archives
// have millions of rows, nearly all of which can be dropped after one field.
package delimited

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// ErrNoHeader is the error of [NewReader] when it recognises no row.
var ErrNoHeader = errors.New("no row of column names was recognised")

// Reader reads the rows of a table.
type Reader struct {
	// Header is the row that was recognised.
	Header []string
	// Preamble holds the lines above it.
	Preamble []string
	// Width is the number of cells in a row: that of the header, or more if
	// the first rows all end in further delimiters.
	Width int
	// Decimal is the decimal mark that the first rows use.
	Decimal Decimal

	lines     *Lines
	delimiter byte
	line      int
	// fields are the cells split off so far, and rest is what follows them, or nil.
	fields   [][]byte
	rest     []byte
	unquoted []byte
}

// NewReader finds the first row that isHeader accepts under any delimiter, and
// returns a Reader of the rows below it.
func NewReader(lines *Lines, isHeader func(cells []string) bool) (*Reader, error) {
	const longestPreamble = 200
	r := &Reader{lines: lines}
	sample := lines.Peek()
	for n, line := range sample[:min(len(sample), longestPreamble)] {
		for _, r.delimiter = range []byte("\t;|, ") {
			if r.Header = r.cells(line); len(r.Header) > 1 && isHeader(r.Header) {
				r.Decimal, r.Width = r.sniffDecimal(sample[n+1:]), r.sniffWidth(sample[n+1:])
				for range n + 1 {
					if _, err := lines.Next(); err != nil {
						return nil, err
					}
				}
				return r, nil
			}
		}
		r.Preamble = append(r.Preamble, String(line))
	}
	for range sample { // a failure to read, or a line past the limit, is the better explanation
		if _, err := lines.Next(); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return nil, ErrNoHeader
}

func (r *Reader) sniffWidth(lines [][]byte) int {
	var widths []int
	for _, line := range lines[:min(len(lines), 100)] {
		if cells := r.cells(line); len(cells) > len(r.Header) && strings.Join(cells[len(r.Header):], "") == "" {
			widths = append(widths, len(cells))
		} else if len(cells) >= len(r.Header) {
			return len(r.Header)
		}
	}
	if len(widths) == 0 {
		return len(r.Header)
	}
	return slices.Min(widths)
}

// cells splits one line.
func (r *Reader) cells(line []byte) []string {
	r.begin(line)
	cells := make([]string, r.Len())
	for i := range cells {
		cells[i] = String(r.Field(i))
	}
	return cells
}

func (r *Reader) begin(line []byte) {
	r.fields, r.rest, r.unquoted = r.fields[:0], line, r.unquoted[:0]
	if r.delimiter == ' ' {
		r.rest = bytes.TrimSpace(line)
	}
}

// Next moves to the next row that is not blank, or returns io.EOF.
func (r *Reader) Next() error {
	for {
		line, err := r.lines.Next()
		if err != nil {
			return err
		}
		r.line = r.lines.Number()
		if !slices.ContainsFunc(line, func(c byte) bool { return c > ' ' && c != r.delimiter && c != '"' }) {
			continue
		}
		if bytes.IndexByte(line, '"') >= 0 {
			line = r.withBrokenCell(line)
		}
		r.begin(line)
		return nil
	}
}

// withBrokenCell completes a row that has line breaks inside a quoted cell. It
// joins lines only if the result is a row as wide as the header. Otherwise the
// quote is a stray one, as in a garbled ship's name, and costs no other row.
func (r *Reader) withBrokenCell(line []byte) []byte {
	const mostLines = 16
	quote, l := []byte{'"'}, r.lines
	if bytes.Count(line, quote)%2 == 0 || len(r.cells(line)) >= len(r.Header) {
		return line
	}
	row := slices.Clone(line)
	for l.err == nil && l.end-l.start < 1<<16 {
		l.fill()
	}
	first, ahead := row, l.buffer[l.start:l.end]
	for n := 1; n <= mostLines && len(ahead) > 0; n++ {
		next, after, whole := bytes.Cut(ahead, []byte{l.separator})
		if !whole && l.err == nil || len(row)+len(next) >= MaxLine {
			break
		}
		row, ahead = append(append(row, '\n'), trimLine(next)...), after
		if bytes.Count(row, quote)%2 == 0 {
			if len(r.cells(row)) != r.Width {
				break
			}
			l.start, l.number = l.end-len(ahead), l.number+n
			return row
		}
	}
	return first
}

// Line returns the number of the line on which the row begins.
func (r *Reader) Line() int { return r.line }

// CutOff reports whether the file ends within the row, so that its last cell may lack digits.
func (r *Reader) CutOff() bool { return r.lines.unended && r.Len() < len(r.Header) }

// Len returns the number of cells in the row.
func (r *Reader) Len() int {
	for r.rest != nil {
		r.split()
	}
	return len(r.fields)
}

// Field returns cell i of the row without quotes and padding, or nil if there
// is none. It is valid until the next row. Later cells are not looked at.
func (r *Reader) Field(i int) []byte {
	for len(r.fields) <= i && r.rest != nil {
		r.split()
	}
	if i < 0 || i >= len(r.fields) {
		return nil
	}
	return bytes.TrimSpace(r.fields[i])
}

func (r *Reader) split() {
	for len(r.rest) > 0 && r.rest[0] == ' ' {
		r.rest = r.rest[1:]
	}
	if len(r.rest) > 0 && r.rest[0] == '"' && r.splitQuoted() {
		return
	}
	field := r.rest
	if n := bytes.IndexByte(field, r.delimiter); n >= 0 {
		field, r.rest = field[:n], field[n+1:]
	} else {
		r.rest = nil
	}
	r.fields = append(r.fields, field)
}

// splitQuoted splits off a quoted cell, unless its quotes do not close at a delimiter.
func (r *Reader) splitQuoted() bool {
	start, text := len(r.unquoted), r.rest[1:]
	for {
		part, after, closed := bytes.Cut(text, []byte{'"'})
		if !closed {
			return false
		}
		r.unquoted = append(r.unquoted, part...)
		if len(after) > 0 && after[0] == '"' {
			r.unquoted, text = append(r.unquoted, '"'), after[1:]
			continue
		}
		if r.delimiter != ' ' {
			after = bytes.TrimLeft(after, " ")
		}
		switch {
		case len(after) == 0:
			r.rest = nil
		case after[0] == r.delimiter:
			r.rest = after[1:]
		default:
			return false
		}
		r.fields = append(r.fields, r.unquoted[start:])
		return true
	}
}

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

// SplitUnit parts a name such as "Speed (kn)" or "Length [m]" into the Key of
// the name and the unit in lower case.
func SplitUnit(name string) (key, unit string) {
	if i := strings.IndexAny(name, "(["); i > 0 {
		name, unit = name[:i], strings.ToLower(strings.Trim(name[i:], "()[] "))
	}
	return Key(name), unit
}
