// Package columnar turns slices of structs into Arrow records and Parquet files, and back.
//
// A field's tags describe its column:
//
//	RangeM float64 `parquet:"range_m" unit:"m" doc:"Horizontal range"`
//
// NaN, the empty string and the zero time are stored as null, and so is a zero
// whose name is followed by ",optional". An array with an element for each band
// becomes a column for each band, named like hz_31_5.
package columnar

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/passby/passby/acoustics"
)

// Column is one column of a table.
type Column struct {
	Name, Unit, Description string
	Type                    arrow.DataType

	field int
	// band is the element of an array, or −1.
	band     int
	optional bool
}

var arrowTypes = map[reflect.Kind]arrow.DataType{
	reflect.String: arrow.BinaryTypes.String, reflect.Bool: arrow.FixedWidthTypes.Boolean,
	reflect.Int: arrow.PrimitiveTypes.Int64, reflect.Int64: arrow.PrimitiveTypes.Int64,
	reflect.Float64: arrow.PrimitiveTypes.Float64, reflect.Float32: arrow.PrimitiveTypes.Float32,
	reflect.Struct: &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "UTC"},
	reflect.Slice:  arrow.ListOf(arrow.BinaryTypes.String),
}

// Columns returns the columns of the row type T.
func Columns[T any]() (columns []Column) {
	t := reflect.TypeFor[T]()
	for i := range t.NumField() {
		f := t.Field(i)
		name, option, _ := strings.Cut(f.Tag.Get("parquet"), ",")
		c := Column{name, f.Tag.Get("unit"), f.Tag.Get("doc"), arrowTypes[f.Type.Kind()], i, -1, option == "optional"}
		if f.Type.Kind() != reflect.Array {
			columns = append(columns, c)
			continue
		}
		for b := range acoustics.Bands {
			c.Name = name + "_" + strings.ReplaceAll(strconv.FormatFloat(b.NominalHz(), 'f', -1, 64), ".", "_")
			c.Description, c.Type, c.band = fmt.Sprintf(f.Tag.Get("doc"), b), arrowTypes[f.Type.Elem().Kind()], int(b)
			columns = append(columns, c)
		}
	}
	return columns
}

// cell returns the column's value in a row.
func (c *Column) cell(row reflect.Value) reflect.Value {
	if c.band < 0 {
		return row.Field(c.field)
	}
	return row.Field(c.field).Index(c.band)
}

// Record returns rows as an Arrow record, whose schema has the given metadata.
func Record[T any](rows []T, metadata map[string]string) arrow.Record {
	var fields []arrow.Field
	var arrays []arrow.Array
	for _, c := range Columns[T]() {
		fields = append(fields, arrow.Field{Name: c.Name, Type: c.Type, Nullable: true,
			Metadata: arrow.NewMetadata([]string{"unit", "description"}, []string{c.Unit, c.Description})})
		arrays = append(arrays, c.build(reflect.ValueOf(rows)))
	}
	all := arrow.MetadataFrom(metadata)
	return array.NewRecord(arrow.NewSchema(fields, &all), arrays, int64(len(rows)))
}

func (c *Column) build(rows reflect.Value) arrow.Array {
	builder := array.NewBuilder(memory.DefaultAllocator, c.Type)
	builder.Reserve(rows.Len())
	for i := range rows.Len() {
		v := c.cell(rows.Index(i))
		if c.null(v) {
			builder.AppendNull()
			continue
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
			for k := range v.Len() {
				b.ValueBuilder().(*array.StringBuilder).Append(v.Index(k).String())
			}
		}
	}
	return builder.NewArray()
}

func (c *Column) null(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		x := v.Float()
		return x-x != 0 || c.optional && x == 0
	case reflect.String, reflect.Struct:
		return v.IsZero()
	}
	return c.optional && v.IsZero()
}

// fill sets the column in rows from values, which is nil if the file lacks the column.
func (c *Column) fill(rows reflect.Value, first, count int, values arrow.Array) {
	for i := range count {
		v := c.cell(rows.Index(first + i))
		if values == nil || values.IsNull(i) {
			if v.CanFloat() && !c.optional {
				v.SetFloat(math.NaN())
			}
			continue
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
			*v.Addr().Interface().(*time.Time) = time.UnixMicro(int64(a.Value(i))).UTC()
		case *array.List:
			start, end := a.ValueOffsets(i)
			v.Set(reflect.MakeSlice(v.Type(), int(end-start), int(end-start)))
			for k := range v.Len() {
				v.Index(k).SetString(a.ListValues().(*array.String).Value(int(start) + k))
			}
		}
	}
}
