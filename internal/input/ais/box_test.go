package ais

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

func TestAroundContainsItsCircle(t *testing.T) {
	const radiusM = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	centres := []transit.Position{
		{},
		{Latitude: -60, Longitude: 179.95},
		{Latitude: 78, Longitude: -180},
		{Latitude: 89.9},
	}
	for _, centre := range centres {
		box := Around(centre, radiusM)
		for range 20_000 {
			p := transit.Position{
				Latitude:  min(90, centre.Latitude+random.Float64()-0.5),
				Longitude: math.Remainder(centre.Longitude+box.HalfWidthDeg*(4*random.Float64()-2), 360),
			}
			distanceM := centre.DistanceM(p)
			inside := box.contains(p)
			if (distanceM <= radiusM && !inside) || (distanceM > 2.5*radiusM && inside) {
				t.Fatalf("%v is %.0f m from %v, and contains gives %v", p, distanceM, centre, inside)
			}
		}
	}
}
