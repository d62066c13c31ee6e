package task

import (
	"context"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/ais"
	"github.com/passby/passby/internal/store"
)

// Tracks makes a day's clean tracks.
type Tracks struct {
	Receipt
	// Extracts are the files with the reports of the day and its margins.
	Extracts []string
	// Logs gives the options with which they were read.
	Logs []ais.Options
}

// Do writes the day's file of the table tracks, and the margins beside it.
func (t Tracks) Do(ctx context.Context) ([]Receipt, error) {
	fixes, err := t.Station.Fixes(ctx, t.Extracts...)
	if err != nil {
		return nil, err
	}
	fixes = transit.Clean(fixes)
	day, within := t.Day.Interval(), fixes[:0]
	var margin []transit.Fix
	for _, f := range fixes {
		if day.Contains(f.Time) {
			within = append(within, f)
		} else {
			margin = append(margin, f)
		}
	}
	settings := map[string]any{"ais": t.Logs}
	if err := store.WriteRows(ctx, t.Station.Path(t.Station.MarginFile(t.Day)), store.TrackRows(margin), settings); err != nil {
		return nil, err
	}
	return []Receipt{t.Receipt}, store.WriteRows(ctx, t.Station.Path(t.Station.TableFile(store.Tracks, t.Day)), store.TrackRows(within), settings)
}
