// Package columnar converts slices of structs to Arrow records and Parquet files, and back.
// Arrow's own mapping of structs has no units, descriptions or nulls for NaN.
//
// A field's tags describe its column:
//
//	RangeM float64 `parquet:"range_m" unit:"m" doc:"Horizontal range"`
//
// A field is a string, bool, int, int64, float32, float64 or time.Time, or a slice
// or an array of one of these. A slice becomes a list column, whose length may
// differ from row to row. An array becomes one column for each decidecade band,
// from 10 Hz up, with names like hz_31_5. An embedded struct adds its tagged
// fields. A field tagged "-" is skipped, whatever its type.
//
// NaN, the empty string and the zero time are stored as null. So is zero, if the
// column's name is followed by ",optional".
package columnar

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/passby/passby/acoustics"
)

// Column is one column of a table.
type Column struct {
	Name, Unit, Description string
	Type                    arrow.DataType
	// PerBand is set for the columns that come from an array.
	PerBand bool

	field    []int
	element  int
	optional bool
}

// Columns returns the columns of the row type T, or an error if T cannot be a row.
func Columns[T any]() ([]Column, error) {
	row := reflect.TypeFor[T]()
	if row.Kind() != reflect.Struct {
		return nil, fmt.Errorf("the row type %s is not a struct", row)
	}
	var columns []Column
	for _, field := range reflect.VisibleFields(row) {
		name, option := tagOf(field)
		owners := ownersOf(row, field)
		if isSkipped(field) || slices.ContainsFunc(owners, isSkipped) || name == "" && len(owners) > 0 {
			continue
		}
		column := Column{
			Name:        name,
			Unit:        field.Tag.Get("unit"),
			Description: field.Tag.Get("doc"),
			Type:        arrowType(field.Type),
			field:       field.Index,
			optional:    option == "optional",
		}
		switch {
		case slices.ContainsFunc(owners, isPointer):
			return nil, fmt.Errorf("the row type %s embeds a pointer; embed the struct itself", row)
		case name != "" && !field.IsExported():
			return nil, fmt.Errorf("the field %s of the row type %s is not exported", field.Name, row)
		case name == "" && (column.Type == nil || !field.IsExported()):
			// The field is the caller's own, or an embedded struct whose fields follow.
		case column.Type == nil:
			return nil, fmt.Errorf("the field %s of the row type %s is a %s, which no column can hold",
				field.Name, row, field.Type)
		case field.Type.Kind() == reflect.Array:
			columns = append(columns, bandColumns(column, field.Type.Len())...)
		default:
			columns = append(columns, column)
		}
	}
	if !slices.ContainsFunc(columns, func(c Column) bool { return c.Name != "" }) {
		return nil, fmt.Errorf("the row type %s has no exported field with a parquet tag", row)
	}
	return columns, nil
}

// tagOf returns the two parts of a field's parquet tag.
func tagOf(field reflect.StructField) (name, option string) {
	name, option, _ = strings.Cut(field.Tag.Get("parquet"), ",")
	return name, option
}

// ownersOf returns the embedded fields through which a row has a field.
func ownersOf(row reflect.Type, field reflect.StructField) []reflect.StructField {
	var owners []reflect.StructField
	for depth := 1; depth < len(field.Index); depth++ {
		owners = append(owners, row.FieldByIndex(field.Index[:depth]))
	}
	return owners
}

func isSkipped(field reflect.StructField) bool {
	name, _ := tagOf(field)
	return name == "-"
}

func isPointer(field reflect.StructField) bool { return field.Type.Kind() == reflect.Pointer }

// MustColumns is [Columns] for passby's own row types. It panics if T cannot be a row.
func MustColumns[T any]() []Column {
	columns, err := Columns[T]()
	if err != nil {
		panic(err)
	}
	return columns
}

// bandColumns returns a copy of a column for each of the first bands.
func bandColumns(template Column, bands int) []Column {
	var columns []Column
	for band := range acoustics.Band(bands) {
		hz := strconv.FormatFloat(band.NominalHz(), 'f', -1, 64)
		column := template
		column.Name += "_" + strings.ReplaceAll(hz, ".", "_")
		column.Description = fmt.Sprintf(template.Description, band)
		column.PerBand = true
		column.element = int(band)
		columns = append(columns, column)
	}
	return columns
}

// arrowType returns the type of a field's column or columns, or nil if there is none.
func arrowType(field reflect.Type) arrow.DataType {
	if field.Kind() != reflect.Array && field.Kind() != reflect.Slice {
		return scalarType(field)
	}
	element := scalarType(field.Elem())
	if element == nil || field.Kind() == reflect.Array {
		return element
	}
	return arrow.ListOf(element)
}

func scalarType(t reflect.Type) arrow.DataType {
	if t == reflect.TypeFor[time.Time]() {
		return &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "UTC"}
	}
	switch t.Kind() {
	case reflect.String:
		return arrow.BinaryTypes.String
	case reflect.Bool:
		return arrow.FixedWidthTypes.Boolean
	case reflect.Int, reflect.Int64:
		return arrow.PrimitiveTypes.Int64
	case reflect.Float32:
		return arrow.PrimitiveTypes.Float32
	case reflect.Float64:
		return arrow.PrimitiveTypes.Float64
	}
	return nil
}

// cell returns the column's value in a row.
func (c *Column) cell(row reflect.Value) reflect.Value {
	if c.PerBand {
		return row.FieldByIndex(c.field).Index(c.element)
	}
	return row.FieldByIndex(c.field)
}
