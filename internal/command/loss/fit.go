package loss

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
)

// minDepthInWavelengths is the least water depth at which the image method is used.
const minDepthInWavelengths = 3

// Fit is how well a seabed explains a tow.
type Fit struct {
	Seabed string
	// RMSDB and MeanDB are the root mean square and the mean of the measured minus the modelled loss.
	RMSDB, MeanDB float64
}

// FitSeabeds ranks the named seabeds, the best first. It models the loss by the image
// method, and so uses only the bands in which the water is at least three wavelengths deep.
func (m *Measured) FitSeabeds(water propagation.Water) ([]Fit, error) {
	points := slices.DeleteFunc(slices.Clone(m.Points), func(point Point) bool {
		return point.Band.CentreHz()*water.DepthM < minDepthInWavelengths*water.SoundSpeedMPS
	})
	if len(points) == 0 {
		return nil, errors.New("no band that was measured is high enough to tell the seabed")
	}
	var fits []Fit
	for _, seabed := range propagation.Seabeds() {
		water.Seabed = seabed
		fit, err := fitSeabed(water, points)
		if err != nil {
			return nil, fmt.Errorf("seabed %s: %w", seabed.Name, err)
		}
		fits = append(fits, fit)
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.RMSDB, b.RMSDB) })
	return fits, nil
}

// fitSeabed compares the points with the loss that the image method gives over water's seabed.
func fitSeabed(water propagation.Water, points []Point) (Fit, error) {
	images := method.Echo()
	images.Propagation = "images"
	count := float64(len(points))
	var mean, meanSquare float64
	for _, point := range points {
		modelled, err := images.Loss(water, point.Path, point.Band)
		if err != nil {
			return Fit{}, err
		}
		difference := float64(point.Loss - modelled)
		mean += difference / count
		meanSquare += difference * difference / count
	}
	return Fit{Seabed: water.Seabed.Name, RMSDB: math.Sqrt(meanSquare), MeanDB: mean}, nil
}
