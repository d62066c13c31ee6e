package config

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/delimited"
)

// table is a delimited file or a workbook that is being read row by row.
type table struct{ *delimited.Reader }

// spreadsheetError matches a spreadsheet's error value, such as #N/A, which begins with # but is not a comment.
var spreadsheetError = regexp.MustCompile(`^#([A-Z/0]+[!?]|N/[AV]|#+)$`)

// readTable calls read with the file whose path n holds. It does nothing if n is absent or empty.
func (l *loader) readTable(n *node, read func(*io.SectionReader) error) {
	if path := n.path(); path != "" {
		l.readTableAt(path, n, read)
	}
}

// readTableAt calls read with the file at a path, and records an error in that file on the line of n.
func (l *loader) readTableAt(path string, n *node, read func(*io.SectionReader) error) {
	object, err := blob.Stat(l.ctx, blob.Resolve(l.Dir, path))
	if err == nil {
		err = blob.Read(l.ctx, object, read)
	}
	if blob.IsTransient(err) {
		l.storageErr = err
	} else if err != nil {
		n.errorf("%s: %v", path, err)
	}
}

// openTable opens a table whose header is the first row that isHeader accepts.
// If there is no such row, it returns errNoHeader.
func openTable(file *io.SectionReader, errNoHeader error, isHeader func(cells []string) bool) (table, error) {
	lines, err := delimited.Open(file)
	if err != nil {
		return table{}, err
	}
	reader, err := delimited.NewReader(lines, isHeader)
	if errors.Is(err, delimited.ErrNoHeader) {
		return table{}, errNoHeader
	}
	return table{reader}, err
}

// forEachRow makes each row of data the current row in turn, and calls read. It adds the line number to an error.
func (t table) forEachRow(read func() error) error {
	for {
		err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if t.rowIsComment() || t.rowRepeatsHeader() {
			continue
		}
		if t.rowHasExtraCells() {
			err := errors.New("it has more cells than the header; put a cell that holds the delimiter in quotes")
			return atLine(t.Line(), err)
		}
		if err := read(); err != nil {
			return atLine(t.Line(), err)
		}
	}
}

func (t table) rowIsComment() bool {
	first := delimited.String(t.Field(0))
	return strings.HasPrefix(first, "#") && !spreadsheetError.MatchString(first)
}

func (t table) rowRepeatsHeader() bool {
	return delimited.String(t.Field(0)) == t.Header[0] && delimited.String(t.Field(1)) == t.Header[1]
}

// rowHasExtraCells reports whether the current row has a value beyond the last column of the header.
func (t table) rowHasExtraCells() bool {
	for i := len(t.Header); i < t.Len(); i++ {
		if len(t.Field(i)) > 0 {
			return true
		}
	}
	return false
}

// text returns a cell of the current row, or "" if the cell holds a word for no value, such as n/a.
func (t table) text(column int) string {
	cell := t.Field(column)
	if delimited.Absent(cell) {
		return ""
	}
	return delimited.String(cell)
}

func atLine(line int, err error) error { return fmt.Errorf("line %d: %w", line, err) }
