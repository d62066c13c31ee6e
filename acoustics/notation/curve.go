package notation

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
)

// Point is a break point of a curve.
type Point struct {
	Hz    float64
	Limit acoustics.Level
}

// InterpolateLimits returns the limit in each band, by linear interpolation over
// logarithmic frequency between points that ascend in frequency. A point at a
// band's nominal frequency is moved to its exact centre. Nothing is extrapolated.
func InterpolateLimits(points []Point) (acoustics.Spectrum, error) {
	limits := acoustics.UnknownSpectrum()
	var previous Point
	for i, point := range points {
		if !(point.Hz > 0 && point.Hz <= math.MaxFloat64 && point.Limit.Known()) {
			return limits, errors.New("each point needs a positive frequency and a limit")
		}
		if b, ok := bandCentredAt(point.Hz); ok {
			point.Hz = b.CentreHz()
			limits[b] = point.Limit
		}
		if i > 0 {
			if point.Hz <= previous.Hz {
				return limits, fmt.Errorf("the frequencies must ascend, and %g Hz does not; "+
					"write a step as two points in neighbouring bands", points[i].Hz)
			}
			fillBetween(&limits, previous, point)
		}
		previous = point
	}
	if !slices.ContainsFunc(limits[:], acoustics.Level.Known) {
		return limits, errors.New("the curve covers no band from 10 Hz to 100 kHz")
	}
	return limits, nil
}

// bandCentredAt returns the band whose nominal or exact centre is hz, and whether there is one.
func bandCentredAt(hz float64) (acoustics.Band, bool) {
	const relativeTolerance = 1e-3
	b, ok := acoustics.BandAt(hz)
	if !ok {
		return 0, false
	}
	return b, hz == b.NominalHz() || math.Abs(hz/b.CentreHz()-1) < relativeTolerance
}

// fillBetween sets the limits of the bands whose centres lie strictly between two points.
func fillBetween(limits *acoustics.Spectrum, from, to Point) {
	line := segment{
		db:        float64(from.Limit),
		perDecade: float64(to.Limit-from.Limit) / math.Log10(to.Hz/from.Hz),
		atHz:      from.Hz,
	}
	for b := range acoustics.Bands {
		if hz := b.CentreHz(); from.Hz < hz && hz < to.Hz {
			limits[b] = line.at(hz)
		}
	}
}

// segment is the line db + perDecade × lg(f/atHz), in the bands up to the nominal frequency toHz.
type segment struct{ toHz, db, perDecade, atHz float64 }

func (s segment) at(hz float64) acoustics.Level {
	return acoustics.Level(s.db + s.perDecade*math.Log10(hz/s.atHz))
}

// evaluateSegments returns the limits of ascending segments at the exact band centres.
func evaluateSegments(segments []segment) acoustics.Spectrum {
	limits := acoustics.UnknownSpectrum()
	for b := range acoustics.Bands {
		for _, s := range segments {
			if b.NominalHz() <= s.toHz {
				limits[b] = s.at(b.CentreHz())
				break
			}
		}
	}
	return limits
}
