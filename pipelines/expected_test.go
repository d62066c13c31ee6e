package pipelines_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/passby/passby/schemas"
)

// expectedRow is a row of a CSV file of expected values, by column name.
type expectedRow map[string]string

// readExpected reads a CSV file that has a header and at least one row.
func readExpected(t *testing.T, path string) []expectedRow {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s has %d lines: %v", path, len(lines), err)
	}

	header := lines[0]
	var rows []expectedRow
	for _, line := range lines[1:] {
		row := expectedRow{}
		for i, cell := range line {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// number returns the number in a column, or NaN if there is none.
func (r expectedRow) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// time returns the time in a column, or the zero time if there is none.
func (r expectedRow) time(column string) time.Time {
	value, _ := time.Parse(time.RFC3339, r[column])
	return value
}

// findLevel returns the level for the ship and the band of an expected row.
func findLevel(t *testing.T, levels []schemas.Level, want expectedRow) schemas.Level {
	t.Helper()
	i := slices.IndexFunc(levels, func(level schemas.Level) bool {
		return float64(level.MMSI) == want.number("mmsi") && level.BandHz == want.number("band_hz")
	})
	if i < 0 {
		t.Fatalf("there is no level for %v", want)
	}
	return levels[i]
}
