package dataset

import (
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/schemas"
)

// The tables that a run writes.
var (
	SPL           = StationTable[schemas.SPL]("spl")
	Tracks        = StationTable[schemas.Track]("tracks")
	Problems      = StationTable[schemas.Problem]("problems")
	Health        = StationTable[schemas.Health]("health")
	Transits      = reviewedTable("transits", transitRows)
	Windows       = resultTable("windows", windowRows)
	Levels        = resultTable("levels", levelRows)
	Uncertainties = resultTable("uncertainties", uncertaintyRows)
	Disturbances  = resultTable("disturbances", disturbanceRows)
)

// Tables is the registry. The layout of OUT, the planner, export, the test of the
// manual and the comparison of runners all take their tables from it.
var Tables = []*Table{SPL, Tracks, Problems, Health, Transits, Windows, Levels, Uncertainties, Disturbances}

// Table describes one table of OUT.
type Table struct {
	// Name is also the name of the table's folder.
	Name    string
	Columns []columnar.Column
	// encodeResults returns the file that holds a day's passes. It is nil unless the table is a result table.
	encodeResults func(passes []Reviewed, metadata map[string]string) ([]byte, error)
}

// StationTable describes a table that is partitioned by station and date.
func StationTable[Row any](name string) *Table {
	return &Table{Name: name, Columns: columnar.MustColumns[Row]()}
}

// resultTable describes a table that is partitioned by method, station and date.
// It holds the rows that rowsOf makes of each measured pass.
func resultTable[Row any](name string, rowsOf func(*method.Measurement) []Row) *Table {
	return reviewedTable(name, func(pass Reviewed) []Row { return rowsOf(pass.Measurement) })
}

// reviewedTable describes a result table whose rows also depend on the review.
func reviewedTable[Row any](name string, rowsOf func(Reviewed) []Row) *Table {
	table := StationTable[Row](name)
	table.encodeResults = func(passes []Reviewed, metadata map[string]string) ([]byte, error) {
		var rows []Row
		for _, pass := range passes {
			rows = append(rows, rowsOf(pass)...)
		}
		return columnar.Encode(rows, metadata)
	}
	return table
}

// IsResult reports whether the table holds a method's results, and so is partitioned by method.
func (t *Table) IsResult() bool { return t.encodeResults != nil }

// ResultTables returns the tables that hold a method's results. [Transits] is the first.
func ResultTables() []*Table {
	return slices.DeleteFunc(slices.Clone(Tables), func(t *Table) bool { return !t.IsResult() })
}

// TableNames returns the names of [Tables].
func TableNames() []string {
	var names []string
	for _, table := range Tables {
		names = append(names, table.Name)
	}
	return names
}
