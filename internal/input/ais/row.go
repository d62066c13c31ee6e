package ais

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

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
	if math.Abs(p.Latitude) > 91 || math.Abs(p.Longitude) > 181 {
		return p, false, fmt.Errorf("latitude %v and longitude %v are not a position in degrees", p.Latitude, p.Longitude)
	}
	return p, !p.Valid() || within.contains(p), nil
}

// timeText returns the time in a column, with the date if that has a column of its own.
func (t *table) timeText(c column) string {
	date, clock := t.cell(dateField), t.Field(c.index)
	if date != nil { // a spreadsheet stores them as days and as a part of a day
		days, _ := t.decimal.Number(date)
		if part, _ := t.decimal.Number(clock); part >= 0 && part < 1 && days == math.Trunc(days) {
			return strconv.FormatFloat(days+part, 'f', 10, 64)
		}
	}
	return timestamp.Join(string(date), string(clock))
}

// rowTime returns the time in the first column that holds one, in the log's zone.
func (s *scanner) rowTime(t *table) (_ timestamp.Stamp, first error) {
	for _, c := range t.layout[timeField] {
		text := t.timeText(c)
		if text == "" {
			continue
		}
		stamp, err := s.parseTime(text, t.order)
		if err == nil {
			if len(text) == len("45000") { // whole days, or else a time of day that would pass for them
				stamp.Precision = 24 * time.Hour
			}
			stamp.Zoned = stamp.Zoned || c.utc
			stamp.Time, err = s.instant(stamp)
		}
		if err == nil || needsSetting(err) {
			return stamp, err
		}
		first = cmp.Or(first, err)
	}
	return timestamp.Stamp{}, cmp.Or(first, errors.New("it has no time"))
}

// row reads the rest of a row.
func (s *scanner) row(t *table, position transit.Position) (transit.Fix, error) {
	f := blankFix()
	f.Position, f.MMSI = position, s.MMSI
	whole, err := t.aligned()
	if err != nil {
		return f, err
	}
	stamp, err := s.rowTime(t)
	if err != nil {
		return f, err
	}
	if f.Time = stamp.Time; stamp.Precision > 0 {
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
	if t.signed && f.CourseDeg < 0 {
		f.CourseDeg += 409.6
	}
	if t.signed && f.SpeedKn < -1 {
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
	if r, ok := t.rows.(*delimited.Reader); ok && n < t.width && r.CutOff() {
		return false, errors.New("the file ends within it")
	}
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
