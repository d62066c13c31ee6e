package transit

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
)

// Side is a side of a ship.
type Side string

// The sides of a ship, looking forward.
const (
	Port      Side = "port"
	Starboard Side = "starboard"
)

// Offset leads from a ship's antenna to another point on board.
// The zero Offset is the antenna itself.
type Offset struct{ ForwardM, StarboardM float64 }

// Offset returns the way to the point on the centreline that lies the given
// share of the length forward of the stern. It is zero if the antenna's place
// is not known.
func (a Antenna) Offset(shareOfLength float64) Offset {
	if !a.Known() {
		return Offset{}
	}
	return Offset{shareOfLength*(a.BowM+a.SternM) - a.SternM, (a.StarboardM - a.PortM) / 2}
}

// Point returns where the point at offset o is.
func (s State) Point(o Offset) r2.Vec {
	ahead := Direction(s.HeadingDeg)
	return r2.Add(s.Antenna, r2.Add(r2.Scale(o.ForwardM, ahead), r2.Scale(o.StarboardM, r2.Vec{X: ahead.Y, Y: -ahead.X})))
}

// Approach is a closest point of approach (CPA) of a ship to a point.
type Approach struct {
	Time time.Time
	// RangeM is horizontal.
	RangeM float64
	// Side is the side of the ship on which the point lay.
	Side Side
}

// Approaches returns, in order, the local minima of the antenna's range to
// point that are within maxRangeM. The ends of the track are no minima, and
// two count as one unless the ship drew away between them.
func (t *Track) Approaches(point r2.Vec, maxRangeM float64) []Approach {
	const (
		betweenM = 25 // the rise in range that parts two minima, above the noise of positions
		atEndM   = 1  // the rise that shows a minimum not to be the end of the track
	)
	var approaches []Approach
	for _, near := range t.Near(point, maxRangeM+2*betweenM, 0, t.Span()) {
		near = near.Intersect(t.Span())
		from, to := t.seconds(near.Start), t.seconds(near.End)
		rangeAt := func(s float64) float64 { return distance(t.state(s).Antenna, point) }
		highest, lowest, lowestAt := rangeAt(from), rangeAt(from), from
		fall := float64(atEndM)
		for s := from; s < to; {
			s = min(s+1, to)
			r := rangeAt(s)
			closing := highest-lowest >= fall
			switch {
			case r < lowest:
				lowest, lowestAt = r, s
			case closing && (r-lowest >= betweenM || s == to && r-lowest >= atEndM):
				if a := t.nearest(point, Offset{}, lowestAt, 1); a.RangeM <= maxRangeM {
					approaches = append(approaches, a)
				}
				highest, lowest, fall = r, r, betweenM
			case !closing && r > highest:
				highest, lowest = r, r
			}
		}
	}
	return approaches
}

// Refine returns the approach of the point at offset o that belongs to the antenna's approach a.
func (t *Track) Refine(a Approach, point r2.Vec, o Offset) Approach {
	const spareS, longestS = 10, 600
	lead := math.Abs(o.ForwardM) / max(t.At(a.Time).SpeedKn*Knot, 0.1)
	return t.nearest(point, o, t.seconds(a.Time), min(1.5*lead+spareS, longestS))
}

// nearest searches ever finer grids, down to a millisecond, for the least
// range within reachS of a time.
func (t *Track) nearest(point r2.Vec, o Offset, seconds, reachS float64) Approach {
	least := distance(t.state(seconds).Point(o), point)
	for step := 1.0; step > 5e-4; step, reachS = step/10, step {
		for s, end := seconds-reachS, seconds+reachS; s <= end; s += step {
			if r := distance(t.state(s).Point(o), point); r < least {
				least, seconds = r, s
			}
		}
	}
	state, side := t.state(seconds), Starboard
	if r2.Cross(Direction(state.HeadingDeg), r2.Sub(point, state.Point(o))) > 0 {
		side = Port
	}
	return Approach{t.time(seconds).Round(time.Millisecond), least, side}
}

// Reaches returns when the point at offset o is distanceM beyond its place at the
// given time, or before it if that is negative. It reports false, with the limit,
// if the ship does not come that far within it.
func (t *Track) Reaches(at time.Time, o Offset, distanceM float64, limit time.Duration) (time.Time, bool) {
	centre, direction, last := t.seconds(at), math.Copysign(1, distanceM), 0.0
	origin := t.state(centre).Point(o)
	for s := 1.0; s <= limit.Seconds(); s++ {
		d := distance(t.state(centre+direction*s).Point(o), origin)
		if beyondM := d - math.Abs(distanceM); beyondM > 0 {
			return t.time(centre + direction*(s-beyondM/(d-last))), true
		}
		last = d
	}
	return t.time(centre + direction*limit.Seconds()), false
}
