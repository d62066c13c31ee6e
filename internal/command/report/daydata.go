package report

import (
	"context"
	"errors"
	"io/fs"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/schemas"
)

// evidence is what OUT holds of one station's day, beside the table transits.
// Only levels is sure to be there.
type evidence struct {
	levels  map[string][]schemas.Level
	windows map[string][]schemas.Window

	site   *method.Site
	plane  transit.Plane
	tracks []*transit.Track
	sound  *dataset.FrameReader
	method *method.Method
	passes map[string]*method.Pass
}

// byPass reads a day's file of a table, which may be missing.
func byPass[T any](ctx context.Context, path string, id func(T) string) (map[string][]T, error) {
	rows, err := dataset.ReadRows[T](ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	groups := map[string][]T{}
	for _, row := range rows {
		groups[id(row)] = append(groups[id(row)], row)
	}
	return groups, err
}

func gather(ctx context.Context, s dataset.Station, methodName string, d dataset.Day) (e *evidence, err error) {
	e = &evidence{passes: map[string]*method.Pass{}}
	path := func(table *dataset.Table) string { return s.Path(s.ResultFile(table, methodName, d)) }
	if e.levels, err = byPass(ctx, path(dataset.Levels), func(l schemas.Level) string { return l.TransitID }); err != nil {
		return nil, err
	}
	if e.windows, err = byPass(ctx, path(dataset.Windows), func(w schemas.Window) string { return w.TransitID }); err != nil {
		return nil, err
	}
	manifests, err := s.ManifestsAround(ctx, d)
	if err != nil {
		return nil, err
	}
	result := manifests[d].Result(methodName)
	site, errSite := s.Site(ctx, d)
	fixes, errFixes := s.Traffic(ctx, d)
	switch err := errors.Join(errSite, errFixes); {
	case errors.Is(err, fs.ErrNotExist), err == nil && (result == nil || len(site.Hydrophones) == 0):
		return e, nil
	case err != nil:
		return nil, err
	}
	e.site, e.method, e.plane = site, &result.Method, transit.NewPlane(site.Hydrophones[0].Position)
	e.tracks = transit.Tracks(fixes, e.plane)
	for _, p := range e.method.Passes(site, fixes, d.Interval()) {
		e.passes[p.ID] = p
	}
	e.sound = s.FrameReader(ctx, d, manifests.HourFiles(d))
	return e, nil
}

// heard is what the table windows holds of one hydrophone and one pass.
type heard struct {
	id              string
	window          transit.Interval
	rangeM          float64
	spl, background acoustics.Spectrum
}

// hearings returns the power mean of each hydrophone's windows.
func hearings(rows []schemas.Window) (all []heard) {
	for len(rows) > 0 {
		first := rows[0]
		h := heard{id: first.Hydrophone, window: transit.Interval{Start: first.Start, End: first.End}, rangeM: first.SlantRangeM, background: acoustics.UnknownSpectrum()}
		var levels [acoustics.Bands][]acoustics.Level
		for ; len(rows) > 0 && rows[0].Hydrophone == h.id; rows = rows[1:] {
			w := &rows[0]
			h.window, h.rangeM = h.window.Hull(transit.Interval{Start: w.Start, End: w.End}), min(h.rangeM, w.SlantRangeM)
			if b, ok := acoustics.BandAt(w.BandHz); ok {
				levels[b], h.background[b] = append(levels[b], acoustics.Level(w.SPLDB)), acoustics.Level(w.BackgroundDB)
			}
		}
		for b := range levels {
			h.spl[b] = acoustics.PowerMean(levels[b])
		}
		all = append(all, h)
	}
	return all
}

// backgroundTimes returns when the background of h was taken. No table holds
// that, so it measures the pass again, and returns nothing unless that gives the stored background.
func (e *evidence) backgroundTimes(p *method.Pass, h heard) ([]transit.Interval, error) {
	const toleranceDB = 0.01
	m, err := e.method.Measure(p, e.sound)
	if err != nil {
		return nil, err
	}
	for _, r := range m.Receptions {
		same := r.Hydrophone.ID == h.id
		for b, stored := range h.background {
			same = same && (!stored.Known() || math.Abs(float64(stored-r.Background[b])) < toleranceDB)
		}
		if same {
			return r.BackgroundFrom, nil
		}
	}
	return nil, nil
}
