package simulator

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

const degree = math.Pi / 180

// position converts a point on the tangent plane at the origin, with X east and Y north
// in metres, to the position below it on WGS 84. It is accurate to 4 cm within 10 km.
func (s *Scene) position(p r2.Vec) transit.Position {
	const (
		semiMajorM    = 6378137
		eccentricity2 = 6.69437999014e-3 // the square of the eccentricity
	)
	sin, cos := math.Sincos(s.Origin.Latitude * degree)
	normalM := semiMajorM / math.Sqrt(1-eccentricity2*sin*sin) // the radius of curvature in the prime vertical
	// Geocentric coordinates, rotated so that the origin's meridian lies in the plane y = 0.
	x := normalM*cos - p.Y*sin
	y := p.X
	z := normalM*(1-eccentricity2)*sin + p.Y*cos
	return transit.Position{
		Latitude:  math.Atan2(z, (1-eccentricity2)*math.Hypot(x, y)) / degree,
		Longitude: math.Remainder(s.Origin.Longitude+math.Atan2(y, x)/degree, 360),
	}
}
