package certify

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/timeline"
)

// narrowbandHz is the top of the narrow-band spectrum. Machinery's tones lie below it.
const narrowbandHz = 2000

// instrument is one deployment of a hydrophone, with what its recordings tell.
type instrument struct {
	method.Hydrophone
	Channel *timeline.Channel
	Formats []string
	// ship and background are the narrow-band spectra of the runs. Lacking is set if some of their audio was not at hand.
	ship, background *timeline.Density
	Lacking          bool
}

// library finds the recordings behind stored frames.
type library struct {
	*Trial
	catalogue *dataset.Catalogue
	recorders map[string][]timeline.Recorder
}

// instruments returns the hydrophones that recorded the runs.
func (t *Trial) instruments(ctx context.Context) (all []*instrument, err error) {
	l := library{Trial: t, recorders: map[string][]timeline.Recorder{}}
	if l.catalogue, err = t.station.Catalogue(ctx); err != nil {
		return nil, err
	}
	for _, run := range t.Runs {
		day := dataset.DayOf(run.Pass.CPA.Time)
		for _, r := range run.Receptions {
			h := r.Hydrophone
			at := slices.IndexFunc(all, func(i *instrument) bool {
				return i.ID == h.ID && i.Position == h.Position && i.Calibrated.Equal(h.Calibrated)
			})
			if at < 0 {
				at, all = len(all), append(all, &instrument{Hydrophone: h, ship: timeline.NewDensity(narrowbandHz), background: timeline.NewDensity(narrowbandHz)})
			}
			if err := l.listen(ctx, all[at], all[at].ship, day, r.Heard()); err != nil {
				return nil, err
			}
			for _, during := range r.BackgroundFrom {
				if err := l.listen(ctx, all[at], all[at].background, day, during); err != nil {
					return nil, err
				}
			}
		}
	}
	return all, nil
}

// listen adds to a spectrum what an instrument heard, with the clock and calibration of the stored frames.
func (l *library) listen(ctx context.Context, i *instrument, sum *timeline.Density, d dataset.Day, during transit.Interval) error {
	for hour, e := range l.records.Hours(d) {
		if !d.Hour(hour).Overlaps(during) {
			continue
		}
		recorders, err := l.settings(ctx, e.Files[0])
		if err != nil {
			return err
		}
		recordings := l.recordings(ctx, i, e.Audio.Sources, during)
		for _, r := range recorders {
			for _, c := range r.Channels {
				if c.Hydrophone != i.ID || !c.Deployed.Overlaps(during) {
					continue
				}
				i.Channel = &c
				// The verdict does not rest on the audio, so one that cannot be read is only noted.
				i.Lacking = sum.Add(ctx, r.Timeline(recordings).During(during), c, during) != nil || i.Lacking
			}
		}
	}
	return ctx.Err()
}

// recordings returns those sources that hold an instrument's sound and are as they were when they were read.
func (l *library) recordings(ctx context.Context, i *instrument, sources []dataset.Source, during transit.Interval) (found []*timeline.Recording) {
	for _, s := range sources {
		r := l.catalogue.Recordings[s.Name]
		if _, holds := s.Settings[i.ID]; !holds || !s.During.Overlaps(during.Widen(timeline.JoinTolerance)) {
			continue
		} else if r == nil {
			i.Lacking = true
			continue
		}
		if format := fmt.Sprintf("%s, %d Hz, %v", r.Header.Container, r.Header.RateHz, r.Header.Encoding); !slices.Contains(i.Formats, format) {
			i.Formats = append(i.Formats, format)
		}
		if now, err := blob.Stat(ctx, r.Object.Path); err != nil || now.Version != r.Object.Version {
			i.Lacking = true
		} else if !slices.Contains(found, &r.Recording) {
			found = append(found, &r.Recording)
		}
	}
	return found
}

// settings returns the recorders that made a file of frames.
func (l *library) settings(ctx context.Context, file string) ([]timeline.Recorder, error) {
	if recorders, ok := l.recorders[file]; ok {
		return recorders, nil
	}
	data, err := blob.ReadFile(ctx, l.station.Path(file), math.MaxInt64)
	if err != nil {
		return nil, err
	}
	var settings struct{ Recorders []timeline.Recorder }
	if err := dataset.DecodeSettings(data, &settings); err != nil {
		return nil, fmt.Errorf("%s: %w", l.station.Path(file), err)
	}
	l.recorders[file] = settings.Recorders
	return settings.Recorders, nil
}
