package report

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/health"
	"github.com/passby/passby/schemas"
)

// maxHealthRows limits the table of a station, which then shows the latest rows.
const maxHealthRows = 1200

// stationHealth is one station's part of health.html.
type stationHealth struct {
	Station  string
	Warnings []string
	Panels   []panel
	// Rows holds the latest of the station's RowCount rows, with the latest day first.
	Rows     []schemas.Health
	RowCount int
	// Faulty counts the rows that have a fault.
	Faulty       int
	OnlyTransits bool
}

// healthOf returns the health of each station of a study.
func healthOf(ctx context.Context, study *fleet.Study) ([]stationHealth, error) {
	var stations []stationHealth
	for _, name := range study.Stations {
		rows, err := readHealth(ctx, study, dataset.Station{Out: study.Out, Name: name})
		if err != nil {
			return nil, err
		}
		station := stationHealth{
			Station:  name,
			Warnings: health.Warnings(rows, nil),
			Panels:   healthPanels(rows),
			Rows:     slices.Clone(latest(rows, maxHealthRows)),
			RowCount: len(rows),
		}
		slices.SortStableFunc(station.Rows, func(a, b schemas.Health) int { return b.Start.Compare(a.Start) })
		for _, row := range rows {
			station.OnlyTransits = station.OnlyTransits || row.OnlyTransits
			if len(row.Faults) > 0 {
				station.Faulty++
			}
		}
		stations = append(stations, station)
	}
	return stations, nil
}

// readHealth returns a station's rows for the days of a study, in order of time.
func readHealth(ctx context.Context, study *fleet.Study, station dataset.Station) ([]schemas.Health, error) {
	manifests, err := station.Manifests(ctx)
	if err != nil {
		return nil, err
	}
	var rows []schemas.Health
	for _, day := range slices.Sorted(maps.Keys(manifests)) {
		inPeriod := day >= dataset.DayOf(study.From) && (study.To.IsZero() || day <= dataset.DayOf(study.To))
		if !inPeriod || !manifests[day].Entries[dataset.HealthKey].Complete() {
			continue
		}
		dayRows, err := dataset.ReadRows[schemas.Health](ctx, station.Path(station.TableFile(dataset.Health, day)))
		if errors.Is(err, fs.ErrNotExist) {
			continue // the next run restores the file
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, dayRows...)
	}
	return rows, nil
}
