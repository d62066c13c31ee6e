package columnar

import (
	"context"
	"fmt"
	"iter"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

const rowsPerBatch = 1 << 15

// File is an open Parquet file.
type File struct {
	parquet *file.Reader
}

// Read opens a Parquet file and passes it to use, which must not keep it.
// Arrow panics on some damaged files, so Read turns a panic into an error.
func Read(contents parquet.ReaderAtSeeker, use func(*File) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(fmt.Errorf("%v", cause))
		}
	}()
	reader, err := file.NewParquetReader(contents)
	if err != nil {
		return damaged(err)
	}
	return use(&File{parquet: reader})
}

func damaged(cause error) error { return fmt.Errorf("it is a damaged Parquet file: %w", cause) }

// Metadata returns the file's key-value metadata.
func (f *File) Metadata() map[string]string {
	metadata := map[string]string{}
	for _, pair := range f.parquet.MetaData().KeyValueMetadata() {
		metadata[pair.Key] = pair.GetValue()
	}
	return metadata
}

// Schema returns the file's Arrow schema.
func (f *File) Schema() (*arrow.Schema, error) {
	reader, err := f.arrowReader()
	if err != nil {
		return nil, err
	}
	return reader.Schema()
}

// Batches yields the file's rows in batches, and stops at the first error or when ctx ends.
// It reads the columns with the given indices, or all of them if columns is nil.
// A batch is valid only until the next one is read.
func (f *File) Batches(ctx context.Context, columns []int) iter.Seq2[arrow.Record, error] {
	return func(yield func(arrow.Record, error) bool) {
		rowsLeft := f.parquet.NumRows()
		if rowsLeft == 0 {
			return
		}
		batches, err := f.recordReader(ctx, columns)
		if err != nil {
			yield(nil, err)
			return
		}
		for rowsLeft > 0 {
			if err := ctx.Err(); err != nil {
				yield(nil, err)
				return
			}
			batch, err := batches.Read()
			if err != nil {
				yield(nil, damaged(err))
				return
			}
			rowsLeft -= batch.NumRows()
			if !yield(batch, nil) {
				return
			}
		}
	}
}

func (f *File) arrowReader() (*pqarrow.FileReader, error) {
	properties := pqarrow.ArrowReadProperties{BatchSize: min(f.parquet.NumRows(), rowsPerBatch)}
	return pqarrow.NewFileReader(f.parquet, properties, memory.DefaultAllocator)
}

func (f *File) recordReader(ctx context.Context, columns []int) (pqarrow.RecordReader, error) {
	reader, err := f.arrowReader()
	if err != nil {
		return nil, err
	}
	return reader.GetRecordReader(ctx, columns, nil)
}
