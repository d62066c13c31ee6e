package task

import (
	"cmp"
	"context"
	"crypto/sha256"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/ais"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/storage"
	"github.com/passby/passby/internal/store"
	"github.com/passby/passby/schemas"
)

// Margin is how much of the neighbouring days' AIS goes into a day's tracks: what
// a method may look at, and as much again in which to hear ships' particulars.
const Margin = 2 * method.Reach

// heldFixes is how many fixes are held before they are written.
const heldFixes = 200_000

// extractor sorts the reports of one log into watches.
type extractor struct {
	station store.Station
	watches map[watch][]transit.Fix
	held    int
	// told holds each ship's last particulars that came without a position.
	told     map[uint32]transit.Fix
	extracts []store.Extract
}

type watch struct {
	start time.Time
	kind  store.Watch
}

// extract scans a log, and stores its reports from near the station.
func extract(ctx context.Context, s store.Station, log *store.Log) error {
	e := &extractor{station: s, watches: map[watch][]transit.Fix{}, told: map[uint32]transit.Fix{}}
	var failed error
	err := storage.Read(ctx, log.Object, func(file *io.SectionReader) (err error) {
		log.Summary, err = ais.Scan(file, log.Options, func(f transit.Fix) error {
			if e.add(f); e.held >= heldFixes {
				failed = e.flush(ctx)
			}
			return failed
		})
		return err
	})
	if failed != nil {
		return failed
	}
	if log.Fault, err = faultOf(err); err != nil || log.Error != "" {
		return err
	}
	err = e.flush(ctx)
	log.Extracts = e.extracts
	return err
}

func (e *extractor) add(f transit.Fix) {
	if f.Time.IsZero() {
		return
	}
	if !f.Position.Valid() { // ships everywhere repeat these every few minutes
		last := e.told[f.MMSI]
		if f.Vessel.Or(last.Vessel) == last.Vessel && f.Time.Truncate(time.Hour).Equal(last.Time.Truncate(time.Hour)) && !f.Time.Before(last.Time) {
			return
		}
		if f.Time.Truncate(time.Hour).Equal(last.Time.Truncate(time.Hour)) {
			f.Vessel = f.Vessel.Or(last.Vessel)
		}
		e.told[f.MMSI] = f
	}
	w := watch{f.Time.UTC().Truncate(24 * time.Hour), store.MiddleWatch}
	if since := f.Time.Sub(w.start); since < Margin {
		w.kind = store.FirstWatch
	} else if since >= 24*time.Hour-Margin {
		w.kind = store.LastWatch
	}
	e.watches[w], e.held = append(e.watches[w], f), e.held+1
}

func (e *extractor) flush(ctx context.Context) error {
	for _, w := range slices.SortedFunc(maps.Keys(e.watches), func(a, b watch) int { return cmp.Or(a.start.Compare(b.start), cmp.Compare(a.kind, b.kind)) }) {
		fixes := e.watches[w]
		// Without the program's version, so that the same reports keep their name.
		data, err := columnar.Encode(store.TrackRows(fixes), map[string]string{schemas.FormatVersionKey: strconv.Itoa(schemas.FormatVersion)})
		if err != nil {
			return err
		}
		x := store.Extract{
			File: e.station.ExtractFile(store.Fingerprint(sha256.Sum256(data))),
			Day:  store.DayOf(w.start), Watch: w.kind, Span: transit.Interval{Start: fixes[0].Time, End: fixes[0].Time},
		}
		ships := map[uint32]bool{}
		for _, f := range fixes {
			if x.Span = x.Span.Hull(transit.Interval{Start: f.Time, End: f.Time}); f.Position.Valid() {
				ships[f.MMSI] = true
			}
		}
		x.Ships = slices.Sorted(maps.Keys(ships))
		if err := storage.WriteFile(ctx, e.station.Path(x.File), data); err != nil {
			return err
		}
		e.extracts = append(e.extracts, x)
	}
	clear(e.watches)
	e.held = 0
	return nil
}
