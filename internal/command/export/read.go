package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/schemas"
)

const batchRows = 1 << 15

var partitionFields = []arrow.Field{
	partitionField("method", arrow.BinaryTypes.String, "none", "The method's name"),
	partitionField("station", arrow.BinaryTypes.String, "none", "The station's name"),
	partitionField("date", arrow.FixedWidthTypes.Date32, "UTC", "The day under which the row is stored"),
}

func partitionField(name string, t arrow.DataType, unit, description string) arrow.Field {
	return arrow.Field{Name: name, Type: t, Nullable: true, Metadata: arrow.NewMetadata([]string{"unit", "description"}, []string{unit, description})}
}

// open hands p to read, unless it is of a later format version.
func (p part) open(ctx context.Context, read func(*pqarrow.FileReader) error) error {
	err := blob.Read(ctx, p.Object, func(contents *io.SectionReader) (err error) {
		defer func() {
			if cause := recover(); cause != nil { // Arrow panics on some damaged files
				err = fmt.Errorf("it is a damaged Parquet file: %v", cause)
			}
		}()
		f, err := file.NewParquetReader(contents)
		if err != nil {
			return fmt.Errorf("it is a damaged Parquet file: %w", err)
		}
		var format string
		if value := f.MetaData().KeyValueMetadata().FindValue(schemas.FormatVersionKey); value != nil {
			format = *value
		}
		if err := schemas.CheckFormat(format); err != nil {
			return err
		}
		reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: min(f.NumRows(), batchRows)}, memory.DefaultAllocator)
		if err != nil {
			return err
		}
		return read(reader)
	})
	if err != nil {
		return fmt.Errorf("%s: %w", p.Path, err)
	}
	return nil
}

// unite returns a schema with the partitions and every column of every part.
func unite(ctx context.Context, parts []part) (*arrow.Schema, error) {
	fields := slices.DeleteFunc(slices.Clone(partitionFields), func(f arrow.Field) bool {
		return !slices.ContainsFunc(parts, func(p part) bool { return p.partitions[f.Name] != "" })
	})
	for _, p := range parts {
		err := p.open(ctx, func(r *pqarrow.FileReader) error {
			own, err := r.Schema()
			if err != nil {
				return err
			}
			for _, f := range own.Fields() {
				if i := slices.IndexFunc(fields, func(g arrow.Field) bool { return g.Name == f.Name }); i < 0 {
					fields = append(fields, f)
				} else if !arrow.TypeEqual(f.Type, fields[i].Type) {
					return fmt.Errorf("its column %s is of type %s, not %s as in the rest of the table", f.Name, f.Type, fields[i].Type)
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	metadata := arrow.MetadataFrom(map[string]string{schemas.FormatVersionKey: strconv.Itoa(schemas.FormatVersion)})
	return arrow.NewSchema(fields, &metadata), nil
}

// copy writes p's rows with the columns of schema.
func (p part) copy(ctx context.Context, w recordWriter, schema *arrow.Schema) error {
	var unwritten error // no fault of p's, and so not to bear its name
	err := p.open(ctx, func(r *pqarrow.FileReader) error {
		left := r.ParquetReader().NumRows()
		if left == 0 {
			return nil
		}
		batches, err := r.GetRecordReader(ctx, nil, nil)
		if err != nil {
			return err
		}
		for left > 0 && unwritten == nil && ctx.Err() == nil {
			batch, err := batches.Read()
			if err != nil {
				return fmt.Errorf("it is a damaged Parquet file: %w", err)
			}
			if batch, err = p.widen(batch, schema); err != nil {
				return err
			}
			unwritten, left = w.Write(batch), left-batch.NumRows()
		}
		return ctx.Err()
	})
	return errors.Join(err, unwritten)
}

// widen gives a batch the columns of schema that it lacks: partitions, or nulls.
func (p part) widen(batch arrow.Record, schema *arrow.Schema) (arrow.Record, error) {
	var columns []arrow.Array
	for _, f := range schema.Fields() {
		if at := batch.Schema().FieldIndices(f.Name); len(at) > 0 {
			columns = append(columns, batch.Column(at[0]))
			continue
		}
		builder, value := array.NewBuilder(memory.DefaultAllocator, f.Type), p.partitions[f.Name]
		for range batch.NumRows() {
			if value == "" {
				builder.AppendNull()
			} else if err := builder.AppendValueFromString(value); err != nil {
				return nil, fmt.Errorf("its folder's %s: %w", f.Name, err)
			}
		}
		columns = append(columns, builder.NewArray())
	}
	return array.NewRecord(schema, columns, batch.NumRows()), nil
}
