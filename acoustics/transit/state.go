package transit

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
)

// State is where a ship is and how it moves at one instant.
type State struct {
	// Antenna is the position of the ship's antenna in the plane.
	Antenna r2.Vec
	// HeadingDeg equals CourseDeg if the ship reports no heading.
	SpeedKn, CourseDeg, HeadingDeg float64
}

// Point returns the position in the plane of the point on board at offset o.
func (s State) Point(o Offset) r2.Vec {
	forward := Direction(s.HeadingDeg)
	starboard := r2.Vec{X: forward.Y, Y: -forward.X}
	fromAntenna := r2.Add(r2.Scale(o.ForwardM, forward), r2.Scale(o.StarboardM, starboard))
	return r2.Add(s.Antenna, fromAntenna)
}

// At returns the ship's state at a time. Between two fixes, the path is the cubic that matches
// their positions and velocities. Beyond the ends of the track, it continues by dead reckoning.
func (t *Track) At(at time.Time) State { return t.state(t.seconds(at)) }

func (t *Track) state(seconds float64) State {
	i := t.index(seconds)
	a := t.nodes[i]
	point := r2.Add(a.point, r2.Scale(seconds-a.seconds, a.velocity))
	velocity := a.velocity
	speedMPS := r2.Norm(a.velocity)
	headingDeg := t.fixes[i].HeadingDeg

	betweenFixes := seconds > a.seconds && i+1 < len(t.nodes)
	if betweenFixes {
		b := t.nodes[i+1]
		fraction := (seconds - a.seconds) / (b.seconds - a.seconds)
		point = hermite(a, b, fraction)
		// Reported velocities are far steadier than the derivative of the path, so interpolate those.
		velocity = r2.Add(r2.Scale(1-fraction, a.velocity), r2.Scale(fraction, b.velocity))
		speedMPS = (1-fraction)*speedMPS + fraction*r2.Norm(b.velocity)
		headingDeg += fraction * turnDeg(headingDeg, t.fixes[i+1].HeadingDeg)
	}

	courseDeg := bearingDeg(velocity)
	if math.IsNaN(headingDeg) {
		headingDeg = courseDeg
	}
	return State{Antenna: point, SpeedKn: speedMPS / Knot, CourseDeg: courseDeg, HeadingDeg: headingDeg}
}

// hermite returns the point on the cubic Hermite curve from a to b, at a fraction of the time between them.
func hermite(a, b node, fraction float64) r2.Vec {
	mean := meanVelocity(a, b)
	// A speed far above the mean, as from a ship that stopped on the way, would make the cubic loop.
	// Limiting it to three times the mean prevents that (Fritsch and Carlson's condition).
	maxSpeedMPS := 3 * r2.Norm(mean)
	excessA := r2.Sub(limitSpeed(a.velocity, maxSpeedMPS), mean)
	excessB := r2.Sub(limitSpeed(b.velocity, maxSpeedMPS), mean)
	bend := r2.Sub(r2.Scale(1-fraction, excessA), r2.Scale(fraction, excessB))

	velocitySinceA := r2.Add(mean, r2.Scale(1-fraction, bend))
	elapsedS := fraction * (b.seconds - a.seconds)
	return r2.Add(a.point, r2.Scale(elapsedS, velocitySinceA))
}

// limitSpeed returns a velocity in the same direction whose speed is at most maxSpeedMPS.
func limitSpeed(velocity r2.Vec, maxSpeedMPS float64) r2.Vec {
	if r2.Norm(velocity) > maxSpeedMPS {
		return r2.Scale(maxSpeedMPS, r2.Unit(velocity))
	}
	return velocity
}
