package task

import (
	"context"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/store"
	"github.com/passby/passby/schemas"
)

// Measure joins a day's passes with its sound, under some methods.
type Measure struct {
	// Results has a receipt for each method, whose entry holds the method.
	Results []Receipt
	// Hours gives the file of each hour that has frames.
	Hours map[int]string
}

// Pass is a pass as one of several methods sees it.
type Pass struct {
	*method.Pass
	Method int
}

// Passes returns a day's passes under some methods, in order of time.
func Passes(ctx context.Context, s store.Station, d store.Day, methods []method.Method) (passes []Pass, err error) {
	site, err := s.Site(ctx, d)
	if err != nil {
		return nil, err
	}
	fixes, err := s.Traffic(ctx, d)
	if err != nil {
		return nil, err
	}
	for i := range methods {
		for _, p := range methods[i].Passes(site, fixes, d.Interval()) {
			passes = append(passes, Pass{p, i})
		}
	}
	slices.SortStableFunc(passes, func(a, b Pass) int { return a.CPA.Time.Compare(b.CPA.Time) })
	return passes, nil
}

// tables is what one method found in a day.
type tables struct {
	transits []schemas.Transit
	windows  []schemas.Window
	levels   []schemas.Level
}

// Do writes the day's files of the tables windows, levels and transits.
func (t Measure) Do(ctx context.Context) ([]Receipt, error) {
	station, day := t.Results[0].Station, t.Results[0].Day
	var methods []method.Method
	for _, r := range t.Results {
		methods = append(methods, r.Entry.Result.Method)
	}
	passes, err := Passes(ctx, station, day, methods)
	if err != nil {
		return nil, err
	}
	site, err := station.Site(ctx, day)
	if err != nil {
		return nil, err
	}
	measurements, err := t.measure(ctx, methods, passes)
	if err != nil {
		return nil, err
	}
	found := make([]tables, len(methods))
	for i, p := range passes {
		m := measurements[i]
		f := &found[p.Method]
		f.transits, f.windows, f.levels = append(f.transits, TransitRow(m)), appendWindows(f.windows, m), appendLevels(f.levels, m)
	}
	receipts := slices.Clone(t.Results)
	for i, m := range methods {
		receipts[i].Entry.Result = found[i].result(m)
		if err := found[i].write(ctx, station, day, m, site); err != nil {
			return nil, err
		}
	}
	return receipts, nil
}

// measure shares a day's passes among a few cores, each of which reads its own part of the day's frames.
func (t Measure) measure(ctx context.Context, methods []method.Method, passes []Pass) ([]*method.Measurement, error) {
	const most, fewestPasses = 4, 6
	measurements, parts := make([]*method.Measurement, len(passes)), min(runtime.GOMAXPROCS(0), most, len(passes)/fewestPasses+1)
	group, ctx := errgroup.WithContext(ctx)
	for part := range parts {
		group.Go(func() (err error) {
			sound := t.Results[0].Station.Sound(ctx, t.Results[0].Day, t.Hours)
			for i := part * len(passes) / parts; i < (part+1)*len(passes)/parts && err == nil; i++ {
				measurements[i], err = methods[passes[i].Method].Measure(passes[i].Pass, sound)
			}
			return err
		})
	}
	return measurements, group.Wait()
}

// write puts transits last, so that a reader who finds a pass finds its levels.
func (t *tables) write(ctx context.Context, s store.Station, d store.Day, m method.Method, site *method.Site) error {
	path := func(table string) string { return s.Path(s.ResultFile(table, m.Name, d)) }
	settings := map[string]any{"method": m, "water": site.Water, "hydrophones": site.Hydrophones}
	if err := store.WriteRows(ctx, path(store.Windows), t.windows, settings); err != nil {
		return err
	}
	if err := store.WriteRows(ctx, path(store.Levels), t.levels, settings); err != nil {
		return err
	}
	return store.WriteRows(ctx, path(store.Transits), t.transits, settings)
}

func (t *tables) result(m method.Method) *store.Result {
	r := &store.Result{Method: m, Passes: len(t.transits), Reasons: map[string]int{}}
	for _, row := range t.transits {
		if row.Accepted {
			r.Accepted++
		}
		if row.Accepted && !math.IsNaN(row.AcousticOffsetS) {
			r.OffsetsS = append(r.OffsetsS, row.AcousticOffsetS)
		}
		for _, reason := range row.Reasons {
			r.Reasons[reason]++
		}
	}
	return r
}
