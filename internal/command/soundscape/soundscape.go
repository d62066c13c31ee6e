// Package soundscape summarises a station's table spl. It gives the ambient sound levels by
// the hour, by the day and over a period, with and without ships near.
//
// Clipped frames are included, since leaving out the loudest frames would lower every mean.
// Silent frames count neither in the levels nor in the recording effort. Each row gives the
// duration of both. Days whose audio was read only around transits are marked as biased, and
// are never pooled with other days.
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
	// Period summarises all the days. It has each hydrophone's unbiased rows and then its
	// biased rows, both in order of traffic and band.
	Period []dataset.SoundscapeRow
	// UnfinishedHours counts the files left out because no run has committed them.
	UnfinishedHours int

	out      string
	from, to time.Time
	days     []dataset.Day
}

// Study returns the soundscapes of the named stations in out, or of all its stations if none is named.
// The period includes the days of both from and to, and a zero time leaves that end open. Study writes nothing.
func Study(ctx context.Context, out string, stations []string, from, to time.Time) ([]*Result, error) {
	if len(stations) == 0 {
		all, err := dataset.Stations(ctx, out)
		if err != nil {
			return nil, err
		}
		stations = all
	}
	var results []*Result
	for _, name := range slices.Compact(slices.Sorted(slices.Values(stations))) {
		result := &Result{Station: name, out: out, from: from, to: to}
		if err := result.compute(ctx); err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

// compute reads the station's frames, and fills in the result.
func (r *Result) compute(ctx context.Context) error {
	days, storedHours, err := r.findDays(ctx)
	if err != nil {
		return err
	}
	r.days = days
	r.UnfinishedHours = storedHours // Each day subtracts its committed hours below.

	var mu sync.Mutex
	period := summary{}
	err = r.forEachDay(ctx, func(ctx context.Context, day dataset.Day) error {
		var hourlySpectra []Spectrum
		committed := 0
		daily, err := readDay(ctx, r.station(), day, func(hourly summary) {
			hourlySpectra = append(hourlySpectra, hourly.spectra()...)
			committed++
		})
		if err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		r.Hourly = append(r.Hourly, hourlySpectra...)
		r.Daily = append(r.Daily, daily.spectra()...)
		r.UnfinishedHours -= committed
		period.merge(daily)
		return nil
	})
	if err != nil {
		return err
	}
	slices.SortFunc(r.Hourly, byHydrophoneAndTime)
	slices.SortFunc(r.Daily, byHydrophoneAndTime)
	r.Period = period.levels()
	return nil
}

func byHydrophoneAndTime(a, b Spectrum) int {
	return cmp.Or(cmp.Compare(a.Hydrophone, b.Hydrophone), a.Start.Compare(b.Start))
}

// findDays returns the days of the period that have files in the table spl, and the number of those hourly files.
func (r *Result) findDays(ctx context.Context) (days []dataset.Day, hours int, err error) {
	files, err := r.listFiles(ctx, dataset.SPL)
	if err != nil {
		return nil, 0, err
	}
	for _, file := range files {
		dateFolder := path.Base(path.Dir(file.Name))
		day := dataset.Day(strings.TrimPrefix(dateFolder, "date="))
		tooEarly := !r.from.IsZero() && day < dataset.DayOf(r.from)
		tooLate := !r.to.IsZero() && day > dataset.DayOf(r.to)
		if !tooEarly && !tooLate {
			days = append(days, day)
			hours++
		}
	}
	return slices.Compact(days), hours, nil
}

func (r *Result) station() dataset.Station { return dataset.Station{Out: r.out, Name: r.Station} }

// folder returns the station's folder in a table, which is the parent of its date folders.
func (r *Result) folder(table *dataset.Table) string {
	dateFolder := path.Dir(r.station().TableFile(table, ""))
	return path.Dir(dateFolder)
}

// listFiles lists the station's files in a table that is partitioned by date.
func (r *Result) listFiles(ctx context.Context, table *dataset.Table) ([]blob.Found, error) {
	return blob.Pattern(r.folder(table)+"/date=*/*.parquet").Find(ctx, r.out)
}

// forEachDay calls do for every day, on all cores. It stops at the first error, and returns it.
func (r *Result) forEachDay(ctx context.Context, do func(context.Context, dataset.Day) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, day := range r.days {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return do(ctx, day)
		})
	}
	return group.Wait()
}
