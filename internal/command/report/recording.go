package report

import (
	"context"
	"html/template"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/soundscape"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/text"
)

// listening is what the overview shows of a station's sound.
type listening struct {
	Station string
	Notes   []string
	// Hydrophone recorded longest, for Hours. The spectrogram is of it, in columns of Step.
	Hydrophone, Step      string
	Hours                 float64
	Coverage, Spectrogram template.HTML
}

// listen draws a station's recording coverage and long-term spectrogram.
// Up to a day has too few hours to draw, and is drawn from its frames.
func listen(ctx context.Context, out string, r *soundscape.Result) (listening, error) {
	l := listening{Station: r.Station, Notes: r.Notes()}
	hours := map[string]float64{}
	var starts []time.Time
	for _, s := range r.Hourly {
		starts = append(starts, s.Start)
		if hours[s.Hydrophone] += s.RecordedS / 3600; hours[s.Hydrophone] > l.Hours {
			l.Hydrophone, l.Hours = s.Hydrophone, hours[s.Hydrophone]
		}
	}
	if l.Hours == 0 {
		return l, nil
	}
	slices.SortFunc(starts, time.Time.Compare)
	period := transit.Interval{Start: starts[0], End: starts[len(starts)-1].Add(time.Hour)}
	ids, all := slices.Sorted(maps.Keys(hours)), map[string]*spectrogram{}
	finest, brief := time.Hour, period.Duration() <= 24*time.Hour
	if brief {
		finest = 10 * time.Second
	}
	for _, id := range ids {
		all[id] = newSpectrogram(period, finest)
	}
	if brief {
		if err := addHours(ctx, dataset.Station{Out: out, Name: r.Station}, slices.CompactFunc(starts, time.Time.Equal), all); err != nil {
			return l, err
		}
	} else {
		for _, s := range r.Hourly {
			all[s.Hydrophone].add(s.Start, &s.MeanDB, s.RecordedS)
		}
	}
	long := all[l.Hydrophone]
	l.Step, l.Spectrogram, l.Coverage = text.Count(int(long.step/time.Hour), "hour"), long.figure("Long-term spectrogram"), coverageFigure(ids, all)
	if brief {
		l.Step = text.Count(int(long.step/time.Second), "second")
	}
	return l, nil
}

// addHours adds the frames of some hours to each hydrophone's spectrogram.
func addHours(ctx context.Context, s dataset.Station, starts []time.Time, all map[string]*spectrogram) error {
	for _, start := range starts {
		frames, err := s.ReadFrames(ctx, s.HourFile(dataset.DayOf(start), start.UTC().Hour()))
		if err != nil {
			return err
		}
		for id, sum := range all {
			sum.addFrames(frames[id])
		}
	}
	return nil
}

// coverageFigure draws the share of each column that each hydrophone recorded.
func coverageFigure(ids []string, all map[string]*spectrogram) template.HTML {
	first := all[ids[0]]
	percent := make([][]float64, len(first.columns))
	for i := range percent {
		for _, id := range ids {
			percent[i] = append(percent[i], stated(100*all[id].columns[i].seconds/first.step.Seconds()))
		}
	}
	return chart.Plot{
		Title: "Recording coverage", Width: wide, Height: 52 + max(90, 20*len(ids)), X: timeAxis, Y: chart.Axis{Label: "Hydrophone", Names: ids},
		Layers: []chart.Layer{chart.HeatMap{
			Label: "Recorded (%)", Values: percent, Max: 100,
			X0: chart.Seconds(first.during.Start), X1: chart.Seconds(first.during.End), Y0: -0.5, Y1: float64(len(ids)) - 0.5,
		}},
	}.SVG()
}
