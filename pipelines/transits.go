package pipelines

import (
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/schemas"
)

// Transits returns a station's passes from AIS alone, in order of time. The
// recordings need not exist, and no reason concerns them. Of the options it
// uses the first method, the dates, Progress and Warn; it stores nothing.
func Transits(ctx context.Context, stationFile string, o Options) (transits []schemas.Transit, problems []Problem, err error) {
	scratch, err := os.MkdirTemp("", "passby-")
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	o = Options{Out: scratch, Methods: o.Methods, From: o.From, To: o.To, Progress: o.Progress, Warn: o.Warn}
	if err := o.validate(); err != nil {
		return nil, nil, err
	}
	station, err := readStation(ctx, stationFile, config.TracksOnly)
	if err != nil {
		return nil, nil, err
	}
	m := o.Methods[0]
	o.Methods = nil
	j, err := newJob(&o, station.Site.Name)
	if err == nil {
		err = j.run(ctx, station)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, day := range slices.Sorted(maps.Keys(j.request.Manifests)) {
		if _, active := j.request.Manifests[day].Entries[dataset.TracksKey]; !active {
			continue
		}
		site, err := j.station.Site(ctx, day)
		if err != nil {
			return nil, nil, err
		}
		passes, err := task.Passes(ctx, j.station, day, site, []method.Method{m})
		if err != nil {
			return nil, nil, err
		}
		for _, p := range passes {
			transits = append(transits, dataset.TransitRow(&method.Measurement{Pass: p.Pass, AcousticOffsetS: math.NaN(), Reasons: p.Reasons, Deviations: m.Deviations(p.Pass, p.Views)}))
		}
	}
	return transits, j.summary.Problems, nil
}
