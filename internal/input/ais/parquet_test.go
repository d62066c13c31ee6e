package ais

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// parquetColumn is a column with one value, given in JSON, in every row.
type parquetColumn struct {
	name  string
	kind  arrow.DataType
	value string
}

// parquetOf writes groups of rows that hold plainRow, with columns changed or added.
func parquetOf(t testing.TB, groups, rows int, changes ...parquetColumn) string {
	t.Helper()
	columns := []parquetColumn{
		{"time", &arrow.TimestampType{Unit: arrow.Microsecond}, `"2025-03-15T12:30:45"`}, {"mmsi", arrow.PrimitiveTypes.Int64, "219000001"},
		{"lat", arrow.PrimitiveTypes.Float64, "57.5"}, {"lon", arrow.PrimitiveTypes.Float32, "10.25"},
	}
	var heads []arrow.Field
	var arrays []arrow.Array
	seen := map[string]bool{}
	for _, c := range append(changes, columns...) {
		if seen[c.name] {
			continue
		}
		values, _, err := array.FromJSON(memory.DefaultAllocator, c.kind, strings.NewReader("["+strings.Repeat(c.value+",", rows-1)+c.value+"]"))
		if err != nil {
			t.Fatal(err)
		}
		seen[c.name], heads, arrays = true, append(heads, arrow.Field{Name: c.name, Type: c.kind, Nullable: true}), append(arrays, values)
	}
	record := array.NewRecord(arrow.NewSchema(heads, nil), arrays, int64(rows))
	var data bytes.Buffer
	w, err := pqarrow.NewFileWriter(record.Schema(), &data,
		parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithBatchSize(int64(rows))), pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	for ; groups > 0 && err == nil; groups-- {
		err = w.Write(record)
	}
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return data.String()
}

func plainParquet(t testing.TB) string { return parquetOf(t, 1, 1) }

// parquetTimes writes plainRow with a time of the given type, which Arrow's writer does not let one choose.
func parquetTimes(t *testing.T, physical parquet.Type, logical schema.LogicalType) string {
	source, err := file.NewParquetReader(strings.NewReader(plainParquet(t)))
	if err != nil {
		t.Fatal(err)
	}
	root := source.MetaData().Schema.Root()
	times := schema.MustPrimitive(schema.NewPrimitiveNodeLogical("time", parquet.Repetitions.Optional, logical, physical, -1, -1))
	group, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, schema.FieldList{times, root.Field(1), root.Field(2), root.Field(3)}, -1)
	if err != nil {
		t.Fatal(err)
	}
	const nanoseconds, julianDay = 45_045_000_000_000, 2440588 + 1742041845/86400 // the parts of an INT96
	var data bytes.Buffer
	w := file.NewParquetWriter(&data, group)
	rows, defined := w.AppendRowGroup(), []int16{1}
	for i := range 4 {
		column, err := rows.NextColumn()
		switch c := column.(type) {
		case *file.Int96ColumnChunkWriter:
			_, err = c.WriteBatch([]parquet.Int96{parquet.NewInt96([3]uint32{nanoseconds % (1 << 32), nanoseconds >> 32, julianDay})}, defined, nil)
		case *file.Int64ColumnChunkWriter:
			_, err = c.WriteBatch([]int64{[]int64{start.UnixMilli(), ship}[i]}, defined, nil)
		case *file.Float64ColumnChunkWriter:
			_, err = c.WriteBatch([]float64{57.5}, defined, nil)
		case *file.Float32ColumnChunkWriter:
			_, err = c.WriteBatch([]float32{10.25}, defined, nil)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestParquet(t *testing.T) {
	with := func(name string, kind arrow.DataType, value string) string {
		return parquetOf(t, 1, 1, parquetColumn{name, kind, value})
	}
	millis := func(utc bool) string {
		return parquetTimes(t, parquet.Types.Int64, schema.NewTimestampLogicalType(utc, schema.TimeUnitMillis))
	}
	east, earlier := Options{Timezone: "UTC+2"}, "219000001 2025-03-15T10:30:45 57.5,10.25"
	names := parquetColumn{"name", &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}, `"ANNA"`}
	check(t, []logCase{
		{name: "plain", log: plainParquet(t), want: plainFix},
		{name: "times without a zone", log: millis(false), options: east, want: earlier},
		{name: "times with a zone", log: millis(true), options: east, want: plainFix},
		{name: "INT96", log: parquetTimes(t, parquet.Types.Int96, schema.NoLogicalType{}), options: east, want: earlier},
		{name: "Unix time", log: with("time", arrow.PrimitiveTypes.Float64, "1742041845"), options: east, want: plainFix},
		{name: "date and time apart", want: plainFix, log: parquetOf(t, 1, 1,
			parquetColumn{"date", arrow.FixedWidthTypes.Date32, `"2025-03-15"`}, parquetColumn{"time", arrow.FixedWidthTypes.Time64us, `"12:30:45"`})},
		{name: "decimals", log: with("lat", &arrow.Decimal128Type{Precision: 9, Scale: 6}, `"-33.851234"`), want: shipAtStart + "-33.851234,10.25"},
		{name: "nulls", log: with("sog", arrow.PrimitiveTypes.Float64, "null"), want: plainFix},
		{name: "a nested column ahead", log: with("extra", arrow.StructOf(arrow.Field{Name: "lat", Type: arrow.PrimitiveTypes.Int32}), `{"lat":1}`), want: plainFix},
		{name: "a dictionary in each row group", log: parquetOf(t, 3, 6000, names), want: strings.Repeat(plainFix+" name=ANNA\n", 18_000)},
		{name: "MMSI as float32", log: with("mmsi", arrow.PrimitiveTypes.Float32, "219000001"), refusal: "lost digits"},
		{name: "unfinished", log: plainParquet(t)[:200], refusal: "unfinished Parquet"},
	})
}

func TestParquetPageThatCannotBeDecoded(t *testing.T) {
	data := []byte(parquetOf(t, 3, 9000))
	f, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	chunk, err := f.MetaData().RowGroup(2).ColumnChunk(0)
	if err != nil {
		t.Fatal(err)
	}
	clear(data[chunk.DataPageOffset():][:8])
	if fixes, summary, err := scan(string(data), Options{}); !strings.Contains(fmt.Sprint(err, summary.Damage), "cannot be decoded") {
		t.Errorf("%d fixes, damage %q, error %v", len(fixes), summary.Damage, err)
	}
}
