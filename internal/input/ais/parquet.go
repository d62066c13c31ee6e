package ais

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// parquetRows presents the columns of a Parquet file that are understood.
//
// It drives Arrow's column readers itself. Arrow's record reader opens them in
// goroutines, where a panic cannot be caught, and takes a page that it cannot
// decode for the end of the file.
type parquetRows struct {
	readers []*pqarrow.ColumnReader
	batch   []*arrow.Chunked
	// zones holds what follows each column's timestamps.
	zones []string
	// row is the place in a batch of size rows, and line the place among the file's total.
	row, size, line, total int
}

const parquetMend = "if other programs read it, save it again with their default compression and encodings"

func (s *scanner) parquet(source *io.SectionReader) error {
	return s.table(func() (t *table, err error) {
		defer catchArrow(&err)
		f, err := file.NewParquetReader(source)
		if err != nil {
			return nil, fmt.Errorf("it is a damaged or unfinished Parquet file: %w", err)
		}
		var header []string
		var wanted []int
		for i := range f.MetaData().Schema.NumColumns() {
			c := f.MetaData().Schema.Column(i)
			l, _ := s.layoutOf([]string{c.Name()})
			if c.PhysicalType() == parquet.Types.Float && (l[mmsiField] != nil || l[timeField] != nil) {
				return nil, fmt.Errorf("column %q has lost digits as a 32-bit float; save it as integers", c.Name())
			}
			if len(c.ColumnPath()) == 1 && c.MaxRepetitionLevel() == 0 && slices.ContainsFunc(l[:], func(columns []column) bool { return columns != nil }) {
				header, wanted = append(header, c.Name()), append(wanted, i)
			}
		}
		if t, err = s.newTable("Parquet", header); err != nil {
			return nil, err
		}
		if t.rows, err = openColumns(f, wanted, source.Size()); err != nil {
			return nil, fmt.Errorf("its columns cannot be read: %w; %s", err, parquetMend)
		}
		return t, nil
	})
}

// catchArrow is deferred where Arrow runs, which panics on some damaged files.
func catchArrow(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("it cannot be decoded as Parquet: %v; %s", cause, parquetMend)
	}
}

func openColumns(f *file.Reader, wanted []int, fileSize int64) (*parquetRows, error) {
	reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		return nil, err
	}
	r := &parquetRows{batch: make([]*arrow.Chunked, len(wanted)), total: int(f.NumRows())}
	var groups []int
	for g := range f.NumRowGroups() {
		if f.MetaData().RowGroup(g).NumRows() > 0 {
			groups = append(groups, g)
		}
	}
	columns := f.MetaData().Schema
	for _, i := range wanted {
		for _, g := range groups {
			chunk, err := f.MetaData().RowGroup(g).ColumnChunk(i)
			switch {
			case err != nil:
				return nil, err
			case slices.Contains(chunk.Encodings(), parquet.Encoding(byteStreamSplit)):
				return nil, fmt.Errorf("%q has the encoding BYTE_STREAM_SPLIT", columns.Column(i).Name())
			case chunk.TotalCompressedSize() > fileSize:
				return nil, fmt.Errorf("%q is said to be larger than the file", columns.Column(i).Name())
			}
		}
		column, err := reader.GetFieldReader(context.Background(), columns.Root().FieldIndexByField(columns.ColumnRoot(i)), map[int]bool{i: true}, groups)
		if err != nil {
			return nil, err
		}
		r.readers, r.zones = append(r.readers, column), append(r.zones, zoneOf(columns.Column(i)))
	}
	return r, nil
}

// zoneOf returns Z for a column of instants, and nothing for one of clock
// readings or of INT96, which can be either. Arrow's own types call them all UTC.
func zoneOf(c *schema.Column) string {
	if kind, ok := c.LogicalType().(*schema.TimestampLogicalType); ok && kind.IsAdjustedToUTC() {
		return "Z"
	}
	return ""
}

// byteStreamSplit is the number of an encoding that this version of Arrow lacks.
const byteStreamSplit = 9

func (r *parquetRows) Next() error {
	if r.line >= r.total {
		return io.EOF
	}
	r.line++
	if r.row++; r.row < r.size {
		return nil
	}
	return r.nextBatch()
}

func (r *parquetRows) nextBatch() (err error) {
	const batchSize = 1 << 14
	defer catchArrow(&err)
	r.row, r.size = 0, min(batchSize, r.total-r.line+1)
	for i, reader := range r.readers {
		chunks, err := reader.NextBatch(int64(r.size))
		if err == nil && chunks.Len() != r.size {
			err = errors.New("rows are missing")
		}
		if err != nil { // not wrapped: an io.EOF here is no proper end
			return fmt.Errorf("column %q cannot be decoded from row %d on: %s; %s", reader.Field().Name, r.line, err.Error(), parquetMend)
		}
		r.batch[i] = chunks
	}
	return nil
}

func (r *parquetRows) Line() int { return r.line }

func (r *parquetRows) Len() int { return len(r.batch) }

func (r *parquetRows) Field(i int) []byte {
	defer catchArrow(new(error))              // a value that cannot be shown is absent
	row, chunks := r.row, r.batch[i].Chunks() // each dictionary has a chunk of its own
	for row >= chunks[0].Len() {
		row, chunks = row-chunks[0].Len(), chunks[1:]
	}
	return []byte(strings.TrimSpace(cellText(chunks[0], row, r.zones[i])))
}

func cellText(values arrow.Array, row int, zone string) string {
	if values.IsNull(row) {
		return ""
	}
	switch v := values.(type) {
	case *array.Float64:
		return strconv.FormatFloat(v.Value(row), 'f', -1, 64)
	case *array.Float32:
		return strconv.FormatFloat(float64(v.Value(row)), 'f', -1, 64)
	case *array.Decimal128: // ValueStr may give an exponent
		kind, _ := v.DataType().(*arrow.Decimal128Type)
		return v.Value(row).ToString(kind.Scale)
	case *array.Binary:
		return string(v.Value(row))
	case *array.Dictionary:
		return cellText(v.Dictionary(), v.GetValueIndex(row), zone)
	case *array.Timestamp:
		kind, _ := v.DataType().(*arrow.TimestampType)
		return v.Value(row).ToTime(kind.Unit).Format("2006-01-02T15:04:05.999999999") + zone
	}
	return values.ValueStr(row)
}
