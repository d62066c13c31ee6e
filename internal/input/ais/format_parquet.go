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

const formatParquet = "Parquet"

const parquetAdvice = "if other programs read it, save it again with their default compression and encodings"

func (s *scanner) scanParquet(source *io.SectionReader) error {
	return s.scanTable(func() (*table, error) { return s.openParquet(source) })
}

// openParquet opens a Parquet file as a table of the columns that are understood.
func (s *scanner) openParquet(source *io.SectionReader) (_ *table, err error) {
	defer recoverFromArrow(&err)
	parquetFile, err := file.NewParquetReader(source)
	if err != nil {
		return nil, fmt.Errorf("it is a damaged or unfinished Parquet file: %w", err)
	}
	header, indices, err := s.selectParquetColumns(parquetFile.MetaData().Schema)
	if err != nil {
		return nil, err
	}
	t, err := s.newTable(formatParquet, header)
	if err != nil {
		return nil, err
	}
	t.rows, err = newParquetRows(parquetFile, indices, source.Size())
	if err != nil {
		return nil, fmt.Errorf("its columns cannot be read: %w; %s", err, parquetAdvice)
	}
	return t, nil
}

// recoverFromArrow turns a panic into an error. Arrow panics on some damaged files.
func recoverFromArrow(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("it cannot be decoded as Parquet: %v; %s", cause, parquetAdvice)
	}
}

// selectParquetColumns returns the columns that hold a field, and are neither nested nor repeated.
func (s *scanner) selectParquetColumns(columns *schema.Schema) (names []string, indices []int, err error) {
	for i := range columns.NumColumns() {
		c := columns.Column(i)
		fields, _ := s.layoutOf([]string{c.Name()})
		needsManyDigits := fields.has(mmsiField) || fields.has(timeField)
		if needsManyDigits && c.PhysicalType() == parquet.Types.Float {
			return nil, nil, fmt.Errorf("column %q has lost digits as a 32-bit float; save it as integers", c.Name())
		}
		flat := len(c.ColumnPath()) == 1 && c.MaxRepetitionLevel() == 0
		if flat && !fields.isEmpty() {
			names = append(names, c.Name())
			indices = append(indices, i)
		}
	}
	return names, indices, nil
}

// parquetRows is the rowReader of Parquet.
//
// It uses Arrow's column readers directly. Arrow's record reader opens them in goroutines, where a
// panic cannot be recovered, and mistakes a page that it cannot decode for the end of the file.
type parquetRows struct {
	columns []columnBatches
	// rowNumber is the current row's number in the file, counted from 1.
	rowNumber, rowCount int
	// indexInBatch is the current row's index in the current batch.
	indexInBatch, batchLength int
}

// columnBatches reads one column, a batch of rows at a time.
type columnBatches struct {
	reader *pqarrow.ColumnReader
	batch  *arrow.Chunked
	// zone is the text that follows the column's timestamps.
	zone string
}

func newParquetRows(parquetFile *file.Reader, indices []int, fileSize int64) (*parquetRows, error) {
	fileReader, err := pqarrow.NewFileReader(parquetFile, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		return nil, err
	}
	var rowGroups []int
	for group := range parquetFile.NumRowGroups() {
		if parquetFile.MetaData().RowGroup(group).NumRows() > 0 {
			rowGroups = append(rowGroups, group)
		}
	}
	rows := &parquetRows{rowCount: int(parquetFile.NumRows())}
	columns := parquetFile.MetaData().Schema
	for _, i := range indices {
		if err := checkColumnChunks(parquetFile, i, rowGroups, fileSize); err != nil {
			return nil, err
		}
		fieldIndex := columns.Root().FieldIndexByField(columns.ColumnRoot(i))
		reader, err := fileReader.GetFieldReader(context.Background(), fieldIndex, map[int]bool{i: true}, rowGroups)
		if err != nil {
			return nil, err
		}
		rows.columns = append(rows.columns, columnBatches{reader: reader, zone: zoneOf(columns.Column(i))})
	}
	return rows, nil
}

// checkColumnChunks refuses a column that Arrow cannot decode, or that declares an impossible size.
func checkColumnChunks(parquetFile *file.Reader, index int, rowGroups []int, fileSize int64) error {
	const byteStreamSplit = parquet.Encoding(9) // an encoding that this version of Arrow lacks
	name := parquetFile.MetaData().Schema.Column(index).Name()
	for _, group := range rowGroups {
		chunk, err := parquetFile.MetaData().RowGroup(group).ColumnChunk(index)
		switch {
		case err != nil:
			return err
		case slices.Contains(chunk.Encodings(), byteStreamSplit):
			return fmt.Errorf("%q has the encoding BYTE_STREAM_SPLIT", name)
		case chunk.TotalCompressedSize() > fileSize:
			return fmt.Errorf("%q is said to be larger than the file", name)
		}
	}
	return nil
}

// zoneOf returns "Z" for a column of instants. It returns "" for a column of clock readings, and
// for one of INT96, which can be either. Arrow's own types label all three as UTC.
func zoneOf(c *schema.Column) string {
	if timestampType, ok := c.LogicalType().(*schema.TimestampLogicalType); ok && timestampType.IsAdjustedToUTC() {
		return "Z"
	}
	return ""
}

func (r *parquetRows) Next() error {
	if r.rowNumber >= r.rowCount {
		return io.EOF
	}
	r.rowNumber++
	r.indexInBatch++
	if r.indexInBatch < r.batchLength {
		return nil
	}
	return r.readBatch()
}

// readBatch reads the batch that starts at the current row.
func (r *parquetRows) readBatch() (err error) {
	const maxBatchLength = 1 << 14
	defer recoverFromArrow(&err)
	r.indexInBatch = 0
	r.batchLength = min(maxBatchLength, r.rowCount-r.rowNumber+1)
	for i, c := range r.columns {
		batch, err := c.reader.NextBatch(int64(r.batchLength))
		if err == nil && batch.Len() != r.batchLength {
			err = errors.New("rows are missing")
		}
		if err != nil {
			// The error is not wrapped, because an io.EOF here must not pass for the end of the file.
			return fmt.Errorf("column %q cannot be decoded from row %d on: %s; %s",
				c.reader.Field().Name, r.rowNumber, err.Error(), parquetAdvice)
		}
		r.columns[i].batch = batch
	}
	return nil
}

func (r *parquetRows) Line() int { return r.rowNumber }

func (r *parquetRows) Len() int { return len(r.columns) }

// Field returns nil for a value on which Arrow panics.
func (r *parquetRows) Field(i int) []byte {
	var ignored error
	defer recoverFromArrow(&ignored)
	// A batch has several chunks if it spans several dictionaries.
	chunks := r.columns[i].batch.Chunks()
	index := r.indexInBatch
	for index >= chunks[0].Len() {
		index -= chunks[0].Len()
		chunks = chunks[1:]
	}
	return []byte(strings.TrimSpace(valueText(chunks[0], index, r.columns[i].zone)))
}

// valueText returns a value as text. Numbers have no exponent, and timestamps end in zone.
func valueText(values arrow.Array, index int, zone string) string {
	if values.IsNull(index) {
		return ""
	}
	switch typed := values.(type) {
	case *array.Float64:
		return strconv.FormatFloat(typed.Value(index), 'f', -1, 64)
	case *array.Float32:
		return strconv.FormatFloat(float64(typed.Value(index)), 'f', -1, 64)
	case *array.Decimal128:
		decimalType, _ := typed.DataType().(*arrow.Decimal128Type)
		return typed.Value(index).ToString(decimalType.Scale)
	case *array.Binary:
		return string(typed.Value(index))
	case *array.Dictionary:
		return valueText(typed.Dictionary(), typed.GetValueIndex(index), zone)
	case *array.Timestamp:
		timestampType, _ := typed.DataType().(*arrow.TimestampType)
		return typed.Value(index).ToTime(timestampType.Unit).Format("2006-01-02T15:04:05.999999999") + zone
	}
	return values.ValueStr(index)
}
