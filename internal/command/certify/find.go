package certify

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// transitRow holds the columns of the table transits that the search reads.
type transitRow struct {
	TransitID string    `parquet:"transit_id"`
	MMSI      int64     `parquet:"mmsi"`
	CPATime   time.Time `parquet:"cpa_time"`
}

// stationDays is a station with the days on which the ship passed it.
type stationDays struct {
	station   dataset.Station
	manifests dataset.Manifests
	days      []dataset.Day
}

func (r *Request) includesDay(day dataset.Day) bool {
	tooEarly := !r.From.IsZero() && day < dataset.DayOf(r.From)
	tooLate := !r.To.IsZero() && day > dataset.DayOf(r.To)
	return !tooEarly && !tooLate
}

func (r *Request) includesPass(mmsi int64, id string) bool {
	if mmsi != int64(r.MMSI) {
		return false
	}
	return len(r.Transits) == 0 || slices.Contains(r.Transits, id)
}

// stationNames returns the station that the request names, or else all the stations in OUT.
func (r *Request) stationNames(ctx context.Context) ([]string, error) {
	all, err := dataset.Stations(ctx, r.Out)
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, usage.Errorf(
			"%s holds no station's tables; name the folder that passby run wrote to, with its _passby", r.Out)
	}
	if r.Station == "" {
		return all, nil
	}
	if !slices.Contains(all, r.Station) {
		return nil, usage.Errorf("%s has no station %q; %s", r.Out, r.Station, config.Suggest(r.Station, all))
	}
	return []string{r.Station}, nil
}

// findStation returns the station that the ship passed. It is an error unless there is exactly one.
func (r *Request) findStation(ctx context.Context) (*stationDays, error) {
	names, err := r.stationNames(ctx)
	if err != nil {
		return nil, err
	}
	var found *stationDays
	var passed []string
	for _, name := range names {
		station := dataset.Station{Out: r.Out, Name: name}
		manifests, err := station.Manifests(ctx)
		if err != nil {
			return nil, err
		}
		days, err := r.findDays(ctx, station, manifests)
		if err != nil {
			return nil, err
		}
		if len(days) > 0 {
			found = &stationDays{station: station, manifests: manifests, days: days}
			passed = append(passed, name)
		}
	}
	switch {
	case len(passed) > 1:
		return nil, usage.Errorf("ship %09d passed the stations %s; choose one with --station",
			r.MMSI, strings.Join(passed, ", "))
	case len(passed) == 0 && len(r.Transits) > 0:
		return nil, usage.Errorf("ship %09d has no transit %q in the days asked for", r.MMSI, r.Transits[0])
	case len(passed) == 0:
		return nil, usage.Errorf("%s has no pass of ship %09d in the days asked for", r.Out, r.MMSI)
	}
	return found, nil
}

// findDays returns, in order, the requested days on or near which any stored method has a pass of the ship.
func (r *Request) findDays(ctx context.Context, s dataset.Station, manifests dataset.Manifests) ([]dataset.Day, error) {
	cpaTimes, err := r.storedCPATimes(ctx, s, manifests)
	if err != nil {
		return nil, err
	}
	days := map[dataset.Day]bool{}
	for _, cpaTime := range cpaTimes {
		for _, shift := range []time.Duration{-dataset.MaxCPAShift, dataset.MaxCPAShift} {
			day := dataset.DayOf(cpaTime.Add(shift))
			hasSite := manifests[day] != nil && manifests[day].Site != ""
			if hasSite && r.includesDay(day) {
				days[day] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(days)), nil
}

// storedCPATimes returns the times of the ship's passes under every stored method,
// on the requested days and their neighbours.
func (r *Request) storedCPATimes(
	ctx context.Context, station dataset.Station, manifests dataset.Manifests,
) ([]time.Time, error) {
	var times []time.Time
	for day, manifest := range manifests {
		nearRequested := r.includesDay(day.Add(-1)) || r.includesDay(day) || r.includesDay(day.Add(1))
		if !nearRequested {
			continue
		}
		for _, m := range manifest.Methods() {
			path := station.Path(station.ResultFile(dataset.Transits, m.Name, day))
			rows, err := dataset.ReadRows[transitRow](ctx, path)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				if r.includesPass(row.MMSI, row.TransitID) {
					times = append(times, row.CPATime)
				}
			}
		}
	}
	return times, nil
}
