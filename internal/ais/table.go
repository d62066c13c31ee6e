package ais

import (
	"errors"
	"fmt"
	"math"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/delimited"
	"github.com/passby/passby/internal/timestamp"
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
	format string
	// columns is nil where each row brings its own names.
	columns map[string]string
	width   int
	decimal delimited.Decimal
	order   timestamp.Order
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
	return &table{layout: l, format: format, columns: l.names(header), width: len(header), decimal: delimited.Point, order: s.DateOrder}, nil
}

func (s *scanner) delimitedTable(lines *delimited.Lines) (*table, error) {
	r, err := delimited.NewReader(lines, func(cells []string) bool {
		l, _ := s.layoutOf(cells)
		return l[latitudeField] != nil && l[longitudeField] != nil && (l[timeField] != nil || l[mmsiField] != nil)
	})
	if errors.Is(err, delimited.ErrNoHeader) {
		return nil, ErrNotAIS
	} else if err != nil {
		return nil, err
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
		s.summary.Records++
		if err != nil {
			s.garbled(t.Line(), err)
			continue
		}
		position, wanted, err := t.position(s.Within)
		if err != nil && !t.repeatsHeader() {
			s.garbled(t.Line(), err)
		}
		if !wanted {
			continue
		}
		f, err := s.row(t, position)
		if errors.Is(err, timestamp.ErrOrder) {
			if t.order = s.findOrder(open); t.order == "" {
				return fmt.Errorf("line %d: %w", t.Line(), err)
			}
			f, err = s.row(t, position)
		}
		if err != nil {
			s.misread++
			s.garbled(t.Line(), err)
		} else if isShip(f.MMSI, t.cell(stationField)) || f.MMSI == s.MMSI {
			if err := s.report(f); err != nil {
				return err
			}
		}
	}
}

func (s *scanner) findOrder(open func() (*table, error)) (order timestamp.Order) {
	t, err := open()
	var seen string
	for ; err == nil && order == ""; err = t.Next() {
		if text := t.timeText(t.layout[timeField][0]); len(text) >= 10 && text[:10] != seen {
			order, seen = timestamp.OrderOf(text), text[:10]
		}
	}
	return order
}

// repeatsHeader reports whether the row is a header, as in files that were joined.
func (t *table) repeatsHeader() bool {
	return t.columns != nil && delimited.String(t.cell(latitudeField)) == t.columns["latitude"]
}

// find returns the row's cell for a field, or nil.
func (t *table) find(f field) ([]byte, float64) {
	for _, c := range t.layout[f] {
		if cell := t.Field(c.index); !delimited.Absent(cell) {
			return cell, c.scale
		}
	}
	return nil, 1
}

func (t *table) cell(f field) []byte {
	cell, _ := t.find(f)
	return cell
}

// number returns a field's value, or NaN if it has none.
func (t *table) number(f field) (float64, error) {
	cell, scale := t.find(f)
	x, err := t.decimal.Number(cell)
	if err != nil {
		err = fmt.Errorf("%s: %w", vocabulary[f].name, err)
	}
	return x * scale, err
}

// position reads no more of a row than it takes to find it outside the box.
func (t *table) position(within *Box) (p transit.Position, wanted bool, err error) {
	if p.Latitude, err = t.number(latitudeField); err != nil || math.Abs(p.Latitude) <= 90 && !within.hasLatitude(p.Latitude) {
		return p, false, err
	}
	if p.Longitude, err = t.number(longitudeField); err != nil {
		return p, false, err
	}
	if p.Longitude > 180 && p.Longitude <= 360 && p.Longitude != 181 {
		p.Longitude -= 360
	}
	if math.Abs(p.Latitude) > 91 && math.Abs(p.Latitude) < 1000 || math.Abs(p.Longitude) > 181 && math.Abs(p.Longitude) < 1000 {
		return p, false, nil // a corrupt message, faithfully decoded
	} else if math.Abs(p.Latitude) > 91 || math.Abs(p.Longitude) > 181 {
		return p, false, fmt.Errorf("%v, %v is not a position in degrees", p.Latitude, p.Longitude)
	}
	return p, !p.Valid() || within.contains(p), nil
}

func (t *table) timeText(c column) string {
	return timestamp.Join(string(t.cell(dateField)), string(t.Field(c.index)))
}

// stamp returns the time in the first column that holds one.
func (s *scanner) stamp(t *table) (stamp timestamp.Stamp, first error) {
	for _, c := range t.layout[timeField] {
		if text := t.timeText(c); text != "" {
			stamp, err := s.parseTime(text, t.order)
			if stamp.Zoned = stamp.Zoned || c.utc; err == nil || errors.Is(err, timestamp.ErrOrder) {
				return stamp, err
			} else if first == nil {
				first = err
			}
		}
	}
	if first == nil {
		first = errors.New("it has no time")
	}
	return stamp, first
}

// row reads the rest of a row.
func (s *scanner) row(t *table, position transit.Position) (transit.Fix, error) {
	f := blankFix()
	f.Position, f.MMSI = position, s.MMSI
	whole, err := t.aligned()
	if err != nil {
		return f, err
	}
	stamp, err := s.stamp(t)
	if err != nil {
		return f, err
	}
	if f.Time, err = s.instant(stamp); err != nil {
		return f, err
	}
	if stamp.Precision > 0 {
		s.sanity.withoutSeconds++
	}
	if cell := t.cell(mmsiField); cell != nil || s.MMSI == 0 {
		if f.MMSI, err = ParseMMSI(cell); err != nil {
			return f, err
		}
	}
	for i, x := range []*float64{&f.SpeedKn, &f.CourseDeg, &f.HeadingDeg} {
		if field := speedField + field(i); whole || t.beforeName(field) {
			if *x, err = t.number(field); err != nil {
				return f, err
			}
		}
	}
	// MarineCadastre decoded these two as signed numbers for some years.
	if f.CourseDeg < 0 {
		f.CourseDeg += 409.6
	}
	if f.SpeedKn < -1 {
		f.SpeedKn += 102.4
	}
	if whole {
		f.Vessel = t.vessel()
	}
	return f, nil
}

// aligned reports whether all cells of the row stand under their headings. A
// delimiter in an unquoted name moves the later ones, but spares the earlier.
func (t *table) aligned() (bool, error) {
	n := t.Len()
	for f := timeField; f <= longitudeField && n != t.width; f++ {
		if t.layout[f] != nil && (n > t.width && !t.beforeName(f) || n < t.width && t.layout[f][0].index >= n-1) {
			return false, fmt.Errorf("it has %d cells where the table has %d", n, t.width)
		}
	}
	return n <= t.width, nil
}

func (t *table) beforeName(f field) bool {
	return t.layout[f] != nil && t.layout[nameField] != nil && t.layout[f][0].index < t.layout[nameField][0].index
}
