package columnar

import (
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// Field returns the column as a nullable Arrow field, with its unit and description as metadata.
func (c *Column) Field() arrow.Field {
	metadata := arrow.NewMetadata([]string{"unit", "description"}, []string{c.Unit, c.Description})
	return arrow.Field{Name: c.Name, Type: c.Type, Nullable: true, Metadata: metadata}
}

func newSchema(columns []Column, metadata map[string]string) *arrow.Schema {
	var fields []arrow.Field
	for _, column := range columns {
		fields = append(fields, column.Field())
	}
	arrowMetadata := arrow.MetadataFrom(metadata)
	return arrow.NewSchema(fields, &arrowMetadata)
}

// newRecord converts a slice of rows to an Arrow record.
func newRecord(schema *arrow.Schema, columns []Column, rows reflect.Value) arrow.Record {
	var arrays []arrow.Array
	for _, column := range columns {
		builder := array.NewBuilder(memory.DefaultAllocator, column.Type)
		builder.Reserve(rows.Len())
		for i := range rows.Len() {
			column.appendValue(builder, column.cell(rows.Index(i)))
		}
		arrays = append(arrays, builder.NewArray())
	}
	return array.NewRecord(schema, arrays, int64(rows.Len()))
}

// appendValue appends a value to a builder that has room reserved for it.
func (c *Column) appendValue(builder array.Builder, v reflect.Value) {
	if c.isNull(v) {
		builder.AppendNull()
		return
	}
	switch b := builder.(type) {
	case *array.Float32Builder:
		b.UnsafeAppend(float32(v.Float()))
	case *array.Float64Builder:
		b.UnsafeAppend(v.Float())
	case *array.Int64Builder:
		b.UnsafeAppend(v.Int())
	case *array.BooleanBuilder:
		b.UnsafeAppend(v.Bool())
	case *array.StringBuilder:
		b.Append(strings.ToValidUTF8(v.String(), "\ufffd"))
	case *array.TimestampBuilder:
		t, _ := reflect.TypeAssert[time.Time](v)
		b.UnsafeAppend(arrow.Timestamp(t.Round(time.Microsecond).UnixMicro()))
	case *array.ListBuilder:
		b.Append(true)
		b.ValueBuilder().Reserve(v.Len())
		for i := range v.Len() {
			c.appendValue(b.ValueBuilder(), v.Index(i))
		}
	}
}

func (c *Column) isNull(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		x := v.Float()
		return math.IsNaN(x) || math.IsInf(x, 0) || c.optional && x == 0
	case reflect.String, reflect.Struct:
		return v.IsZero()
	}
	return c.optional && v.IsZero()
}

// setValue sets v to the element i of values. If values is nil, the element counts as null.
func (c *Column) setValue(v reflect.Value, values arrow.Array, i int) {
	if values == nil || values.IsNull(i) {
		if v.CanFloat() && !c.optional {
			v.SetFloat(math.NaN())
		}
		return
	}
	switch a := values.(type) {
	case *array.Float32:
		v.SetFloat(float64(a.Value(i)))
	case *array.Float64:
		v.SetFloat(a.Value(i))
	case *array.Int64:
		v.SetInt(a.Value(i))
	case *array.Boolean:
		v.SetBool(a.Value(i))
	case *array.String:
		v.SetString(a.Value(i))
	case *array.Timestamp:
		t, _ := reflect.TypeAssert[*time.Time](v.Addr())
		*t = time.UnixMicro(int64(a.Value(i))).UTC()
	case *array.List:
		start, end := a.ValueOffsets(i)
		length := int(end - start)
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		for k := range length {
			c.setValue(v.Index(k), a.ListValues(), int(start)+k)
		}
	}
}
