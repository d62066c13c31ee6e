package method

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// statedBackgroundTimes returns the last of the user's intervals before a view's data window,
// and the first after it. Each result has one interval, or is nil.
func statedBackgroundTimes(v *View, stated []transit.Interval) (before, after []transit.Interval) {
	dataWindow := v.DataWindow()
	for _, interval := range transit.Union(stated) {
		interval = v.Hydrophone.whileDeployed(interval)
		if interval.Duration() <= 0 {
			continue
		}
		switch {
		case !interval.End.After(dataWindow.Start):
			before = []transit.Interval{interval}
		case !interval.Start.Before(dataWindow.End) && after == nil:
			after = []transit.Interval{interval}
		}
	}
	return before, after
}

// clearBackgroundTimes returns the intervals before and after a view's data window
// in which no vessel is under way near the hydrophone, which lies at point.
func (m *Method) clearBackgroundTimes(
	v *View, point r2.Vec, tracks []*transit.Track,
) (before, after []transit.Interval) {
	dataWindow := v.DataWindow()
	searched := v.Hydrophone.whileDeployed(dataWindow.Widen(transit.Seconds(m.Background.WithinS)))
	var busy []transit.Interval
	for _, track := range tracks {
		busy = append(busy, track.Near(point, m.Background.ClearanceM, m.Screening.UnderWayKn, searched)...)
	}
	before = transit.Interval{Start: searched.Start, End: dataWindow.Start}.Without(busy)
	after = transit.Interval{Start: dataWindow.End, End: searched.End}.Without(busy)
	return m.Background.longEnough(before), m.Background.longEnough(after)
}

// longEnough returns the intervals that can hold a background period.
func (r BackgroundRule) longEnough(intervals []transit.Interval) []transit.Interval {
	var long []transit.Interval
	for _, interval := range intervals {
		if interval.Duration().Seconds() >= r.DurationS {
			long = append(long, interval)
		}
	}
	return long
}
