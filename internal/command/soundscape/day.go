package soundscape

import (
	"context"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/dataset"
)

// readDay sums up a day. It holds one hour's frames at a time, and hands each committed hour to each.
func readDay(ctx context.Context, s dataset.Station, d dataset.Day, each func(hour tallies)) (tallies, error) {
	record, err := s.Manifest(ctx, d)
	if err != nil {
		return nil, err
	}
	var ships traffic
	if record.Entries[dataset.TracksKey].Inputs != nil {
		if ships, err = readTraffic(ctx, s, d); err != nil {
			return nil, err
		}
	}
	var hours []int
	var biased bool
	for hour := range 24 {
		if e := record.Entries[dataset.HourKey(hour)]; e.Inputs != nil && e.Audio != nil && len(e.Files) > 0 {
			hours, biased = append(hours, hour), biased || e.Audio.Selection != nil
		}
	}
	day := tallies{}
	for _, hour := range hours {
		frames, err := s.ReadFrames(ctx, s.HourFile(d, hour))
		if err != nil {
			return nil, err
		}
		t := tallies{}
		for hydrophone, heard := range frames {
			part := divide(heard, ships.near[hydrophone], ships.watched[hydrophone])
			part.during = d.Hour(hour)
			t[sample{hydrophone, biased}] = part
		}
		each(t)
		day.merge(t)
	}
	for _, part := range day {
		part.during = d.Interval()
	}
	return day, nil
}

// divide sums up frames by the traffic at their centres.
func divide(frames []spectrum.Frame, near, watched times) *split {
	s := &split{}
	for i := range frames {
		switch f := &frames[i]; {
		case near.contain(f.Centre):
			s.shipsNear.add(f)
		case watched.contain(f.Centre):
			s.noShips.add(f)
		default:
			s.noAIS.add(f)
		}
	}
	return s
}
