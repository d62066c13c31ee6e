package schemas_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/schemas"
)

// The manual lists the columns in the words that the files carry.
func TestManualListsEveryColumn(t *testing.T) {
	manual, err := os.ReadFile("../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, columns := range [][]columnar.Column{
		columnar.Columns[schemas.SPL]()[:4], columnar.Columns[schemas.Track](), columnar.Columns[schemas.Transit](),
		columnar.Columns[schemas.Window](), columnar.Columns[schemas.Level](), columnar.Columns[schemas.Problem](),
	} {
		var want strings.Builder
		for _, c := range columns {
			if c.Unit == "" || c.Description == "" {
				t.Errorf("the column %s lacks a unit or a description", c.Name)
			}
			fmt.Fprintf(&want, "| `%s` | %s | %s |\n", c.Name, strings.TrimPrefix(c.Unit, "none"), c.Description)
		}
		if !strings.Contains(strings.ReplaceAll(string(manual), "\r", ""), want.String()) {
			t.Errorf("docs/tables.md should have:\n%s", &want)
		}
	}
}
