package fleet

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/schemas"
)

// part is one file of the table transits, with its twin in levels.
type part struct {
	method, station  string
	day              dataset.Day
	transits, levels string

	classes []classRow
	passes  []*Pass
	// metrics are those of the accepted passes; settings is the method's JSON.
	metrics  map[string]bool
	settings string
}

// findParts lists the table transits.
func findParts(ctx context.Context, out string) (parts []*part, err error) {
	found, err := blob.Pattern(dataset.Transits.Name+"/method=*/station=*/date=*/*.parquet").Find(ctx, out)
	if err != nil {
		return nil, err
	}
	for _, f := range found {
		var values [3]string
		for i, folder := range strings.Split(f.Name, "/")[1:4] {
			_, value, _ := strings.Cut(folder, "=")
			if values[i], err = url.PathUnescape(value); err != nil {
				return nil, fmt.Errorf("%s: %w; move it out of the table", f.Path, err)
			}
		}
		parts = append(parts, &part{method: values[0], station: values[1], day: dataset.Day(values[2]),
			transits: f.Path, levels: blob.Join(out, dataset.Levels.Name+strings.TrimPrefix(f.Name, dataset.Transits.Name))})
	}
	return parts, nil
}

type levelRow struct {
	TransitID     string  `parquet:"transit_id"`
	BandHz        float64 `parquet:"band_hz"`
	LevelDB       float64 `parquet:"level_db"`
	Metric        string  `parquet:"metric"`
	SourceLevelDB float64 `parquet:"source_level_db"`
	Status        string  `parquet:"status"`
}

func (p *part) read(ctx context.Context) error {
	transits, err := dataset.ReadRows[schemas.Transit](ctx, p.transits)
	if err != nil || len(transits) == 0 {
		return err
	}
	byID := make(map[string]*Pass, len(transits))
	for _, t := range transits {
		pass := &Pass{Station: p.station, Transit: t, Levels: fleetstats.Unrecorded(), excess: fleetstats.Unrecorded(), Broadband: missing}
		byID[t.TransitID], p.passes = pass, append(p.passes, pass)
	}
	data, err := blob.ReadFile(ctx, p.levels, math.MaxInt64)
	if err != nil {
		return err
	}
	levels, err := schemas.Read[levelRow](data)
	if err != nil {
		return fmt.Errorf("%s: %w", p.levels, err)
	}
	p.metrics, p.settings = map[string]bool{}, methodSettings(data)
	for _, l := range levels {
		pass := byID[l.TransitID]
		b, ok := acoustics.BandAt(l.BandHz)
		if pass == nil || !ok {
			continue
		}
		pass.Levels[b], pass.excess[b] = reading(l.LevelDB, l.Status), reading(l.SourceLevelDB, l.Status)
		if pass.Accepted && !p.metrics[l.Metric] {
			p.metrics[l.Metric] = true
		}
	}
	return nil
}

var missing = fleetstats.Between(math.NaN(), math.NaN())

func reading(db float64, status string) fleetstats.Reading {
	switch method.Status(status) {
	case method.OK:
		return fleetstats.Between(db, db)
	case method.UpperLimit:
		return fleetstats.Between(db-math.Inf(1), db)
	}
	return fleetstats.Between(math.Inf(-1), math.Inf(1))
}

// methodSettings returns the method in a file's metadata, or "" if it has none.
func methodSettings(file []byte) string {
	var settings struct{ Method json.RawMessage }
	_ = dataset.DecodeSettings(file, &settings) // reading the rows reports a damaged file
	return string(settings.Method)
}

// each calls do for every item, on all cores, and returns the first error.
func each[T any](ctx context.Context, items []T, do func(T) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(items) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := do(items[i]); err != nil {
					stop(err)
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
