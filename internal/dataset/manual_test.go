package dataset_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/internal/dataset"
)

// The manual lists the columns in the words that the files carry.
func TestManualListsEveryColumn(t *testing.T) {
	manual, err := os.ReadFile("../../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range slices.Concat(dataset.Tables, dataset.CommandTables) {
		var want strings.Builder
		for _, c := range table.Columns {
			if c.Unit == "" || c.Description == "" {
				t.Errorf("the column %s lacks a unit or a description", c.Name)
			}
			if c.PerBand && !strings.HasSuffix(c.Name, "_10") {
				continue // the manual shows only the first band
			}
			fmt.Fprintf(&want, "| `%s` | %s | %s |\n", c.Name, strings.TrimPrefix(c.Unit, "none"), c.Description)
		}
		if !strings.Contains(strings.ReplaceAll(string(manual), "\r", ""), want.String()) {
			t.Errorf("docs/tables.md should have:\n%s", &want)
		}
	}
}
