package report

import (
	"context"
	"html/template"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/soundscape"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/text"
)

// A recording of up to shortRecording has too few hourly means for a spectrogram.
// It is drawn from its frames instead, in columns that are a multiple of shortRecordingStep.
const (
	shortRecording     = 24 * time.Hour
	shortRecordingStep = 10 * time.Second
)

// recordingSection is the part of the overview that shows a station's recording.
type recordingSection struct {
	Station string
	Notes   []string
	// Hydrophone is the one that recorded longest, and Hours is how long. The spectrogram is of that hydrophone.
	Hydrophone string
	Hours      float64
	// Step is the duration of a column of the figures, in words.
	Step string
	// The figures are empty if nothing was recorded.
	Coverage, Spectrogram template.HTML
}

// recordingSections returns a section for each station of a study.
func recordingSections(ctx context.Context, study *fleet.Study) ([]recordingSection, error) {
	results, err := soundscape.Study(ctx, study.Out, study.Stations, study.From, study.To)
	if err != nil {
		return nil, err
	}
	var sections []recordingSection
	for _, result := range results {
		section, err := newRecordingSection(ctx, study.Out, result)
		if err != nil {
			return nil, err
		}
		sections = append(sections, section)
	}
	return sections, nil
}

// newRecordingSection draws a station's recording coverage and long-term spectrogram.
func newRecordingSection(ctx context.Context, out string, result *soundscape.Result) (recordingSection, error) {
	section := recordingSection{Station: result.Station, Notes: result.Notes()}
	section.Hydrophone, section.Hours = longestRecording(result.Hourly)
	if section.Hours == 0 {
		return section, nil
	}
	starts := hourStarts(result.Hourly)
	period := transit.Interval{Start: starts[0], End: starts[len(starts)-1].Add(time.Hour)}
	var spectrograms map[string]*spectrogram
	if period.Duration() <= shortRecording {
		spectrograms = emptySpectrograms(result.Hourly, period, shortRecordingStep)
		station := dataset.Station{Out: out, Name: result.Station}
		if err := addStoredFrames(ctx, station, starts, spectrograms); err != nil {
			return section, err
		}
		section.Step = text.Count(int(spectrograms[section.Hydrophone].step/time.Second), "second")
	} else {
		spectrograms = emptySpectrograms(result.Hourly, period, time.Hour)
		for _, hour := range result.Hourly {
			spectrograms[hour.Hydrophone].add(hour.Start, &hour.MeanDB, hour.RecordedS)
		}
		section.Step = text.Count(int(spectrograms[section.Hydrophone].step/time.Hour), "hour")
	}
	section.Spectrogram = spectrograms[section.Hydrophone].figure("Long-term spectrogram")
	section.Coverage = coverageFigure(spectrograms)
	return section, nil
}

// longestRecording returns the hydrophone that recorded longest, and for how many hours.
func longestRecording(hourly []soundscape.Spectrum) (hydrophone string, hours float64) {
	totals := map[string]float64{}
	for _, hour := range hourly {
		id := hour.Hydrophone
		totals[id] += hour.RecordedS / time.Hour.Seconds()
		if totals[id] > hours {
			hydrophone = id
			hours = totals[id]
		}
	}
	return hydrophone, hours
}

// hourStarts returns the start of each hour that any hydrophone recorded, in order.
func hourStarts(hourly []soundscape.Spectrum) []time.Time {
	var starts []time.Time
	for _, hour := range hourly {
		starts = append(starts, hour.Start)
	}
	slices.SortFunc(starts, time.Time.Compare)
	return slices.CompactFunc(starts, time.Time.Equal)
}

// emptySpectrograms returns an empty spectrogram for each hydrophone, by ID.
func emptySpectrograms(
	hourly []soundscape.Spectrum, period transit.Interval, resolution time.Duration,
) map[string]*spectrogram {
	spectrograms := map[string]*spectrogram{}
	for _, hour := range hourly {
		if spectrograms[hour.Hydrophone] == nil {
			spectrograms[hour.Hydrophone] = newSpectrogram(period, resolution)
		}
	}
	return spectrograms
}

// addStoredFrames reads the hours that begin at starts, and adds their frames to each hydrophone's spectrogram.
func addStoredFrames(
	ctx context.Context, station dataset.Station, starts []time.Time, spectrograms map[string]*spectrogram,
) error {
	for _, start := range starts {
		frames, err := station.ReadFrames(ctx, station.HourFile(dataset.DayOf(start), start.UTC().Hour()))
		if err != nil {
			return err
		}
		for id, s := range spectrograms {
			s.addFrames(frames[id])
		}
	}
	return nil
}

// coverageFigure draws the share of each column that each hydrophone recorded.
// All the spectrograms must have the same columns.
func coverageFigure(spectrograms map[string]*spectrogram) template.HTML {
	// These are in pixels.
	const (
		marginsHeight = 52
		rowHeight     = 20
		minRowsHeight = 90
	)
	ids := slices.Sorted(maps.Keys(spectrograms))
	first := spectrograms[ids[0]]
	percents := make([][]float64, len(first.columns))
	for i := range percents {
		for _, id := range ids {
			percent := 100 * spectrograms[id].columns[i].seconds / first.step.Seconds()
			percents[i] = append(percents[i], nanIfZero(percent))
		}
	}
	// Row i is centred on i, where the axis has the hydrophone's name.
	heatMap := chart.HeatMap{
		Label:  "Recorded (%)",
		Values: percents,
		Max:    100,
		X0:     chart.Seconds(first.during.Start),
		X1:     chart.Seconds(first.during.End),
		Y0:     -0.5,
		Y1:     float64(len(ids)) - 0.5,
	}
	return chart.Plot{
		Title:  "Recording coverage",
		Width:  fullWidth,
		Height: marginsHeight + max(minRowsHeight, rowHeight*len(ids)),
		X:      timeAxis,
		Y:      chart.Axis{Label: "Hydrophone", Names: ids},
		Layers: []chart.Layer{heatMap},
	}.SVG()
}
