package columnar

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// Encode returns rows as a Parquet file, compressed with Zstandard.
func Encode[T any](rows []T, metadata map[string]string) ([]byte, error) {
	const rowGroup = 1 << 17
	// Levels hardly compress, and Arrow makes a new compressor for each page, so the cheapest will do.
	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Zstd), parquet.WithCompressionLevel(1),
		parquet.WithDictionaryDefault(false), parquet.WithMaxRowGroupLength(rowGroup)}
	for _, c := range Columns[T]() {
		if c.Type.ID() == arrow.STRING {
			options = append(options, parquet.WithDictionaryFor(c.Name, true))
		}
	}
	var data bytes.Buffer
	w, err := pqarrow.NewFileWriter(Record[T](nil, metadata).Schema(), &data, parquet.NewWriterProperties(options...), pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	if err != nil {
		return nil, err
	}
	for group := range slices.Chunk(rows, rowGroup) {
		if err := w.Write(Record(group, metadata)); err != nil {
			return nil, err
		}
	}
	err = w.Close()
	return data.Bytes(), err
}

// Decode returns the rows of a Parquet file. It reads only the
// columns that T has. Those that the file lacks are unknown in every row.
// Before any row is read, check may refuse the file by its metadata.
func Decode[T any](data []byte, check func(metadata map[string]string) error) (rows []T, err error) {
	defer func() {
		if cause := recover(); cause != nil { // Arrow panics on some damaged files
			rows, err = nil, fmt.Errorf("it is a damaged Parquet file: %v", cause)
		}
	}()
	f, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is a damaged Parquet file: %w", err)
	}
	metadata := map[string]string{}
	for _, pair := range f.MetaData().KeyValueMetadata() {
		metadata[pair.Key] = pair.GetValue()
	}
	if err := check(metadata); err != nil || f.NumRows() == 0 {
		return nil, err
	}
	columns := Columns[T]()
	var leaves []int
	for i := range f.MetaData().Schema.NumColumns() {
		if name := f.MetaData().Schema.Column(i).ColumnPath()[0]; slices.ContainsFunc(columns, func(c Column) bool { return c.Name == name }) {
			leaves = append(leaves, i)
		}
	}
	reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: min(f.NumRows(), 1<<15)}, memory.DefaultAllocator)
	if err != nil {
		return nil, err
	}
	batches, err := reader.GetRecordReader(context.Background(), leaves, nil)
	if err != nil {
		return nil, err
	}
	rows = make([]T, f.NumRows())
	for done := 0; done < len(rows); {
		batch, err := batches.Read()
		if err != nil {
			return nil, fmt.Errorf("it is a damaged Parquet file: %w", err)
		}
		for _, c := range columns {
			var values arrow.Array
			if at := batch.Schema().FieldIndices(c.Name); len(at) > 0 {
				if values = batch.Column(at[0]); values.DataType().ID() != c.Type.ID() {
					return nil, fmt.Errorf("its column %s is of type %s, not %s", c.Name, values.DataType(), c.Type)
				}
			}
			c.fill(reflect.ValueOf(rows), done, int(batch.NumRows()), values)
		}
		done += int(batch.NumRows())
	}
	return rows, nil
}
