package ais

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// parquetRows presents the columns of a Parquet file that are understood.
type parquetRows struct {
	batches   pqarrow.RecordReader
	batch     arrow.Record
	row, line int
}

func (s *scanner) parquet(source *io.SectionReader) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // Arrow panics on some damaged files
			err = fmt.Errorf("it is a damaged Parquet file: %v", cause)
		}
	}()
	return s.table(func() (*table, error) {
		f, err := file.NewParquetReader(source)
		if err != nil {
			return nil, fmt.Errorf("it is a damaged Parquet file: %w", err)
		}
		var header []string
		var wanted []int
		for i := range f.MetaData().Schema.NumColumns() {
			c := f.MetaData().Schema.Column(i)
			l, _ := s.layoutOf([]string{c.Name()})
			if len(c.ColumnPath()) == 1 && slices.ContainsFunc(l[:], func(columns []column) bool { return columns != nil }) {
				header, wanted = append(header, c.Name()), append(wanted, i)
			}
		}
		t, err := s.newTable("Parquet", header)
		if err != nil {
			return nil, err
		}
		reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: 1 << 14}, memory.DefaultAllocator)
		if err != nil {
			return nil, fmt.Errorf("its columns cannot be read: %w", err)
		}
		rows := &parquetRows{}
		if rows.batches, err = reader.GetRecordReader(context.Background(), wanted, nil); err != nil {
			return nil, fmt.Errorf("its columns cannot be read: %w", err)
		}
		t.rows = rows
		return t, nil
	})
}

func (r *parquetRows) Next() (err error) {
	for r.row++; r.batch == nil || int64(r.row) >= r.batch.NumRows(); r.row = 0 {
		if r.batch, err = r.batches.Read(); err != nil {
			return err
		}
	}
	r.line++
	return nil
}

func (r *parquetRows) Line() int { return r.line }

func (r *parquetRows) Len() int { return int(r.batch.NumCols()) }

func (r *parquetRows) Field(i int) []byte {
	if r.batch == nil {
		return nil
	}
	return []byte(strings.TrimSpace(cellText(r.batch.Column(i), r.row)))
}

func cellText(values arrow.Array, row int) string {
	if values.IsNull(row) {
		return ""
	}
	switch v := values.(type) {
	case *array.Float64:
		return strconv.FormatFloat(v.Value(row), 'f', -1, 64)
	case *array.Float32:
		return strconv.FormatFloat(float64(v.Value(row)), 'f', -1, 64)
	case *array.Binary:
		return string(v.Value(row))
	case *array.Dictionary:
		return cellText(v.Dictionary(), v.GetValueIndex(row))
	case *array.Timestamp:
		kind, _ := v.DataType().(*arrow.TimestampType)
		text := v.Value(row).ToTime(kind.Unit).Format("2006-01-02T15:04:05.999999999")
		if kind.TimeZone != "" {
			text += "Z"
		}
		return text
	}
	return values.ValueStr(row)
}
