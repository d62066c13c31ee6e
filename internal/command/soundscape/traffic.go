package soundscape

import (
	"context"
	"slices"
	"sort"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
)

const (
	nearM      = 2000
	underWayKn = 1
	// aisGap is the longest time without a fix of any ship in which the receiver
	// is taken to have worked. Tracks are interpolated across as much.
	aisGap = 30 * time.Minute
)

// times holds disjoint intervals in order.
type times []transit.Interval

func (t times) contain(at time.Time) bool {
	i := sort.Search(len(t), func(i int) bool { return t[i].End.After(at) })
	return i < len(t) && t[i].Contains(at)
}

// traffic holds, by hydrophone, when a ship was near and when AIS would have shown one.
type traffic struct{ near, watched map[string]times }

func readTraffic(ctx context.Context, s dataset.Station, d dataset.Day) (traffic, error) {
	fixes, err := s.Traffic(ctx, d)
	if err != nil {
		return traffic{}, err
	}
	site, err := s.Site(ctx, d)
	if err != nil {
		return traffic{}, err
	}
	t, logged := traffic{map[string]times{}, map[string]times{}}, loggedTimes(fixes)
	for _, h := range site.Hydrophones {
		during, plane := h.Deployed.Intersect(d.Interval()), transit.NewPlane(h.Position)
		var near, watched []transit.Interval
		for _, track := range transit.Tracks(fixes, plane) {
			near = append(near, track.Near(plane.Project(h.Position), nearM, underWayKn, during)...)
		}
		for _, i := range logged {
			if i = i.Intersect(during); i.Duration() > 0 {
				watched = append(watched, i)
			}
		}
		t.near[h.ID] = transit.Union(append(near, t.near[h.ID]...))
		t.watched[h.ID] = transit.Union(append(watched, t.watched[h.ID]...))
	}
	return t, nil
}

// loggedTimes returns the time between fixes, of any ships, that are at most aisGap apart.
func loggedTimes(fixes []transit.Fix) (logged times) {
	instants := make([]time.Time, len(fixes))
	for i := range fixes {
		instants[i] = fixes[i].Time
	}
	slices.SortFunc(instants, time.Time.Compare)
	for _, at := range instants {
		if n := len(logged); n > 0 && at.Sub(logged[n-1].End) <= aisGap {
			logged[n-1].End = at
		} else {
			logged = append(logged, transit.Interval{Start: at, End: at})
		}
	}
	return logged
}
