package transit

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Near returns the intervals in which the antenna is within radiusM of point
// while the ship's speed is at least minSpeedKn. It samples the track once a second.
func (t *Track) Near(point r2.Vec, radiusM, minSpeedKn float64, during Interval) []Interval {
	during = during.Intersect(t.Span())
	if during.Duration() < 0 {
		return nil
	}
	from, to := t.seconds(during.Start), t.seconds(during.End)
	var near []Interval
	for i := t.index(from); i < len(t.nodes) && t.nodes[i].seconds <= to; i++ {
		a := t.nodes[i]
		b := t.nodes[min(i+1, len(t.nodes)-1)]
		tooSlow := max(r2.Norm(a.velocity), r2.Norm(b.velocity)) < minSpeedKn*Knot
		if tooSlow || staysOutside(a, b, point, radiusM) {
			continue
		}
		for seconds := max(a.seconds, math.Ceil(from)); seconds <= min(b.seconds, to); seconds++ {
			state := t.state(seconds)
			if state.SpeedKn >= minSpeedKn && distance(state.Antenna, point) <= radiusM {
				near = appendMerged(near, Interval{Start: t.time(seconds - 0.5), End: t.time(seconds + 0.5)})
			}
		}
	}
	return near
}

// staysOutside reports whether the path from a to b is certain to stay more than radiusM from point.
// The speed limit in hermite keeps the path within twice the distance from a to b of either end.
func staysOutside(a, b node, point r2.Vec, radiusM float64) bool {
	return distance(a.point, point)-2*distance(a.point, b.point) > radiusM
}
