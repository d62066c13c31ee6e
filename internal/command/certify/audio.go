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

// narrowbandHighestHz is the top of the narrow-band spectrum. The tones of machinery lie below it.
const narrowbandHighestHz = 2000

// instrument is one deployment of a hydrophone, with the settings and the spectra of its recordings.
type instrument struct {
	method.Hydrophone
	Channel *timeline.Channel
	// Formats describes each distinct format among the recordings.
	Formats []string
	// AudioMissing is set if some of the audio for the spectra could not be read.
	AudioMissing bool
	// ship and background are the narrow-band spectra of the runs' data windows and backgrounds.
	ship, background *timeline.Density
}

// audioReader reads the recordings from which a trial's stored frames were computed.
type audioReader struct {
	station   dataset.Station
	manifests dataset.Manifests
	catalogue *dataset.Catalogue
	// recordersByFile caches the results of [audioReader.recorders].
	recordersByFile map[string][]timeline.Recorder
	instruments     []*instrument
}

// readInstruments returns the hydrophones that recorded the runs, with their narrow-band spectra.
func (t *Trial) readInstruments(ctx context.Context) ([]*instrument, error) {
	catalogue, err := t.station.Catalogue(ctx)
	if err != nil {
		return nil, err
	}
	reader := audioReader{
		station:         t.station,
		manifests:       t.manifests,
		catalogue:       catalogue,
		recordersByFile: map[string][]timeline.Recorder{},
	}
	for _, run := range t.Runs {
		if err := reader.addRun(ctx, run); err != nil {
			return nil, err
		}
	}
	return reader.instruments, nil
}

// addRun adds a run's data windows and backgrounds to the spectra of its instruments.
func (a *audioReader) addRun(ctx context.Context, run *method.Measurement) error {
	day := dataset.DayOf(run.Pass.CPA.Time)
	for _, reception := range run.Receptions {
		in := a.instrumentFor(reception.Hydrophone)
		if err := a.addAudio(ctx, in, in.ship, day, reception.DataWindow()); err != nil {
			return err
		}
		for _, background := range reception.BackgroundFrom {
			if err := a.addAudio(ctx, in, in.background, day, background); err != nil {
				return err
			}
		}
	}
	return nil
}

// instrumentFor returns the instrument with a hydrophone's ID, position and date of calibration.
// It adds one if there is none yet.
func (a *audioReader) instrumentFor(h method.Hydrophone) *instrument {
	for _, known := range a.instruments {
		if known.ID == h.ID && known.Position == h.Position && known.Calibrated.Equal(h.Calibrated) {
			return known
		}
	}
	added := &instrument{
		Hydrophone: h,
		ship:       timeline.NewDensity(narrowbandHighestHz),
		background: timeline.NewDensity(narrowbandHighestHz),
	}
	a.instruments = append(a.instruments, added)
	return added
}

// addAudio adds what an instrument recorded during an interval to one of its spectra.
// It uses the clock and the calibration with which the stored frames were computed.
func (a *audioReader) addAudio(
	ctx context.Context, in *instrument, spectrum *timeline.Density, day dataset.Day, during transit.Interval,
) error {
	for hour, entry := range a.manifests.Hours(day) {
		if !day.Hour(hour).Overlaps(during) {
			continue
		}
		recorders, err := a.recorders(ctx, entry.Files[0])
		if err != nil {
			return err
		}
		recordings := a.unchangedRecordings(ctx, in, entry.Audio.Sources, during)
		for _, recorder := range recorders {
			for _, channel := range recorder.Channels {
				if channel.Hydrophone != in.ID || !channel.Deployed.Overlaps(during) {
					continue
				}
				in.Channel = &channel
				pieces := recorder.Timeline(recordings).During(during)
				if err := spectrum.Add(ctx, pieces, channel, during); err != nil {
					in.AudioMissing = true // the verdict does not depend on the audio, so this is only noted
				}
			}
		}
	}
	return ctx.Err()
}

// unchangedRecordings returns those of an hour's sources that hold an instrument's sound during an interval,
// and have not changed since the run read them. It notes their formats, and any missing audio, in the instrument.
func (a *audioReader) unchangedRecordings(
	ctx context.Context, in *instrument, sources []dataset.Source, during transit.Interval,
) []*timeline.Recording {
	var recordings []*timeline.Recording
	for _, source := range sources {
		_, hasHydrophone := source.Settings[in.ID]
		if !hasHydrophone || !source.During.Overlaps(during.Widen(timeline.JoinTolerance)) {
			continue
		}
		entry := a.catalogue.Recordings[source.Name]
		if entry == nil {
			in.AudioMissing = true
			continue
		}
		recording := &entry.Recording
		in.addFormat(recording)
		current, err := blob.Stat(ctx, recording.Object.Path)
		if err != nil || current.Version != recording.Object.Version {
			in.AudioMissing = true
			continue
		}
		if !slices.Contains(recordings, recording) {
			recordings = append(recordings, recording)
		}
	}
	return recordings
}

func (in *instrument) addFormat(recording *timeline.Recording) {
	header := recording.Header
	format := fmt.Sprintf("%s, %d Hz, %v", header.Container, header.RateHz, header.Encoding)
	if !slices.Contains(in.Formats, format) {
		in.Formats = append(in.Formats, format)
	}
}

// recorders returns the recorders' settings that are stored in a file of frames.
func (a *audioReader) recorders(ctx context.Context, file string) ([]timeline.Recorder, error) {
	if recorders, ok := a.recordersByFile[file]; ok {
		return recorders, nil
	}
	path := a.station.Path(file)
	data, err := blob.ReadFile(ctx, path, math.MaxInt64)
	if err != nil {
		return nil, err
	}
	var settings struct{ Recorders []timeline.Recorder }
	if err := dataset.DecodeSettings(data, &settings); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	a.recordersByFile[file] = settings.Recorders
	return settings.Recorders, nil
}
