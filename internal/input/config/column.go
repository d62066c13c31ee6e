package config

import (
	"fmt"
	"strings"

	"github.com/passby/passby/internal/input/delimited"
)

// noColumn is the index of a column that a table does not have. Its cells read as empty.
const noColumn = -1

// findColumn returns the index of the column with the first of the names that occurs in a header, or noColumn.
// The names are written as [delimited.Key] returns them. A unit in brackets after a column's name is ignored.
func findColumn(header []string, names ...string) int {
	for _, name := range names {
		for i, heading := range header {
			key, _ := delimited.SplitUnit(heading)
			if key == name {
				return i
			}
		}
	}
	return noColumn
}

// hasColumn reports whether a header has a column with one of the names.
func hasColumn(header []string, names ...string) bool {
	return findColumn(header, names...) != noColumn
}

// unitScales maps each spelling of a unit, as [delimited.Key] returns it, to the factor that converts it.
type unitScales map[string]float64

const (
	metresPerFoot = 0.3048
	mpsPerKnot    = 1852.0 / 3600
)

var (
	toMetres = unitScales{
		"m": 1, "metres": 1, "meters": 1,
		"cm": 0.01,
		"dm": 0.1,
		"ft": metresPerFoot, "feet": metresPerFoot,
	}
	toMetresPerSecond = unitScales{
		"mps": 1, "ms": 1, "ms1": 1,
		"cms": 0.01, "cmps": 0.01,
		"kmh": 1 / 3.6,
		"kn":  mpsPerKnot, "kt": mpsPerKnot, "kts": mpsPerKnot, "knots": mpsPerKnot,
		"mph": 0.44704,
	}
	toDegrees = unitScales{"deg": 1, "degrees": 1, "degt": 1}
	toHertz   = unitScales{"hz": 1, "khz": 1000}
)

// quantity describes a column of numbers whose heading is a name and a unit, as in wind_kn or "Wind (m/s)".
type quantity struct {
	// names lists the accepted names, in order of preference.
	names []string
	units unitScales
	// needsUnit refuses a heading without a unit. Otherwise the values of such a column are taken as they are.
	needsUnit bool
	// low and high bound the values, after conversion.
	low, high float64
}

// numberColumn is a column of numbers in one table.
type numberColumn struct {
	// index is noColumn if the table does not have the column.
	index int
	// scale is the factor that converts the column's unit.
	scale float64
	// low and high bound the values, after conversion.
	low, high float64
}

func (c numberColumn) present() bool { return c.index != noColumn }

// findQuantity looks for the column of a quantity. A column that is missing is not an error, but an unknown unit is.
func (t table) findQuantity(q quantity) (numberColumn, error) {
	for _, name := range q.names {
		for i, heading := range t.Header {
			if scale, ok := q.scaleOf(heading, name); ok {
				return numberColumn{index: i, scale: scale, low: q.low, high: q.high}, nil
			}
			key, _ := delimited.SplitUnit(heading)
			if key == name {
				return numberColumn{}, fmt.Errorf(
					"the unit of column %q is not known; end its name with one such as _m, _mps or _kn", heading)
			}
		}
	}
	return numberColumn{index: noColumn, scale: 1}, nil
}

// scaleOf returns the factor for the unit in a heading, and whether the heading is name followed by an accepted unit.
func (q quantity) scaleOf(heading, name string) (float64, bool) {
	unit, ok := strings.CutPrefix(delimited.Key(heading), name)
	if !ok {
		return 0, false
	}
	if unit == "" {
		return 1, !q.needsUnit
	}
	scale, ok := q.units[unit]
	return scale, ok
}

// number returns the converted value of a column in the current row, or NaN if the row has none.
func (t table) number(column numberColumn) (float64, error) {
	cell := t.Field(column.index)
	x, err := t.Decimal.Number(cell)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", t.Header[column.index], err)
	}
	x *= column.scale
	if x < column.low || x > column.high {
		return 0, fmt.Errorf("%s: %s is out of range; leave the cell empty if it is not known",
			t.Header[column.index], cell)
	}
	return x, nil
}
