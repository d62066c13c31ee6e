package config

import (
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

// Times says how the times of a series are written.
type Times struct {
	Zone   *time.Location
	Order  timestamp.Order
	Format timestamp.Format
}

// ErrNotSeries is the error for a file that is no series of current, wind or tide.
var ErrNotSeries = errors.New("it has no row of column names with a time and such as tide_m, wind_mps or current_east_mps")

// readEnvironment reads the series of current, wind and tide, which may come in several files.
func (l *loader) readEnvironment(all *node) {
	e := &l.Site.Environment
	for _, n := range all.items() {
		n = n.filesAlone().allow("files", "timezone", "date_order", "time_format")
		times := Times{Order: n.get("date_order").dateOrder(), Format: n.get("time_format").timeFormat()}
		times.Zone, _ = timestamp.Zone(n.get("timezone").timezone())
		files := n.need("files", "a glob such as weather/*.csv")
		for _, pattern := range files.patterns() {
			found, err := pattern.Find(l.ctx, l.Dir)
			if err != nil {
				l.failed = err
			} else if len(found) == 0 {
				files.fault("%s matches no file; paths start from the station file's folder", pattern)
			}
			for _, f := range found {
				l.readTable(files, f.Name, func(file *io.SectionReader) error { return ReadSeries(file, times, e) })
			}
		}
	}
	for _, s := range []*method.Series{&e.TideM, &e.WindMPS, &e.CurrentEastMPS, &e.CurrentNorthMPS} {
		slices.SortStableFunc(*s, func(a, b method.Observation) int { return a.Time.Compare(b.Time) })
		*s = slices.CompactFunc(*s, func(a, b method.Observation) bool { return a.Time.Equal(b.Time) })
	}
}

var (
	observed   = regexp.MustCompile(`^(tide|waterlevel|wind|current)`)
	statedZone = regexp.MustCompile(`(?i)(UTC|GMT) ?([+-][\d:]+)?`)
)

// ReadSeries adds the rows of one table to e.
func ReadSeries(file *io.SectionReader, times Times, e *method.Environment) error {
	const timeNames = "timeutc datetimeutc timestamputc utc timestamp datetime time date"
	t, err := openTable(file, ErrNotSeries, func(cells []string) bool {
		return columnIn(cells, timeNames) >= 0 && slices.ContainsFunc(cells, func(c string) bool { return observed.MatchString(delimited.Key(c)) })
	})
	if err != nil {
		return err
	}
	const tide, wind, east, north, speed, direction = 0, 1, 2, 3, 4, 5
	columns := []struct {
		names     string
		units     map[string]float64
		bare      float64
		low, high float64
		quantity
	}{
		tide:      {names: "tide tideheight waterlevel", units: metres, low: -20, high: 20},
		wind:      {names: "wind windspeed", units: speeds, high: 90},
		east:      {names: "currenteast currentu", units: speeds, low: -9, high: 9},
		north:     {names: "currentnorth currentv", units: speeds, low: -9, high: 9},
		speed:     {names: "current currentspeed", units: speeds, high: 9},
		direction: {names: "currentdirection currentdir currentto currenttowards currentset", units: degrees, bare: 1, high: 360},
	}
	for i := range columns {
		if columns[i].quantity, err = t.quantity(columns[i].names, columns[i].units, columns[i].bare); err != nil {
			return err
		}
	}
	switch has := func(i int) bool { return columns[i].column >= 0 }; {
	case has(east) != has(north), has(speed) != has(direction) && !has(east):
		return errors.New("a current needs current_east_mps and current_north_mps, or current_speed_mps and current_direction_deg")
	case !has(tide) && !has(wind) && !has(east) && !has(speed):
		return ErrNotSeries
	}
	clock, date := columnIn(t.Header, timeNames), columnIn(t.Header, "date")
	if stated := statedZone.FindString(t.Header[clock]); stated != "" {
		if times.Zone, err = timestamp.Zone(stated); err != nil {
			return err
		}
	}
	type row struct {
		line   int
		time   string
		values [6]float64
	}
	var rows []row
	order := times.Order
	err = t.rows(func() (err error) {
		r := row{line: t.Line(), time: t.text(clock)}
		if date != clock {
			r.time = timestamp.Join(t.text(date), r.time)
		}
		for i := 0; i < len(columns) && err == nil; i++ {
			r.values[i], err = t.value(columns[i].quantity, columns[i].low, columns[i].high)
		}
		if order == "" {
			order = timestamp.OrderOf(r.time)
		}
		rows = append(rows, r)
		return err
	})
	if err != nil {
		return err
	}
	var at time.Time
	for _, r := range rows {
		if at, err = times.parse(r.time, order, at); err != nil {
			return atLine(r.line, err)
		}
		v := r.values
		if math.IsNaN(v[east] + v[north]) {
			towards := transit.Direction(v[direction])
			v[east], v[north] = v[speed]*towards.X, v[speed]*towards.Y
		}
		for i, s := range []*method.Series{tide: &e.TideM, wind: &e.WindMPS, east: &e.CurrentEastMPS, north: &e.CurrentNorthMPS} {
			if !math.IsNaN(v[i]) {
				*s = append(*s, method.Observation{Time: at, Value: v[i]})
			}
		}
	}
	return nil
}

// parse reads a time. In the hour that the end of summer time repeats, it is the first after the row before.
func (s Times) parse(text string, order timestamp.Order, before time.Time) (time.Time, error) {
	stamp, err := timestamp.Parse(text, order)
	if s.Format != "" {
		stamp, err = s.Format.Parse(text)
	}
	if err != nil {
		return time.Time{}, err
	}
	if instants := stamp.In(s.Zone); len(instants) == 2 && instants[0].After(before) {
		return instants[0], nil
	} else if len(instants) == 2 {
		return instants[1], nil
	}
	return stamp.Near(s.Zone, before)
}
