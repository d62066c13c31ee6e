package fleet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/dataset"
)

// Folder returns where the tables are saved.
func (s *Study) Folder() string { return blob.Join(s.Out, dataset.FleetFolder) }

// Save replaces the previous study's tables. It writes empty tables too, so that no old table is left behind.
func (s *Study) Save(ctx context.Context) error {
	var t tables
	for _, class := range s.Classes {
		t.addClass(s, class)
	}
	path := func(table *dataset.Table) string { return blob.Join(s.Out, table.File()) }
	return errors.Join(
		dataset.WriteRows(ctx, path(dataset.FleetClasses), t.classes, s.Request),
		dataset.WriteRows(ctx, path(dataset.FleetPercentiles), t.percentiles, s.Request),
		dataset.WriteRows(ctx, path(dataset.FleetRegressions), t.regressions, s.Request),
		dataset.WriteRows(ctx, path(dataset.FleetShips), t.ships, s.Request),
		dataset.WriteRows(ctx, path(dataset.FleetDifferences), t.differences, s.Request),
	)
}

// WriteJSON writes one line for each class. The line is the class's row of the table
// classes, with an array of its rows for each of the other tables.
func (s *Study) WriteJSON(w io.Writer) error {
	for _, class := range s.Classes {
		var t tables
		t.addClass(s, class)
		var line bytes.Buffer
		if err := columnar.WriteJSON(&line, t.classes); err != nil {
			return err
		}
		line.Truncate(line.Len() - len("}\n")) // Reopen the object, to add members.
		err := errors.Join(
			appendArray(&line, "regressions", t.regressions),
			appendArray(&line, "percentiles", t.percentiles),
			appendArray(&line, "ships", t.ships),
			appendArray(&line, "differences", t.differences),
		)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s}\n", &line); err != nil {
			return err
		}
	}
	return nil
}

// appendArray adds a member to an open JSON object. Its value is the array of the rows.
func appendArray[T any](object *bytes.Buffer, key string, rows []T) error {
	var lines bytes.Buffer
	if err := columnar.WriteJSON(&lines, rows); err != nil {
		return err
	}
	elements := bytes.ReplaceAll(bytes.TrimSpace(lines.Bytes()), []byte("\n"), []byte(","))
	fmt.Fprintf(object, ",%q:[%s]", key, elements)
	return nil
}
