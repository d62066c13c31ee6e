package export

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/schemas"
)

// read opens the file, checks its format version, and passes it to use. An error names the file.
func (f tableFile) read(ctx context.Context, use func(*columnar.File) error) error {
	err := blob.Read(ctx, f.Object, func(data *io.SectionReader) error {
		return columnar.Read(data, func(contents *columnar.File) error {
			if err := schemas.CheckFormat(contents.Metadata()[schemas.FormatVersionKey]); err != nil {
				return err
			}
			return use(contents)
		})
	})
	if err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	return nil
}

// copyRows writes the file's rows with the columns of schema.
func (f tableFile) copyRows(ctx context.Context, w recordWriter, schema *arrow.Schema) error {
	var writeErr error // kept apart from readErr, so that it does not name the file
	readErr := f.read(ctx, func(contents *columnar.File) error {
		for batch, err := range contents.Batches(ctx, nil) {
			if err != nil {
				return err
			}
			complete, err := f.addMissingColumns(batch, schema)
			if err != nil {
				return err
			}
			writeErr = w.Write(complete)
			if writeErr != nil {
				break
			}
		}
		return ctx.Err()
	})
	return errors.Join(readErr, writeErr)
}

// addMissingColumns returns a batch with all the columns of schema.
// An added column holds the value of the file's partition of that name, or else nulls.
func (f tableFile) addMissingColumns(batch arrow.Record, schema *arrow.Schema) (arrow.Record, error) {
	var columns []arrow.Array
	for _, field := range schema.Fields() {
		indices := batch.Schema().FieldIndices(field.Name)
		if len(indices) > 0 {
			columns = append(columns, batch.Column(indices[0]))
			continue
		}
		column, err := constantColumn(field.Type, f.partitions[field.Name], batch.NumRows())
		if err != nil {
			return nil, fmt.Errorf("its folder's %s: %w", field.Name, err)
		}
		columns = append(columns, column)
	}
	return array.NewRecord(schema, columns, batch.NumRows()), nil
}

// constantColumn returns a column that has the same value in every row. An empty value stands for null.
func constantColumn(dataType arrow.DataType, value string, rows int64) (arrow.Array, error) {
	builder := array.NewBuilder(memory.DefaultAllocator, dataType)
	for range rows {
		if value == "" {
			builder.AppendNull()
			continue
		}
		if err := builder.AppendValueFromString(value); err != nil {
			return nil, err
		}
	}
	return builder.NewArray(), nil
}
