package store

import (
	"context"
	"slices"
	"sort"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/schemas"
)

// Frames holds frames in order of time, by hydrophone.
type Frames map[string][]spectrum.Frame

// During returns a hydrophone's frames whose centres lie in an interval.
func (f Frames) During(hydrophone string, i transit.Interval) []spectrum.Frame {
	frames := f[hydrophone]
	search := func(t time.Time) int {
		return sort.Search(len(frames), func(k int) bool { return !frames[k].Centre.Before(t) })
	}
	first := search(i.Start)
	return slices.Clip(frames[first:max(first, search(i.End))])
}

// Frames reads one hour's file.
func (s Station) Frames(ctx context.Context, file string) (Frames, error) {
	rows, err := ReadRows[schemas.SPL](ctx, s.Path(file))
	all, frames := make([]spectrum.Frame, len(rows)), Frames{}
	for i, first := 0, 0; i < len(rows); i++ {
		r := &rows[i]
		if all[i] = (spectrum.Frame{Centre: r.Time, Clipped: r.Clipped, LevelsDB: r.LevelsDB}); i+1 == len(rows) || rows[i+1].Hydrophone != r.Hydrophone {
			frames[r.Hydrophone], first = all[first:i+1], i+1
		}
	}
	return frames, err
}

// HourOf returns the entry that holds the frames of an hour, from −1 to 24, of
// a day: the day's own if it has one, and else its neighbour's.
func HourOf(records map[Day]*Record, d Day, hour int) (Entry, bool) {
	e, ok := records[d].Entries[HourKey(hour)]
	if neighbour := records[DayOf(d.Hour(hour).Start)]; !ok && neighbour != nil {
		e, ok = neighbour.Entries[HourKey((hour+24)%24)]
	}
	return e, ok && len(e.Audio.Sources) > 0
}

// HourFiles returns the files of those hours around a day whose frames are finished.
func HourFiles(records map[Day]*Record, d Day) map[int]string {
	files := map[int]string{}
	for hour := -1; hour <= 24; hour++ {
		if e, ok := HourOf(records, d, hour); ok && e.Inputs != nil {
			files[hour] = e.Files[0]
		}
	}
	return files
}

// Sound is the stored frames around one day. It keeps the last few hours that it
// read, and so is best asked in order of time.
type Sound struct {
	ctx     context.Context
	station Station
	day     Day
	files   map[int]string
	recent  []loadedHour
}

type loadedHour struct {
	hour   int
	frames Frames
}

// Sound returns the frames in the files that are given for some hours of a day.
func (s Station) Sound(ctx context.Context, d Day, files map[int]string) *Sound {
	return &Sound{ctx: ctx, station: s, day: d, files: files}
}

// Frames returns, in order, a hydrophone's frames whose centres lie in an interval.
func (s *Sound) Frames(hydrophone string, during transit.Interval) (frames []spectrum.Frame, err error) {
	for hour := -1; hour <= 24; hour++ {
		if s.files[hour] == "" || !s.day.Hour(hour).Overlaps(during) {
			continue
		}
		all, err := s.load(hour)
		if err != nil {
			return nil, err
		}
		if part := all.During(hydrophone, during); frames == nil {
			frames = part
		} else {
			frames = append(frames, part...)
		}
	}
	return frames, nil
}

func (s *Sound) load(hour int) (Frames, error) {
	const kept = 4
	if i := slices.IndexFunc(s.recent, func(h loadedHour) bool { return h.hour == hour }); i >= 0 {
		return s.recent[i].frames, nil
	}
	frames, err := s.station.Frames(s.ctx, s.files[hour])
	if err != nil {
		return nil, err
	}
	s.recent = append([]loadedHour{{hour, frames}}, s.recent[:min(len(s.recent), kept-1)]...)
	return frames, nil
}
