package pipelines_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// practical is a custom propagation model: practical spreading, 15 lg r.
type practical struct{}

func (practical) Loss(_ propagation.Water, path propagation.Path, _ acoustics.Band) (acoustics.Level, error) {
	return acoustics.Level(15 * math.Log10(path.SlantRangeM())), nil
}

func init() {
	check(propagation.Register("practical", practical{}))

	harbour := method.Echo()
	harbour.Name = "harbour"
	harbour.Metric = method.SourceLevel
	harbour.Propagation = "practical"
	harbour.Window.Count = 1
	check(method.Register(harbour))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A program registers a model and a method, and applies them to stored tables.
// The ship is 250 m from the hydrophone, and 15 lg 250 is 36.0.
func Example_ownMethod() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "")
	check(err)
	defer os.RemoveAll(dir)
	check(os.CopyFS(dir, os.DirFS("testdata/format1/out")))

	harbour, err := pipelines.LoadMethod(ctx, "harbour")
	check(err)
	_, err = pipelines.Reprocess(ctx, pipelines.Options{Out: dir, Methods: []method.Method{harbour}})
	check(err)

	file := filepath.Join(dir, "windows/method=harbour/station=small/date=2025-03-04/part-0.parquet")
	data, err := os.ReadFile(file)
	check(err)
	windows, err := schemas.Read[schemas.Window](data)
	check(err)
	fmt.Printf("%.1f dB at %.0f m\n", windows[0].LossDB, windows[0].SlantRangeM)
	// Output: 36.0 dB at 250 m
}
