package task

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/archive"
	"github.com/passby/passby/internal/store"
	"github.com/passby/passby/schemas"
)

// Audio is the hours of a day whose frames are to be made.
type Audio struct {
	Hours []Hour
	// Methods, if there are any, limit the frames to those that their passes need.
	Methods []method.Method `json:",omitempty"`
}

// Select returns the hours, each cut to the times that are needed.
func (t Audio) Select(ctx context.Context) ([]Hour, error) {
	if len(t.Methods) == 0 {
		return t.Hours, nil
	}
	passes, err := Passes(ctx, t.Hours[0].Station, t.Hours[0].Day, t.Methods)
	if err != nil {
		return nil, err
	}
	var needs []transit.Interval
	for _, p := range passes {
		for _, v := range p.Views {
			for _, i := range v.Needs() {
				needs = append(needs, i.Widen(spectrum.FrameStep))
			}
		}
	}
	hours := slices.Clone(t.Hours)
	for i := range hours {
		whole := hours[i].During[0]
		hours[i].During = whole.Without(whole.Without(needs))
	}
	return hours, nil
}

// Hour makes one hour's frames.
type Hour struct {
	Receipt
	// During is the hour, or the parts of it that are needed.
	During []transit.Interval
	Sounds []archive.Sound
	// Clocks go with Sounds, into the file's settings.
	Clocks []archive.Clock
	// Carry holds recordings that are gone, whose stored frames are to be kept.
	Carry []store.Source `json:",omitempty"`
}

// Do writes the hour's file of the table spl.
func (t Hour) Do(ctx context.Context) ([]Receipt, error) {
	done, frames := *t.Entry.Audio, store.Frames{}
	var settings []archive.Recorder
	for i, sound := range t.Sounds {
		result, err := sound.Frames(ctx, t.During, ObserverOf(ctx).Heard)
		if err != nil {
			return nil, err
		}
		for c, channel := range sound.Channels {
			frames[channel.Hydrophone] = append(frames[channel.Hydrophone], result.Frames[c]...)
		}
		done.Problems, done.BytesRead = slices.Concat(done.Problems, result.Problems), done.BytesRead+result.BytesRead
		settings = append(settings, archive.Recorder{Clock: t.Clocks[i], Channels: sound.Channels})
	}
	if err := t.carry(ctx, frames); err != nil {
		return nil, err
	}
	var rows []schemas.SPL
	heard := map[time.Time]bool{}
	for _, hydrophone := range slices.Sorted(maps.Keys(frames)) {
		all := frames[hydrophone]
		slices.SortStableFunc(all, func(a, b spectrum.Frame) int { return a.Centre.Compare(b.Centre) })
		rows = slices.Grow(rows, len(all))
		for i := range all {
			if f := &all[i]; i == 0 || !f.Centre.Equal(all[i-1].Centre) {
				rows, heard[f.Centre] = append(rows, schemas.SPL{Hydrophone: hydrophone, Time: f.Centre, Clipped: f.Clipped, LevelsDB: f.LevelsDB}), true
			}
		}
	}
	done.Seconds = float64(len(heard)) * spectrum.FrameStep.Seconds()
	t.Entry.Audio = &done
	return []Receipt{t.Receipt}, store.WriteRows(ctx, t.Station.Path(t.Entry.Files[0]), rows,
		map[string]any{"recorders": settings, "only_transits": done.Selection != nil})
}

// carry adds, behind the new frames, the stored ones that cannot be made again.
func (t Hour) carry(ctx context.Context, frames store.Frames) error {
	if len(t.Carry) == 0 {
		return nil
	}
	stored, err := t.Station.Frames(ctx, t.Entry.Files[0])
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, source := range t.Carry {
		for hydrophone := range source.Settings {
			frames[hydrophone] = append(frames[hydrophone], stored.During(hydrophone, source.During.Widen(spectrum.FrameLength/2))...)
		}
	}
	return nil
}
