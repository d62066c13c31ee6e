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

// TimeOptions says how the times of a series are written.
type TimeOptions struct {
	Zone   *time.Location
	Order  timestamp.Order
	Format timestamp.Format
}

// ErrNotSeries is the error for a file that is not a series of current, wind or tide.
var ErrNotSeries = errors.New(
	"it has no row of column names with a time and such as tide_m, wind_mps or current_east_mps")

// The quantities of a series, as indices into seriesQuantities, seriesColumns and seriesRow.values.
const (
	tide = iota
	wind
	currentEast
	currentNorth
	currentSpeed
	currentDirection
	seriesQuantityCount
)

const maxCurrentMPS = 9

var seriesQuantities = [seriesQuantityCount]quantity{
	tide: {
		names:     []string{"tide", "tideheight", "waterlevel"},
		units:     toMetres,
		needsUnit: true,
		low:       -20,
		high:      20,
	},
	wind: {
		names:     []string{"wind", "windspeed"},
		units:     toMetresPerSecond,
		needsUnit: true,
		high:      90,
	},
	currentEast: {
		names:     []string{"currenteast", "currentu"},
		units:     toMetresPerSecond,
		needsUnit: true,
		low:       -maxCurrentMPS,
		high:      maxCurrentMPS,
	},
	currentNorth: {
		names:     []string{"currentnorth", "currentv"},
		units:     toMetresPerSecond,
		needsUnit: true,
		low:       -maxCurrentMPS,
		high:      maxCurrentMPS,
	},
	currentSpeed: {
		names:     []string{"current", "currentspeed"},
		units:     toMetresPerSecond,
		needsUnit: true,
		high:      maxCurrentMPS,
	},
	currentDirection: {
		names: []string{"currentdirection", "currentdir", "currentto", "currenttowards", "currentset"},
		units: toDegrees,
		high:  360,
	},
}

var (
	// timeColumnNames lists the names of a column of times, in order of preference.
	timeColumnNames = []string{"timeutc", "datetimeutc", "timestamputc", "utc", "timestamp", "datetime", "time", "date"}
	// observationHeading matches the [delimited.Key] of a column that may hold one of the quantities.
	observationHeading = regexp.MustCompile(`^(tide|waterlevel|wind|current)`)
	// zoneInHeading matches the time zone in a heading such as "Time (UTC-1)".
	zoneInHeading = regexp.MustCompile(`(?i)(UTC|GMT) ?([+-][\d:]+)?`)
)

// seriesColumns holds the column of each quantity.
type seriesColumns [seriesQuantityCount]numberColumn

// seriesRow is a row whose time has not been parsed yet. A value that the row does not give is NaN.
type seriesRow struct {
	line   int
	time   string
	values [seriesQuantityCount]float64
}

// ReadSeries adds the rows of one table to an environment.
func ReadSeries(file *io.SectionReader, times TimeOptions, environment *method.Environment) error {
	t, err := openTable(file, ErrNotSeries, isSeriesHeader)
	if err != nil {
		return err
	}
	columns, err := findSeriesColumns(t)
	if err != nil {
		return err
	}
	timeColumn := findColumn(t.Header, timeColumnNames...)
	if zone := zoneInHeading.FindString(t.Header[timeColumn]); zone != "" {
		times.Zone, err = timestamp.Zone(zone)
		if err != nil {
			return err
		}
	}
	// All rows are read before any time is parsed, because only a later date may show the order of day and month.
	rows, err := readSeriesRows(t, timeColumn, columns)
	if err != nil {
		return err
	}
	if times.Order == "" {
		times.Order = inferDateOrder(rows)
	}
	var previous time.Time
	for _, row := range rows {
		at, err := times.parse(row.time, previous)
		if err != nil {
			return atLine(row.line, err)
		}
		row.addTo(environment, at)
		previous = at
	}
	return nil
}

func isSeriesHeader(cells []string) bool {
	isObservation := func(cell string) bool { return observationHeading.MatchString(delimited.Key(cell)) }
	return hasColumn(cells, timeColumnNames...) && slices.ContainsFunc(cells, isObservation)
}

// findSeriesColumns finds the columns of a series. It refuses a table with none, or with half of a current.
func findSeriesColumns(t table) (seriesColumns, error) {
	var columns seriesColumns
	for i, q := range seriesQuantities {
		column, err := t.findQuantity(q)
		if err != nil {
			return columns, err
		}
		columns[i] = column
	}
	has := func(index int) bool { return columns[index].present() }
	hasOneComponent := has(currentEast) != has(currentNorth)
	hasOnlySpeedOrDirection := has(currentSpeed) != has(currentDirection) && !has(currentEast)
	if hasOneComponent || hasOnlySpeedOrDirection {
		return columns, errors.New(
			"a current needs current_east_mps and current_north_mps, or current_speed_mps and current_direction_deg")
	}
	if !has(tide) && !has(wind) && !has(currentEast) && !has(currentSpeed) {
		return columns, ErrNotSeries
	}
	return columns, nil
}

// readSeriesRows reads every row. If the table has the date in a column of its own, it is joined to the time.
func readSeriesRows(t table, timeColumn int, columns seriesColumns) ([]seriesRow, error) {
	dateColumn := findColumn(t.Header, "date")
	var rows []seriesRow
	err := t.forEachRow(func() error {
		row := seriesRow{line: t.Line(), time: t.text(timeColumn)}
		if dateColumn != timeColumn {
			row.time = timestamp.Join(t.text(dateColumn), row.time)
		}
		for i, column := range columns {
			value, err := t.number(column)
			if err != nil {
				return err
			}
			row.values[i] = value
		}
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

// inferDateOrder returns the order of day and month in the first row that shows it, or "" if no row does.
func inferDateOrder(rows []seriesRow) timestamp.Order {
	for _, row := range rows {
		if order := timestamp.OrderOf(row.time); order != "" {
			return order
		}
	}
	return ""
}

// addTo appends the known values of a row to their series. If the row lacks
// a component of the current, both are computed from its speed and direction.
func (r seriesRow) addTo(environment *method.Environment, at time.Time) {
	eastMPS := r.values[currentEast]
	northMPS := r.values[currentNorth]
	if math.IsNaN(eastMPS) || math.IsNaN(northMPS) {
		towards := transit.Direction(r.values[currentDirection])
		eastMPS = r.values[currentSpeed] * towards.X
		northMPS = r.values[currentSpeed] * towards.Y
	}
	add := func(series *method.Series, value float64) {
		if !math.IsNaN(value) {
			*series = append(*series, method.Observation{Time: at, Value: value})
		}
	}
	add(&environment.TideM, r.values[tide])
	add(&environment.WindMPS, r.values[wind])
	add(&environment.CurrentEastMPS, eastMPS)
	add(&environment.CurrentNorthMPS, northMPS)
}

// parse reads the time of a row. A local time that occurs twice, at the end of summer time,
// is taken as its first occurrence if that is after the previous row, and otherwise as its second.
func (t TimeOptions) parse(text string, previous time.Time) (time.Time, error) {
	stamp, err := t.parseStamp(text)
	if err != nil {
		return time.Time{}, err
	}
	instants := stamp.Instants(t.Zone)
	if len(instants) != 2 {
		return stamp.Near(t.Zone, previous)
	}
	if instants[0].After(previous) {
		return instants[0], nil
	}
	return instants[1], nil
}

func (t TimeOptions) parseStamp(text string) (timestamp.Stamp, error) {
	if t.Format != "" {
		return t.Format.Parse(text)
	}
	return timestamp.Parse(text, t.Order)
}
