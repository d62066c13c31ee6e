package certify

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// sighting is what the search reads of the table transits.
type sighting struct {
	TransitID string    `parquet:"transit_id"`
	MMSI      int64     `parquet:"mmsi"`
	CPATime   time.Time `parquet:"cpa_time"`
}

func (r *Request) stations(ctx context.Context) ([]string, error) {
	all, err := dataset.Stations(ctx, r.Out)
	switch {
	case err != nil:
		return nil, err
	case len(all) == 0:
		return nil, usage.Errorf("%s holds no station's tables; name the folder that passby run wrote to, with its _passby", r.Out)
	case r.Station == "":
		return all, nil
	case !slices.Contains(all, r.Station):
		return nil, usage.Errorf("%s has no station %q; %s", r.Out, r.Station, config.Suggest(r.Station, all))
	}
	return []string{r.Station}, nil
}

func (r *Request) wants(d dataset.Day) bool {
	return (r.From.IsZero() || d >= dataset.DayOf(r.From)) && (r.To.IsZero() || d <= dataset.DayOf(r.To))
}

func (r *Request) takes(mmsi int64, id string) bool {
	return mmsi == int64(r.MMSI) && (len(r.Transits) == 0 || slices.Contains(r.Transits, id))
}

// StoredMethod returns the latest settings under which results of some name
// were stored in the days asked for, and whether there are any.
func (r *Request) StoredMethod(ctx context.Context, name string) (m method.Method, found bool, err error) {
	stations, err := r.stations(ctx)
	if err != nil {
		return m, false, err
	}
	var latest dataset.Day
	for _, station := range stations {
		records, err := dataset.Station{Out: r.Out, Name: station}.Manifests(ctx)
		if err != nil {
			return m, false, err
		}
		for d, record := range records {
			if result := record.Entries[dataset.MethodKey(name)].Result; result != nil && r.wants(d) && d > latest {
				m, latest = result.Method, d
			}
		}
	}
	return m, latest != "", nil
}

// find settles on the station that the ship passed, and returns the days on which it did.
func (t *Trial) find(ctx context.Context) (days []dataset.Day, err error) {
	r := &t.Request
	stations, err := r.stations(ctx)
	if err != nil {
		return nil, err
	}
	var passed []string
	for _, name := range stations {
		s := dataset.Station{Out: r.Out, Name: name}
		records, err := s.Manifests(ctx)
		if err != nil {
			return nil, err
		}
		found, err := r.days(ctx, s, records)
		if err != nil {
			return nil, err
		}
		if len(found) > 0 {
			t.station, t.records, days, passed = s, records, found, append(passed, name)
		}
	}
	switch {
	case len(passed) > 1:
		return nil, usage.Errorf("ship %09d passed the stations %s; choose one with --station", r.MMSI, strings.Join(passed, ", "))
	case len(passed) == 0 && len(r.Transits) > 0:
		return nil, usage.Errorf("ship %09d has no transit %q in the days asked for", r.MMSI, r.Transits[0])
	case len(passed) == 0:
		return nil, usage.Errorf("%s has no pass of ship %09d in the days asked for", r.Out, r.MMSI)
	}
	return days, nil
}

// days returns, in order, the days on which any stored method saw the ship pass.
func (r *Request) days(ctx context.Context, s dataset.Station, records dataset.Manifests) ([]dataset.Day, error) {
	const slack = 5 * time.Minute // another reference point may take a CPA across midnight
	days := map[dataset.Day]bool{}
	for d, record := range records {
		if !r.wants(d.Add(-1)) && !r.wants(d) && !r.wants(d.Add(1)) {
			continue
		}
		for _, m := range record.Methods() {
			rows, err := dataset.ReadRows[sighting](ctx, s.Path(s.ResultFile(dataset.Transits, m.Name, d)))
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				for _, shift := range []time.Duration{-slack, slack} {
					if near := dataset.DayOf(row.CPATime.Add(shift)); r.takes(row.MMSI, row.TransitID) && r.wants(near) && records[near] != nil && records[near].Site != "" {
						days[near] = true
					}
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(days)), nil
}
