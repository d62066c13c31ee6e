package schemas_test

import (
	"fmt"
	"log"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/passby/passby/schemas"
)

const levelsFile = "../pipelines/testdata/format1/out/levels/method=echo/station=small/date=2025-03-04/part-0.parquet"

// A struct with only some of a table's columns reads faster than the table's own row type.
func ExampleRead() {
	contents, err := os.ReadFile(levelsFile)
	if err != nil {
		log.Fatal(err)
	}
	type row struct {
		BandHz float64 `parquet:"band_hz"`
		Metric string  `parquet:"metric"`
	}
	rows, err := schemas.Read[row](contents)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v Hz: %s\n", rows[0].BandHz, rows[0].Metric)
	// Output: 10 Hz: equivalent RNL re 1 µPa m
}

func TestCallersOwnFieldsAreLeftAlone(t *testing.T) {
	contents, err := os.ReadFile(levelsFile)
	if err != nil {
		t.Fatal(err)
	}
	type Band struct {
		BandHz float64 `parquet:"band_hz"`
		Weight float64
	}
	type row struct {
		*sync.Mutex
		Band
		*schemas.Track `parquet:"-"`
		Notes          map[string]int `parquet:"-"`
		Score          float64        `parquet:"-"`
		rank           float64        `parquet:"-"`
	}
	rows, err := schemas.Read[row](contents)
	if err != nil {
		t.Fatal(err)
	}
	got := rows[0]
	if got.Band != (Band{BandHz: 10}) || got.Score != 0 || got.rank != 0 || got.Mutex != nil || got.Track != nil {
		t.Errorf("got %+v, want only the band of 10 Hz", got)
	}
}

func readError[T any](contents []byte) error {
	_, err := schemas.Read[T](contents)
	return err
}

func TestWrongRowTypeIsNotCalledADamagedFile(t *testing.T) {
	contents, err := os.ReadFile(levelsFile)
	if err != nil {
		t.Fatal(err)
	}
	type pointer struct {
		LevelDB *float64 `parquet:"level_db"`
	}
	type unexported struct {
		level float64 `parquet:"level_db"` //nolint:unused // the mistake under test
	}
	type untagged struct{ LevelDB float64 }
	type mistyped struct {
		LevelDB string `parquet:"level_db"`
	}
	for want, err := range map[string]error{
		"is not a struct":                      readError[*schemas.Level](contents),
		"field LevelDB of the row type":        readError[pointer](contents),
		"is not exported":                      readError[unexported](contents),
		"no exported field with a parquet tag": readError[untagged](contents),
		"embeds a pointer":                     readError[struct{ *schemas.Level }](contents),
		"column level_db is of type float64":   readError[mistyped](contents),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
