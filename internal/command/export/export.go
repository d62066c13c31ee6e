// Package export streams a table of an OUT as CSV or Arrow IPC.
package export

import (
	"bufio"
	"context"
	"errors"
	"io"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/passby/passby/internal/usage"
)

// The formats.
const (
	CSV   = "csv"
	Arrow = "arrow" // the streaming form of Arrow IPC
)

// Request says what to export. An empty list or a zero time sets no limit.
type Request struct {
	Out string
	// Table is one of the six tables, or fleet/NAME.
	Table             string
	Format            string
	Methods, Stations []string
	// From and To are the first and the last day.
	From, To time.Time
}

type recordWriter interface {
	Write(arrow.Record) error
	Close() error
}

// Write streams the rows, in order of their files' names, with the partitions as
// the first columns. It checks every file's footer before it writes anything.
// A column that some file lacks is null in that file's rows.
func Write(ctx context.Context, w io.Writer, r Request) error {
	if r.Format != CSV && r.Format != Arrow {
		return usage.Errorf("there is no format %q; use %s or %s", r.Format, CSV, Arrow)
	}
	parts, err := r.parts(ctx)
	if err != nil {
		return err
	}
	schema, err := unite(ctx, parts)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(w, 1<<16)
	var records recordWriter
	if r.Format == Arrow {
		records = ipc.NewWriter(buffer, ipc.WithSchema(schema))
	} else if records, err = newCSVWriter(buffer, schema); err != nil {
		return err
	}
	for _, p := range parts {
		if err := p.copy(ctx, records, schema); err != nil {
			return err
		}
	}
	return errors.Join(records.Close(), buffer.Flush())
}
