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

func put[T any](t *testing.T, out, folder, format string, rows ...T) {
	t.Helper()
	data, err := columnar.Encode(rows, map[string]string{schemas.FormatVersionKey: format})
	if err == nil {
		err = blob.WriteFile(t.Context(), filepath.Join(out, "levels", folder, "part-0.parquet"), data)
	}
	if err != nil {
		t.Fatal(err)
	}
}

const hostileName = "=A1,\"x\"\x1b"

func march(day int) time.Time { return time.Date(2025, 3, day, 0, 0, 0, 0, time.UTC) }

func example(t *testing.T) Request {
	out := t.TempDir()
	put(t, out, "method=echo/station=a%20b/date=2025-03-03", "1", oldRow{"OLD"})
	put(t, out, "method=echo/station=a%20b/date=2025-03-04", "1",
		row{hostileName, march(4).Add(1500 * time.Millisecond), -3.1, -2, []string{"turn", "ais_gap"}}, row{LevelDB: float32(math.NaN())})
	put[row](t, out, "method=echo/station=a%20b/date=2025-03-05", "1")
	put(t, out, "method=kr/station=%3Dc/date=2025-03-04", "1", oldRow{"OTHER"})
	return Request{Out: out, Table: "levels", Format: CSV}
}

func TestCSV(t *testing.T) {
	const (
		header = "method,station,date,name,time,level_db,count,reasons\n"
		fourth = "echo,a b,2025-03-04,\"'=A1,\"\"x\"\"\ufffd\",2025-03-04T00:00:01.5Z,-3.1,-2,turn|ais_gap\necho,a b,2025-03-04,,,,0,\n"
	)
	for want, limit := range map[string]func(*Request){
		header + "echo,a b,2025-03-03,OLD,,,,\n" + fourth + "kr,'=c,2025-03-04,OTHER,,,,\n": func(*Request) {},
		header + fourth: func(r *Request) { r.Methods, r.From, r.To = []string{"echo"}, march(4), march(4) },
		header:          func(r *Request) { r.From = march(5) },
		"method,station,date,name\nkr,'=c,2025-03-04,OTHER\n": func(r *Request) { r.Stations = []string{"=c"} },
	} {
		var got strings.Builder
		r := example(t)
		limit(&r)
		if err := Write(t.Context(), &got, r); err != nil || got.String() != want {
			t.Errorf("got %q, %v; want %q", got.String(), err, want)
		}
	}
}

func TestArrowKeepsTextAndUnits(t *testing.T) {
	var stream bytes.Buffer
	r := example(t)
	r.Format = Arrow
	if err := Write(t.Context(), &stream, r); err != nil {
		t.Fatal(err)
	}
	batches, err := ipc.NewReader(&stream)
	if err != nil || !batches.Next() || !batches.Next() {
		t.Fatal("no second batch:", err)
	}
	if got := batches.Record().Column(3).(*array.String).Value(0); got != hostileName {
		t.Errorf("the name is %q", got)
	}
	if unit, _ := batches.Schema().Field(5).Metadata.GetValue("unit"); unit != "dB" {
		t.Errorf("the unit is %q", unit)
	}
}

func TestRefusesBeforeWriting(t *testing.T) {
	const last = "method=z/station=z/date=2025-03-04"
	for want, spoil := range map[string]func(out string){
		"format version 999": func(out string) { put(t, out, last, "999", oldRow{"NEW"}) },
		"not one of passby":  func(out string) { put(t, out, last, "", oldRow{"FOREIGN"}) },
		"is of type int64": func(out string) {
			put(t, out, last, "1", struct {
				Name int `parquet:"name"`
			}{1})
		},
		"damaged": func(out string) {
			if err := os.WriteFile(filepath.Join(out, "levels", "z.parquet"), []byte("PAR1 cut short"), 0o666); err != nil {
				t.Fatal(err)
			}
		},
	} {
		var got bytes.Buffer
		r := example(t)
		spoil(r.Out)
		if err := Write(t.Context(), &got, r); err == nil || !strings.Contains(err.Error(), want) || got.Len() > 0 {
			t.Errorf("got %d bytes and %v, want none and %q", got.Len(), err, want)
		}
	}
}
