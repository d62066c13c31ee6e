// Package soundscape sums up a station's table spl: how loud the water was by
// the hour, by the day and over a period, with and without ships near.
//
// Clipped frames count, since leaving out the loudest would lower every mean.
// Silent frames count neither in a level nor as effort. Rows state how much
// there was of each. Days read only around transits are marked as biased, and
// never pooled with other days.
package soundscape

import (
	"cmp"
	"context"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
)

// Result is the soundscape of one station. It has no rows if the station has no frames.
type Result struct {
	Station string
	// Hourly and Daily are in order of hydrophone and time. Time without frames has no row.
	Hourly, Daily []Spectrum
	// Period covers all the days: each hydrophone's unbiased rows, then its
	// biased ones, each in order of traffic and band.
	Period []Level
	// UnfinishedHours counts the files left out because no run has committed them.
	UnfinishedHours int

	out      string
	from, to time.Time
	days     []dataset.Day
}

// Study returns the soundscape of each of some stations of an OUT, or of all if
// none is named, over the days from and to inclusive. A zero time sets no limit.
// It writes nothing.
func Study(ctx context.Context, out string, stations []string, from, to time.Time) (results []*Result, err error) {
	if len(stations) == 0 {
		if stations, err = dataset.Stations(ctx, out); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(stations))) {
		r := &Result{Station: name, out: out, from: from, to: to}
		if err := r.study(ctx); err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

func (r *Result) station() dataset.Station { return dataset.Station{Out: r.out, Name: r.Station} }

func (r *Result) study(ctx context.Context) error {
	files, err := r.files(ctx, dataset.SPL)
	if err != nil {
		return err
	}
	for _, f := range files {
		d := dataset.Day(strings.TrimPrefix(path.Base(path.Dir(f.Name)), "date="))
		if (r.from.IsZero() || d >= dataset.DayOf(r.from)) && (r.to.IsZero() || d <= dataset.DayOf(r.to)) {
			r.days = append(r.days, d)
			r.UnfinishedHours++
		}
	}
	r.days = slices.Compact(r.days)

	var mu sync.Mutex
	period := tallies{}
	err = r.eachDay(ctx, func(ctx context.Context, d dataset.Day) error {
		var hourly []Spectrum
		var committed int
		day, err := readDay(ctx, r.station(), d, func(hour tallies) {
			hourly = append(hourly, hour.spectra()...)
			committed++
		})
		if err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		r.Hourly, r.Daily = append(r.Hourly, hourly...), append(r.Daily, day.spectra()...)
		r.UnfinishedHours -= committed
		period.merge(day)
		return nil
	})
	for _, rows := range [][]Spectrum{r.Hourly, r.Daily} {
		slices.SortFunc(rows, func(a, b Spectrum) int {
			return cmp.Or(cmp.Compare(a.Hydrophone, b.Hydrophone), a.Start.Compare(b.Start))
		})
	}
	r.Period = period.levels()
	return err
}

// folder names the station's part of a table.
func (r *Result) folder(table *dataset.Table) string {
	return path.Dir(path.Dir(r.station().TableFile(table, "")))
}

// files lists the station's files of a table that is partitioned by date.
func (r *Result) files(ctx context.Context, table *dataset.Table) ([]blob.Found, error) {
	return blob.Pattern(r.folder(table)+"/date=*/*.parquet").Find(ctx, r.out)
}

// eachDay does the days on all cores, and stops at the first error.
func (r *Result) eachDay(ctx context.Context, do func(context.Context, dataset.Day) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, d := range r.days {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return do(ctx, d)
		})
	}
	return group.Wait()
}
