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
	// A ship is near if it is within nearM of the hydrophone and makes at least underWayKn.
	nearM      = 2000
	underWayKn = 1
	// maxAISGap is the longest time without a fix of any ship during which the AIS receiver
	// is assumed to have worked. It is also the longest gap that tracks are interpolated across.
	maxAISGap = 30 * time.Minute
)

// intervals holds disjoint intervals in order of time.
type intervals []transit.Interval

func (s intervals) contain(t time.Time) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].End.After(t) })
	return i < len(s) && s[i].Contains(t)
}

// within returns the parts of the intervals that lie within limits.
func (s intervals) within(limits transit.Interval) intervals {
	var parts intervals
	for _, interval := range s {
		if part := interval.Intersect(limits); part.Duration() > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// traffic describes a day's shipping, by hydrophone ID.
type traffic struct {
	// near is when a ship was near.
	near map[string]intervals
	// aisCoverage is when the AIS receiver worked, and so would have shown a ship.
	aisCoverage map[string]intervals
}

func readTraffic(ctx context.Context, station dataset.Station, day dataset.Day) (traffic, error) {
	fixes, err := station.Traffic(ctx, day)
	if err != nil {
		return traffic{}, err
	}
	site, err := station.Site(ctx, day)
	if err != nil {
		return traffic{}, err
	}
	coverage := aisCoverage(fixes)
	result := traffic{near: map[string]intervals{}, aisCoverage: map[string]intervals{}}
	for _, hydrophone := range site.Hydrophones {
		deployed := hydrophone.Deployed.Intersect(day.Interval())
		plane := transit.NewPlane(hydrophone.Position)
		position := plane.Project(hydrophone.Position)
		var near intervals
		for _, track := range transit.Tracks(fixes, plane) {
			near = append(near, track.Near(position, nearM, underWayKn, deployed)...)
		}
		// An ID appears once for each of its deployments.
		id := hydrophone.ID
		result.near[id] = transit.Union(append(near, result.near[id]...))
		result.aisCoverage[id] = transit.Union(append(coverage.within(deployed), result.aisCoverage[id]...))
	}
	return result, nil
}

// aisCoverage returns the intervals in which successive fixes, of any ships, are at most maxAISGap apart.
func aisCoverage(fixes []transit.Fix) intervals {
	times := make([]time.Time, len(fixes))
	for i := range fixes {
		times[i] = fixes[i].Time
	}
	slices.SortFunc(times, time.Time.Compare)
	var coverage intervals
	for _, t := range times {
		last := len(coverage) - 1
		if last >= 0 && t.Sub(coverage[last].End) <= maxAISGap {
			coverage[last].End = t
		} else {
			coverage = append(coverage, transit.Interval{Start: t, End: t})
		}
	}
	return coverage
}
