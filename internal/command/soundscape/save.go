package soundscape

import (
	"context"
	"path"
	"time"

	"github.com/passby/passby/internal/dataset"
)

// The tables that [Result.Save] writes, as folders of OUT. Their rows are [Level].
var (
	HourlyTable = dataset.StationTable[Level]("fleet/soundscape_hourly")
	DailyTable  = dataset.StationTable[Level]("fleet/soundscape_daily")
	PeriodTable = dataset.StationTable[Level]("fleet/soundscape_period")
)

type settings struct {
	From       time.Time `json:"from,omitzero"`
	To         time.Time `json:"to,omitzero"`
	NearM      float64   `json:"near_m"`
	UnderWayKn float64   `json:"under_way_kn"`
	AISGapS    float64   `json:"ais_gap_s"`
}

// Save replaces the station's part of the three tables, so that no row of an
// earlier study outlives its calibration. It reads the frames again, a day at a
// time, because years of hourly percentiles would not fit in memory.
func (r *Result) Save(ctx context.Context) error {
	s := r.station()
	periodFile := path.Join(r.folder(PeriodTable), "part-0.parquet")
	old := []string{periodFile}
	for _, table := range []*dataset.Table{HourlyTable, DailyTable} {
		files, err := r.files(ctx, table)
		if err != nil {
			return err
		}
		for _, f := range files {
			old = append(old, f.Name)
		}
	}
	if err := s.Remove(ctx, old...); err != nil || len(r.Period) == 0 {
		return err
	}
	made := settings{r.from, r.to, nearM, underWayKn, aisGap.Seconds()}
	err := r.eachDay(ctx, func(ctx context.Context, d dataset.Day) error {
		var hourly []Level
		day, err := readDay(ctx, s, d, func(hour tallies) { hourly = append(hourly, hour.levels()...) })
		if err != nil || len(hourly) == 0 {
			return err
		}
		if err := dataset.WriteRows(ctx, s.Path(s.TableFile(HourlyTable, d)), hourly, made); err != nil {
			return err
		}
		return dataset.WriteRows(ctx, s.Path(s.TableFile(DailyTable, d)), day.levels(), made)
	})
	if err != nil {
		return err
	}
	return dataset.WriteRows(ctx, s.Path(periodFile), r.Period, made)
}
