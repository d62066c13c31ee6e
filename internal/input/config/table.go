package config

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/delimited"
)

// table is a delimited file or a workbook that a station file names.
type table struct{ *delimited.Reader }

// readTable opens a file and calls read. Its faults are reported at node n.
func (l *loader) readTable(n *node, name string, read func(*io.SectionReader) error) {
	if name == "" {
		return
	}
	o, err := blob.Stat(l.ctx, blob.Resolve(l.Dir, name))
	if err == nil {
		err = blob.Read(l.ctx, o, read)
	}
	if blob.IsTransient(err) {
		l.failed = err
	} else if err != nil {
		n.fault("%s: %v", name, err)
	}
}

// openTable opens a table at the first row that isHeader accepts. If there is none, it returns missing.
func openTable(file *io.SectionReader, missing error, isHeader func(cells []string) bool) (t table, err error) {
	lines, err := delimited.Open(file)
	if err != nil {
		return t, err
	}
	if t.Reader, err = delimited.NewReader(lines, isHeader); errors.Is(err, delimited.ErrNoHeader) {
		err = missing
	}
	return t, err
}

// columnIn returns the first cell that has one of some names, which are [delimited.Key]s parted by spaces, or −1.
func columnIn(cells []string, names string) int {
	for _, name := range strings.Fields(names) {
		if i := slices.IndexFunc(cells, func(cell string) bool {
			key, _ := delimited.SplitUnit(cell)
			return key == name
		}); i >= 0 {
			return i
		}
	}
	return -1
}

// cellError is a spreadsheet's error, such as #N/A, which is no comment.
var cellError = regexp.MustCompile(`^#([A-Z/0]+[!?]|N/[AV]|#+)$`)

// rows calls read for each row, and puts the line in front of its error.
func (t table) rows(read func() error) error {
	for {
		if err := t.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if first := delimited.String(t.Field(0)); strings.HasPrefix(first, "#") && !cellError.MatchString(first) || first == t.Header[0] && delimited.String(t.Field(1)) == t.Header[1] {
			continue // a comment, or the header again
		}
		for i := len(t.Header); i < t.Len(); i++ {
			if len(t.Field(i)) > 0 {
				return fmt.Errorf("line %d: it has more cells than the header; put a cell that holds the delimiter in quotes", t.Line())
			}
		}
		if err := read(); err != nil {
			return atLine(t.Line(), err)
		}
	}
}

func atLine(line int, err error) error { return fmt.Errorf("line %d: %w", line, err) }

// quantity is a column of numbers with a unit.
type quantity struct {
	column int
	scale  float64
}

// The units of quantities, as [delimited.Key]s.
var (
	metres = map[string]float64{"m": 1, "metres": 1, "meters": 1, "cm": 0.01, "dm": 0.1, "ft": 0.3048, "feet": 0.3048}
	speeds = map[string]float64{"mps": 1, "ms": 1, "ms1": 1, "cms": 0.01, "cmps": 0.01, "kmh": 1 / 3.6,
		"kn": 1852.0 / 3600, "kt": 1852.0 / 3600, "kts": 1852.0 / 3600, "knots": 1852.0 / 3600, "mph": 0.44704}
	degrees = map[string]float64{"deg": 1, "degrees": 1, "degt": 1}
)

// quantity finds a column whose name is one of names, followed by a unit as in
// wind_kn or "Wind (m/s)". A column without a unit has the scale bare, and is
// refused if that is 0.
func (t table) quantity(names string, units map[string]float64, bare float64) (quantity, error) {
	for _, name := range strings.Fields(names) {
		for i, cell := range t.Header {
			unit, ok := strings.CutPrefix(delimited.Key(cell), name)
			key, _ := delimited.SplitUnit(cell)
			switch scale, known := units[unit]; {
			case ok && known:
				return quantity{i, scale}, nil
			case ok && unit == "" && bare != 0:
				return quantity{i, bare}, nil
			case key == name:
				return quantity{}, fmt.Errorf("the unit of column %q is not known; end its name with one such as _m, _mps or _kn", cell)
			}
		}
	}
	return quantity{-1, 1}, nil
}

// value returns the row's value of a quantity, or NaN if it has none.
func (t table) value(q quantity, low, high float64) (float64, error) {
	x, err := t.Decimal.Number(t.Field(q.column))
	if x *= q.scale; err == nil && (x < low || x > high) {
		err = fmt.Errorf("%s is out of range; leave the cell empty if it is not known", t.Field(q.column))
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", t.Header[q.column], err)
	}
	return x, err
}
