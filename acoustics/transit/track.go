package transit

import (
	"math"
	"sort"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
)

// longestGap is the longest silence across which a track is interpolated.
const longestGap = 30 * time.Minute

// Track is the path of one ship's antenna through a plane.
type Track struct {
	fixes []Fix
	nodes []node
}

// node is a fix in the plane, with the gaps in its motion filled.
type node struct {
	seconds         float64 // since the first fix
	point, velocity r2.Vec
}

// State is where a ship is and how it moves at one instant.
type State struct {
	Antenna r2.Vec
	// HeadingDeg is the course where the ship reports no heading.
	SpeedKn, CourseDeg, HeadingDeg float64
}

// Tracks returns the tracks through fixes, which must come from [Clean].
// A ship that is silent for over half an hour begins a new track.
func Tracks(fixes []Fix, plane Plane) []*Track {
	var tracks []*Track
	for run := range runs(fixes, func(a, b *Fix) bool { return a.MMSI == b.MMSI && b.Time.Sub(a.Time) <= longestGap }) {
		t := &Track{fixes: run, nodes: make([]node, len(run))}
		for i, f := range run {
			t.nodes[i] = node{seconds: t.seconds(f.Time), point: plane.Project(f.Position)}
		}
		for i := range run {
			t.nodes[i].velocity = t.velocityAt(i)
		}
		tracks = append(tracks, t)
	}
	return tracks
}

// velocityAt returns the reported velocity at fix i, or else the one that the
// positions around it imply.
func (t *Track) velocityAt(i int) r2.Vec {
	const baselineS = 10 // long enough that stamps in whole seconds matter little
	f := t.fixes[i]
	if f.SpeedKn == 0 {
		return r2.Vec{}
	}
	if !math.IsNaN(f.SpeedKn + f.CourseDeg) {
		return r2.Scale(f.SpeedKn*Knot, Direction(f.CourseDeg))
	}
	a, b := i, i
	for a > 0 && t.nodes[i].seconds-t.nodes[a].seconds < baselineS {
		a--
	}
	for b < len(t.nodes)-1 && t.nodes[b].seconds-t.nodes[i].seconds < baselineS {
		b++
	}
	if a == b {
		return r2.Vec{}
	}
	v := chord(t.nodes[a], t.nodes[b])
	if f.SpeedKn > 0 && v != (r2.Vec{}) {
		return r2.Scale(f.SpeedKn*Knot, r2.Unit(v))
	}
	return v
}

func chord(a, b node) r2.Vec { return r2.Scale(1/(b.seconds-a.seconds), r2.Sub(b.point, a.point)) }

// MMSI returns the ship's identity.
func (t *Track) MMSI() uint32 { return t.fixes[0].MMSI }

// Span returns the times of the first and the last fix.
func (t *Track) Span() Interval { return Interval{t.fixes[0].Time, t.fixes[len(t.fixes)-1].Time} }

func (t *Track) seconds(at time.Time) float64 { return at.Sub(t.fixes[0].Time).Seconds() }

func (t *Track) time(seconds float64) time.Time { return t.fixes[0].Time.Add(Seconds(seconds)) }

// index returns the last fix at or before a time, or the first fix if there is none.
func (t *Track) index(seconds float64) int {
	return max(0, sort.Search(len(t.nodes), func(i int) bool { return t.nodes[i].seconds > seconds })-1)
}

// VesselAt returns the particulars that held at a time.
func (t *Track) VesselAt(at time.Time) Vessel { return t.fixes[t.index(t.seconds(at))].Vessel }

// At returns the ship's state at a time. Between two fixes the path is the
// cubic that matches their positions and velocities. Beyond the ends of the
// track it is dead reckoning.
func (t *Track) At(at time.Time) State { return t.state(t.seconds(at)) }

func (t *Track) state(seconds float64) State {
	i := t.index(seconds)
	a, heading := t.nodes[i], t.fixes[i].HeadingDeg
	point, velocity, speed := r2.Add(a.point, r2.Scale(seconds-a.seconds, a.velocity)), a.velocity, r2.Norm(a.velocity)
	if seconds > a.seconds && i+1 < len(t.nodes) {
		b := t.nodes[i+1]
		u := (seconds - a.seconds) / (b.seconds - a.seconds)
		point = hermite(a, b, u)
		// Reported velocities are far steadier than the derivative of the path.
		velocity = r2.Add(r2.Scale(1-u, a.velocity), r2.Scale(u, b.velocity))
		speed = (1-u)*speed + u*r2.Norm(b.velocity)
		heading += u * turnDeg(heading, t.fixes[i+1].HeadingDeg)
	}
	s := State{Antenna: point, SpeedKn: speed / Knot, CourseDeg: bearingDeg(velocity), HeadingDeg: heading}
	if math.IsNaN(heading) {
		s.HeadingDeg = s.CourseDeg
	}
	return s
}

// hermite returns the point at the share u of the time from a to b.
func hermite(a, b node, u float64) r2.Vec {
	mean, seconds := chord(a, b), b.seconds-a.seconds
	// A velocity far above the mean, as from a ship that stopped on the way,
	// would throw the cubic into a loop (Fritsch and Carlson's condition).
	excess := func(v r2.Vec) r2.Vec {
		if limit := 3 * r2.Norm(mean); r2.Norm(v) > limit {
			v = r2.Scale(limit, r2.Unit(v))
		}
		return r2.Sub(v, mean)
	}
	bend := r2.Sub(r2.Scale(1-u, excess(a.velocity)), r2.Scale(u, excess(b.velocity)))
	return r2.Add(a.point, r2.Scale(u*seconds, r2.Add(mean, r2.Scale(1-u, bend))))
}

// Quality says how well a stretch of track suits a measurement.
type Quality struct {
	// LongestGap is the longest time between two fixes that touches the stretch.
	LongestGap time.Duration
	// SpeedChangeKn and TurnDeg are the spreads of speed and course.
	SpeedChangeKn, TurnDeg float64
	// Coarse is set if the stretch rests on a coarse fix.
	Coarse bool
}

// Quality judges the track during an interval.
func (t *Track) Quality(during Interval) Quality {
	from, to := t.seconds(during.Start), t.seconds(during.End)
	var q Quality
	instants := []float64{}
	for i := t.index(from); i+1 < len(t.nodes) && t.nodes[i].seconds < to; i++ {
		q.LongestGap = max(q.LongestGap, t.fixes[i+1].Time.Sub(t.fixes[i].Time))
		q.Coarse = q.Coarse || t.fixes[i].Coarse || t.fixes[i+1].Coarse
		if s := t.nodes[i+1].seconds; s < to {
			instants = append(instants, s)
		}
	}
	last := t.state(from)
	slowest, fastest := last.SpeedKn, last.SpeedKn
	var turned, port, starboard float64
	for _, seconds := range append(instants, to) {
		s := t.state(seconds)
		slowest, fastest = min(slowest, s.SpeedKn), max(fastest, s.SpeedKn)
		turned += turnDeg(last.CourseDeg, s.CourseDeg)
		port, starboard, last = min(port, turned), max(starboard, turned), s
	}
	q.SpeedChangeKn, q.TurnDeg = fastest-slowest, starboard-port
	return q
}

// Near returns the intervals, to the second, in which the antenna is within
// radiusM of point while the ship makes minSpeedKn or more.
func (t *Track) Near(point r2.Vec, radiusM, minSpeedKn float64, during Interval) []Interval {
	var near []Interval
	during = during.Intersect(t.Span())
	if during.Duration() < 0 {
		return nil
	}
	from, to := t.seconds(during.Start), t.seconds(during.End)
	for i := t.index(from); i < len(t.nodes) && t.nodes[i].seconds <= to; i++ {
		a, b := t.nodes[i], t.nodes[min(i+1, len(t.nodes)-1)]
		if max(r2.Norm(a.velocity), r2.Norm(b.velocity)) < minSpeedKn*Knot || beyond(a, b, point, radiusM) {
			continue
		}
		for s := max(a.seconds, math.Ceil(from)); s <= min(b.seconds, to); s++ {
			if state := t.state(s); state.SpeedKn >= minSpeedKn && distance(state.Antenna, point) <= radiusM {
				near = extend(near, Interval{t.time(s - 0.5), t.time(s + 0.5)})
			}
		}
	}
	return near
}

// beyond reports whether the path from a to b surely stays over radiusM from
// point. The limit in hermite keeps it within two chords of either end.
func beyond(a, b node, point r2.Vec, radiusM float64) bool {
	return distance(a.point, point)-2*distance(a.point, b.point) > radiusM
}
