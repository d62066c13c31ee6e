package certify

import (
	"context"
	"fmt"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
)

// measure adds the ship's passes of one day.
func (t *Trial) measure(ctx context.Context, d dataset.Day) error {
	m := &t.Request.Method
	if err := t.checkDay(d); err != nil {
		return err
	}
	site, err := t.station.Site(ctx, d)
	if err != nil {
		return err
	}
	fixes, err := t.station.Traffic(ctx, d)
	if err != nil {
		return err
	}
	site.Background = slices.Concat(site.Background, t.Request.Background)
	site.Background = slices.DeleteFunc(site.Background, func(i transit.Interval) bool { return !i.Overlaps(d.Interval().Widen(method.Reach)) })
	sound := t.station.FrameReader(ctx, d, t.records.HourFiles(d))
	for _, p := range m.Passes(site, fixes, d.Interval()) {
		if !t.Request.takes(int64(p.MMSI), p.ID) {
			continue
		}
		measured, err := m.Measure(p, sound)
		if err != nil {
			return err
		}
		t.Passes = append(t.Passes, measured)
	}
	t.checkStated(site, fixes)
	return nil
}

// checkDay refuses a day that a run has not finished, and warns if only a part of its audio was read.
func (t *Trial) checkDay(d dataset.Day) error {
	complete := t.records[d].Entries[dataset.TracksKey].Complete()
	for _, entry := range t.records.Hours(d) {
		complete = complete && entry.Complete()
		selection := entry.Audio.Selection
		if selection == nil {
			continue
		}
		if !slices.Contains(selection.Methods, dataset.Fingerprint(t.Request.Method)) || len(t.Request.Background) > 0 {
			t.warn("On %s only the audio that other methods or backgrounds need was read (--audio transits), so a window or a background may be lacking; run again with --audio all.", d)
		}
	}
	if !complete {
		return fmt.Errorf("a run has not finished with %s at station %s; let it end, or run it again", d, t.station.Name)
	}
	return nil
}

// checkStated warns of a stated background that the procedure would not have taken.
// One that is too loud makes the ship seem quieter than it is.
func (t *Trial) checkStated(site *method.Site, fixes []transit.Fix) {
	m, used := &t.Request.Method, t.backgrounds()
	for _, i := range transit.Union(site.Background) {
		if !slices.ContainsFunc(used, i.Overlaps) {
			continue
		}
		if i.Duration().Seconds() < m.Background.DurationS {
			t.warn("The stated background %s is shorter than the procedure's %g s.", period(i), m.Background.DurationS)
		}
		plane := transit.NewPlane(site.Hydrophones[0].Position)
		for _, track := range transit.Tracks(fixes, plane) {
			for _, h := range site.Hydrophones {
				if h.Deployed.Overlaps(i) && len(track.Near(plane.Project(h.Position), m.Background.ClearanceM, m.Screening.UnderWayKn, i)) > 0 {
					t.warn("Vessel %09d was under way within %g m during the stated background %s. If it was heard, the levels are too low.", track.MMSI(), m.Background.ClearanceM, period(i))
				}
			}
		}
	}
}
