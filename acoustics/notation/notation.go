// Package notation holds limits on ships' underwater noise, and judges a
// ship's runs against them.
//
// A limit means something only in its own metric, so [Notation.Assess] refuses
// levels in any other.
package notation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
)

// Notation is a limit curve.
type Notation struct {
	ID, Title string
	// Edition is the document that sets the curve. Via, if set, is the
	// secondary source through which it is known.
	Edition, Via string
	// Metrics are those in which the curve holds. Some procedures choose by the water's depth.
	Metrics []method.Metric
	// Method is the notation's own procedure, or nil if it names none.
	Method *method.Method
	// Limits is unknown in the bands that the curve does not cover.
	Limits acoustics.Spectrum
	// mark is the format, for a speed in knots, of what a ship that passes is called.
	mark string
}

// Named returns one of [All], and whether there is one with that ID.
func Named(id string) (Notation, bool) {
	all := All()
	if i := slices.IndexFunc(all, func(n Notation) bool { return n.ID == id }); i >= 0 {
		return all[i], true
	}
	return Notation{}, false
}

// Bands returns the bands that the curve covers.
func (n *Notation) Bands() (bands []acoustics.Band) {
	for b := range acoustics.Bands {
		if n.Limits[b].Known() {
			bands = append(bands, b)
		}
	}
	return bands
}

// MetricText returns the metrics in words.
func (n *Notation) MetricText() string {
	var names []string
	for _, m := range n.Metrics {
		names = append(names, m.String())
	}
	return strings.Join(names, " or ")
}

// Point is a break point of a curve.
type Point struct {
	Hz    float64
	Limit acoustics.Level
}

// Through returns the limits on straight lines, over logarithmic frequency,
// between points that ascend in frequency. A band's nominal frequency stands
// for its exact centre. Nothing is extrapolated.
func Through(points []Point) (acoustics.Spectrum, error) {
	limits, points := acoustics.UnknownSpectrum(), slices.Clone(points)
	for i := range points {
		p := &points[i]
		if !(p.Hz > 0 && p.Hz <= math.MaxFloat64 && p.Limit.Known()) {
			return limits, errors.New("each point needs a positive frequency and a limit")
		}
		stated := p.Hz
		if b, ok := acoustics.BandAt(p.Hz); ok && (p.Hz == b.NominalHz() || math.Abs(p.Hz/b.CentreHz()-1) < 1e-3) {
			p.Hz, limits[b] = b.CentreHz(), p.Limit
		}
		if i == 0 {
			continue
		}
		q := points[i-1]
		if p.Hz <= q.Hz {
			return limits, fmt.Errorf("the frequencies must ascend, and %g Hz does not; write a step as two points in neighbouring bands", stated)
		}
		line := segment{atHz: q.Hz, db: float64(q.Limit), perDecade: float64(p.Limit-q.Limit) / math.Log10(p.Hz/q.Hz)}
		for b := range acoustics.Bands {
			if hz := b.CentreHz(); q.Hz < hz && hz < p.Hz {
				limits[b] = line.at(hz)
			}
		}
	}
	if !slices.ContainsFunc(limits[:], acoustics.Level.Known) {
		return limits, errors.New("the curve covers no band from 10 Hz to 100 kHz")
	}
	return limits, nil
}

// segment is db + perDecade × lg(f/atHz), in the bands up to the nominal frequency toHz.
type segment struct{ toHz, db, perDecade, atHz float64 }

func (s segment) at(hz float64) acoustics.Level {
	return acoustics.Level(s.db + s.perDecade*math.Log10(hz/s.atHz))
}

// curve evaluates ascending segments at the exact band centres.
func curve(segments ...segment) acoustics.Spectrum {
	limits := acoustics.UnknownSpectrum()
	for b := range acoustics.Bands {
		if i := slices.IndexFunc(segments, func(s segment) bool { return b.NominalHz() <= s.toHz }); i >= 0 {
			limits[b] = segments[i].at(b.CentreHz())
		}
	}
	return limits
}
