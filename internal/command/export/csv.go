package export

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/passby/passby/internal/render/text"
)

// csvWriter writes batches of rows as CSV.
type csvWriter struct {
	lines *csv.Writer
	// cells is reused for every row.
	cells []string
}

// newCSVWriter writes the header, and returns a writer for the rows.
func newCSVWriter(w io.Writer, schema *arrow.Schema) (*csvWriter, error) {
	c := &csvWriter{lines: csv.NewWriter(w)}
	for _, field := range schema.Fields() {
		c.cells = append(c.cells, text.Cell(field.Name))
	}
	return c, c.lines.Write(c.cells)
}

func (c *csvWriter) Write(batch arrow.Record) error {
	for row := range int(batch.NumRows()) {
		for i, column := range batch.Columns() {
			c.cells[i] = formatCell(column, row)
		}
		if err := c.lines.Write(c.cells); err != nil {
			return err
		}
	}
	return nil
}

func (c *csvWriter) Close() error {
	c.lines.Flush()
	return c.lines.Error()
}

// formatCell returns one value as text. Null is empty, and the items of a list are separated by "|".
func formatCell(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	switch values := column.(type) {
	case *array.Float32:
		return strconv.FormatFloat(float64(values.Value(row)), 'f', -1, 32)
	case *array.Float64:
		return strconv.FormatFloat(values.Value(row), 'f', -1, 64)
	case *array.Int64:
		return strconv.FormatInt(values.Value(row), 10)
	case *array.Timestamp:
		unit := values.DataType().(*arrow.TimestampType).Unit
		return values.Value(row).ToTime(unit).Format(time.RFC3339Nano)
	case *array.List:
		var items []string
		start, end := values.ValueOffsets(row)
		for i := start; i < end; i++ {
			items = append(items, formatCell(values.ListValues(), int(i)))
		}
		return strings.Join(items, "|")
	}
	return text.Cell(column.ValueStr(row))
}
