package soundscape

import (
	"context"
	"path"
	"time"

	"github.com/passby/passby/internal/dataset"
)

// settings is stored in the metadata of every saved file.
type settings struct {
	From       time.Time `json:"from,omitzero"`
	To         time.Time `json:"to,omitzero"`
	NearM      float64   `json:"near_m"`
	UnderWayKn float64   `json:"under_way_kn"`
	AISGapS    float64   `json:"ais_gap_s"`
}

// Save replaces all of the station's files in the three tables, so that no row remains from an
// earlier study, whose calibration may be out of date. It reads the frames again, a day at a
// time, because years of hourly percentiles would not fit in memory.
func (r *Result) Save(ctx context.Context) error {
	if err := r.removeSaved(ctx); err != nil {
		return err
	}
	if len(r.Period) == 0 {
		return nil
	}
	if err := r.forEachDay(ctx, r.saveDay); err != nil {
		return err
	}
	return r.writeRows(ctx, r.periodFile(), r.Period)
}

// removeSaved removes the station's files from the three tables.
func (r *Result) removeSaved(ctx context.Context) error {
	names := []string{r.periodFile()}
	for _, table := range []*dataset.Table{dataset.SoundscapeHourly, dataset.SoundscapeDaily} {
		files, err := r.listFiles(ctx, table)
		if err != nil {
			return err
		}
		for _, file := range files {
			names = append(names, file.Name)
		}
	}
	return r.station().Remove(ctx, names...)
}

// saveDay writes a day's hourly and daily rows, if it has any.
func (r *Result) saveDay(ctx context.Context, day dataset.Day) error {
	station := r.station()
	var hourlyRows []dataset.SoundscapeRow
	daily, err := readDay(ctx, station, day, func(hourly summary) {
		hourlyRows = append(hourlyRows, hourly.levels()...)
	})
	if err != nil || len(hourlyRows) == 0 {
		return err
	}
	if err := r.writeRows(ctx, station.TableFile(dataset.SoundscapeHourly, day), hourlyRows); err != nil {
		return err
	}
	return r.writeRows(ctx, station.TableFile(dataset.SoundscapeDaily, day), daily.levels())
}

func (r *Result) periodFile() string {
	return path.Join(r.folder(dataset.SoundscapePeriod), "part-0.parquet")
}

func (r *Result) writeRows(ctx context.Context, file string, rows []dataset.SoundscapeRow) error {
	return dataset.WriteRows(ctx, r.station().Path(file), rows, settings{
		From:       r.from,
		To:         r.to,
		NearM:      nearM,
		UnderWayKn: underWayKn,
		AISGapS:    maxAISGap.Seconds(),
	})
}
