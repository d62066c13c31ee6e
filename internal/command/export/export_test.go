package export

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/schemas"
)

// oldRow stands for a row of an earlier release, which had fewer columns.
type oldRow struct {
	Name string `parquet:"name" unit:"none" doc:"Name"`
}

type row struct {
	Name    string    `parquet:"name" unit:"none" doc:"Name"`
	Time    time.Time `parquet:"time"`
	LevelDB float32   `parquet:"level_db" unit:"dB" doc:"Level"`
	Count   int       `parquet:"count"`
	Reasons []string  `parquet:"reasons"`
}

// hostileName holds a formula, a comma, quotes and a control character.
const hostileName = "=A1,\"x\"\x1b"

// writeLevels writes one file of the table levels.
func writeLevels[T any](t *testing.T, out, folder, formatVersion string, rows ...T) {
	t.Helper()
	data, err := columnar.Encode(rows, map[string]string{schemas.FormatVersionKey: formatVersion})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(out, "levels", folder, "part-0.parquet")
	if err := blob.WriteFile(t.Context(), path, data); err != nil {
		t.Fatal(err)
	}
}

func march(day int) time.Time { return time.Date(2025, 3, day, 0, 0, 0, 0, time.UTC) }

// exampleRequest writes a table of four files, and returns a request for all of it as CSV.
func exampleRequest(t *testing.T) Request {
	t.Helper()
	full := row{
		Name:    hostileName,
		Time:    march(4).Add(1500 * time.Millisecond),
		LevelDB: -3.1,
		Count:   -2,
		Reasons: []string{"turn", "ais_gap"},
	}
	empty := row{LevelDB: float32(math.NaN())}

	out := t.TempDir()
	writeLevels(t, out, "method=echo/station=a%20b/date=2025-03-03", "1", oldRow{"OLD"})
	writeLevels(t, out, "method=echo/station=a%20b/date=2025-03-04", "1", full, empty)
	writeLevels[row](t, out, "method=echo/station=a%20b/date=2025-03-05", "1")
	writeLevels(t, out, "method=kr/station=%3Dc/date=2025-03-04", "1", oldRow{"OTHER"})
	return Request{Out: out, Table: "levels", Format: CSV}
}

func TestCSV(t *testing.T) {
	const (
		header    = "method,station,date,name,time,level_db,count,reasons\n"
		oldLine   = "echo,a b,2025-03-03,OLD,,,,\n"
		fullLine  = "echo,a b,2025-03-04,\"'=A1,\"\"x\"\"\ufffd\",2025-03-04T00:00:01.5Z,-3.1,-2,turn|ais_gap\n"
		emptyLine = "echo,a b,2025-03-04,,,,0,\n"
		otherLine = "kr,'=c,2025-03-04,OTHER,,,,\n"
	)
	tests := []struct {
		name              string
		methods, stations []string
		from, to          time.Time
		want              string
	}{
		{name: "everything", want: header + oldLine + fullLine + emptyLine + otherLine},
		{
			name:    "one method and day",
			methods: []string{"echo"},
			from:    march(4),
			to:      march(4),
			want:    header + fullLine + emptyLine,
		},
		{name: "a file without rows", from: march(5), want: header},
		{name: "one station", stations: []string{"=c"}, want: "method,station,date,name\nkr,'=c,2025-03-04,OTHER\n"},
	}
	for _, test := range tests {
		request := exampleRequest(t)
		request.Methods = test.methods
		request.Stations = test.stations
		request.From = test.from
		request.To = test.to

		var got strings.Builder
		err := Write(t.Context(), &got, request)
		if err != nil || got.String() != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.name, got.String(), err, test.want)
		}
	}
}

func TestArrowKeepsTextAndUnits(t *testing.T) {
	const (
		nameColumn  = 3
		levelColumn = 5
	)
	request := exampleRequest(t)
	request.Format = Arrow
	var stream bytes.Buffer
	if err := Write(t.Context(), &stream, request); err != nil {
		t.Fatal(err)
	}
	batches, err := ipc.NewReader(&stream)
	if err != nil {
		t.Fatal(err)
	}
	for range 2 { // the second file holds the name
		if !batches.Next() {
			t.Fatal("no second batch:", batches.Err())
		}
	}
	name := batches.Record().Column(nameColumn).(*array.String).Value(0)
	if name != hostileName {
		t.Errorf("the name is %q", name)
	}
	unit, _ := batches.Schema().Field(levelColumn).Metadata.GetValue("unit")
	if unit != "dB" {
		t.Errorf("the unit is %q", unit)
	}
}

func TestRefusesBeforeWriting(t *testing.T) {
	type numberRow struct {
		Name int `parquet:"name"`
	}
	const lastFolder = "method=z/station=z/date=2025-03-04"
	tests := []struct {
		want       string
		addBadFile func(out string)
	}{
		{"format version 999", func(out string) { writeLevels(t, out, lastFolder, "999", oldRow{"NEW"}) }},
		{"not one of passby", func(out string) { writeLevels(t, out, lastFolder, "", oldRow{"FOREIGN"}) }},
		{"is of type int64", func(out string) { writeLevels(t, out, lastFolder, "1", numberRow{1}) }},
		{"damaged", func(out string) {
			path := filepath.Join(out, "levels", "z.parquet")
			if err := os.WriteFile(path, []byte("PAR1 cut short"), 0o666); err != nil {
				t.Fatal(err)
			}
		}},
	}
	for _, test := range tests {
		request := exampleRequest(t)
		test.addBadFile(request.Out)

		var got bytes.Buffer
		err := Write(t.Context(), &got, request)
		if err == nil || !strings.Contains(err.Error(), test.want) || got.Len() > 0 {
			t.Errorf("got %d bytes and %v, want none and %q", got.Len(), err, test.want)
		}
	}
}
