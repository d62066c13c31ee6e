package ais

import (
	"math"

	"github.com/passby/passby/acoustics/transit"
)

// Box is an area between two parallels and two meridians. A nil *Box contains everything.
type Box struct {
	Centre        transit.Position `json:"Centre"`
	HalfHeightDeg float64          `json:"HalfHeightDeg"`
	HalfWidthDeg  float64          `json:"HalfWidthDeg"`
}

// Around returns a box that holds everything within radiusM of centre.
func Around(centre transit.Position, radiusM float64) *Box {
	const shortestDegreeM = 110_574 // of latitude, at the equator
	halfHeightDeg := radiusM / shortestDegreeM
	// Degrees of longitude are shortest at the edge that is nearer to the pole.
	polewardEdgeDeg := min(90, math.Abs(centre.Latitude)+halfHeightDeg)
	return &Box{
		Centre:        centre,
		HalfHeightDeg: halfHeightDeg,
		HalfWidthDeg:  min(180, halfHeightDeg/math.Cos(polewardEdgeDeg*math.Pi/180)),
	}
}

func (b *Box) containsLatitude(deg float64) bool {
	return b == nil || math.Abs(deg-b.Centre.Latitude) <= b.HalfHeightDeg
}

func (b *Box) containsLongitude(deg float64) bool {
	return b == nil || math.Abs(math.Remainder(deg-b.Centre.Longitude, 360)) <= b.HalfWidthDeg
}

func (b *Box) contains(p transit.Position) bool {
	return b.containsLatitude(p.Latitude) && b.containsLongitude(p.Longitude)
}
