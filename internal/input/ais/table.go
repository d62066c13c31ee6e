package ais

import (
	"errors"
	"fmt"
	"time"

	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

// rows is a table in any format, with its cells as text.
type rows interface {
	// Next returns a badRow for a row that can be passed over.
	Next() error
	Line() int
	Len() int
	Field(i int) []byte
}

type badRow struct{ error }

// table is rows with what is known of their columns.
type table struct {
	rows
	layout
	format  string
	columns map[string]string
	width   int
	decimal delimited.Decimal
	order   timestamp.Order
	// signed marks MarineCadastre's tables, which for some years had speed and course decoded as signed numbers.
	signed bool
}

// newTable checks that a header has the columns that are needed.
func (s *scanner) newTable(format string, header []string) (*table, error) {
	l, doubt := s.layoutOf(header)
	switch {
	case doubt != nil:
		return nil, doubt
	case !l.placesShips():
		return nil, ErrNotAIS
	case l[mmsiField] == nil && s.MMSI == 0:
		return nil, ErrNeedsMMSI
	}
	t := &table{layout: l, format: format, columns: l.names(header), width: len(header), decimal: delimited.Point, order: s.DateOrder}
	t.signed = delimited.Key(t.columns["time"]) == "basedatetime"
	return t, nil
}

func (s *scanner) delimitedTable(lines *delimited.Lines) (*table, error) {
	r, err := delimited.NewReader(lines, s.isHeader)
	if errors.Is(err, delimited.ErrNoHeader) {
		return nil, ErrNotAIS
	} else if err != nil {
		return nil, endOf(err)
	}
	t, err := s.newTable("delimited text", r.Header)
	if err != nil {
		return nil, err
	}
	t.rows, t.decimal, t.width = r, r.Decimal, r.Width
	if t.order == "" && delimited.Key(t.columns["station_type"]) == "typeofmobile" {
		t.order = timestamp.DayFirst // the Danish Maritime Authority's layout
	}
	return t, nil
}

// table reads a table. It opens it a second time if it has to look ahead for
// a date that shows the order of day and month.
func (s *scanner) table(open func() (*table, error)) error {
	t, err := open()
	if err != nil {
		return err
	}
	s.summary.Format, s.summary.Columns = t.format, t.columns
	for {
		err := t.Next()
		if _, bad := err.(badRow); err != nil && !bad { //nolint:errorlint // never wrapped, and this is the hot loop
			return endOf(err)
		}
		if err != nil {
			s.summary.Records++
			s.garbled(t.Line(), err)
		} else if err := s.record(t, open); err != nil {
			return err
		}
	}
}

// record reports the row at which t stands.
func (s *scanner) record(t *table, open func() (*table, error)) error {
	position, wanted, err := t.position(s.Within)
	if err != nil {
		if header := t.newHeader(); s.isHeader(header) {
			return s.follow(t, header)
		}
		s.garbled(t.Line(), err)
	}
	if s.summary.Records++; !wanted {
		if s.zone != time.UTC { // every row helps to tell the two hours at the end of summer time apart
			_, _ = s.rowTime(t)
		}
		return nil
	}
	f, err := s.row(t, position)
	if errors.Is(err, timestamp.ErrOrder) {
		if t.order = findOrder(open); t.order != "" {
			f, err = s.row(t, position)
		}
	}
	switch {
	case err == nil:
		if f.MMSI == s.MMSI || isShip(f.MMSI, t.cell(stationField)) {
			return s.report(f)
		}
		return nil
	case needsSetting(err):
		return fmt.Errorf("line %d: %w", t.Line(), err)
	case position.Valid():
		s.misread++
	}
	s.garbled(t.Line(), err)
	return nil
}

// findOrder looks through a table for a date that can be read in only one order.
func findOrder(open func() (*table, error)) timestamp.Order {
	t, err := open()
	if err != nil {
		return ""
	}
	seen := make([]string, len(t.layout[timeField]))
	for {
		if err := t.Next(); errors.As(err, new(badRow)) {
			continue
		} else if err != nil {
			return ""
		}
		for i, c := range t.layout[timeField] {
			text := t.timeText(c)
			if date := text[:min(len(text), len("31/12/2025"))]; date != seen[i] {
				if order := timestamp.OrderOf(text); order != "" {
					return order
				}
				seen[i] = date
			}
		}
	}
}

// newHeader returns the cells of a row that could be a header, as in files of text that were joined.
func (t *table) newHeader() (cells []string) {
	if r, ok := t.rows.(*delimited.Reader); ok {
		for i := range r.Len() {
			cells = append(cells, delimited.String(r.Field(i)))
		}
	}
	return cells
}

// follow lets the rows from here on be read under another header.
func (s *scanner) follow(t *table, header []string) error {
	next, err := s.newTable(t.format, header)
	if err != nil {
		return fmt.Errorf("line %d begins a table that cannot be read; split the file there", t.Line())
	}
	r, _ := t.rows.(*delimited.Reader)
	t.layout, t.signed, t.width = next.layout, next.signed, len(header)+r.Width-len(r.Header)
	return nil
}
