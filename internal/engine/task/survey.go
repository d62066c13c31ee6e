package task

import (
	"context"
	"encoding/json"

	"github.com/passby/passby/internal/engine/health"
)

// Survey reduces a day's frames and tracks to the summary from which the table health is derived.
type Survey struct {
	ManifestUpdate
	// Hours lists, in order, the files of the day's frames.
	Hours []string
	// OnlyTransits is set if some of them hold only the audio that passes need.
	OnlyTransits bool
}

// Do reads the frames, one hour at a time, and returns an entry that holds the summary.
func (t Survey) Do(ctx context.Context) ([]ManifestUpdate, error) {
	site, err := t.Station.Site(ctx, t.Day)
	if err != nil {
		return nil, err
	}
	fixes, err := t.Station.Traffic(ctx, t.Day)
	if err != nil {
		return nil, err
	}
	survey := health.NewSurvey(t.Day.Interval(), site.Hydrophones, fixes)
	for _, file := range t.Hours {
		frames, err := t.Station.ReadFrames(ctx, file)
		if err != nil {
			return nil, err
		}
		survey.AddHour(frames)
	}
	summary := survey.Summary()
	summary.OnlyTransits = t.OnlyTransits
	update := t.ManifestUpdate
	update.Entry.Survey, err = json.Marshal(summary)
	return []ManifestUpdate{update}, err
}
