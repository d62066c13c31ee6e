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

type csvWriter struct {
	lines *csv.Writer
	cells []string
}

func newCSVWriter(w io.Writer, schema *arrow.Schema) (*csvWriter, error) {
	c := &csvWriter{lines: csv.NewWriter(w)}
	for _, f := range schema.Fields() {
		c.cells = append(c.cells, text.Cell(f.Name))
	}
	return c, c.lines.Write(c.cells)
}

func (c *csvWriter) Write(batch arrow.Record) error {
	for row := range int(batch.NumRows()) {
		for i, column := range batch.Columns() {
			c.cells[i] = cell(column, row)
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

func cell(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	switch a := column.(type) {
	case *array.Float32:
		return strconv.FormatFloat(float64(a.Value(row)), 'f', -1, 32)
	case *array.Float64:
		return strconv.FormatFloat(a.Value(row), 'f', -1, 64)
	case *array.Int64:
		return strconv.FormatInt(a.Value(row), 10)
	case *array.Timestamp:
		return a.Value(row).ToTime(a.DataType().(*arrow.TimestampType).Unit).Format(time.RFC3339Nano)
	case *array.List:
		var items []string
		for i, end := a.ValueOffsets(row); i < end; i++ {
			items = append(items, cell(a.ListValues(), int(i)))
		}
		return strings.Join(items, "|")
	}
	return text.Cell(column.ValueStr(row))
}
