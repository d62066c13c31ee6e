package loss

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Tow is a known source that was towed past hydrophones (SATURN 2.2.1, section 4.2).
type Tow struct {
	Water        propagation.Water
	SourceDepthM float64
	// Reference is what a hydrophone heard ReferenceM from the source, at its depth.
	Reference  []spectrum.Frame
	ReferenceM float64
	Receivers  []Receiver
}

// Receiver is a hydrophone during a tow.
type Receiver struct {
	method.Hydrophone
	Frames []spectrum.Frame
	// Background is from a time at which the source was off.
	Background acoustics.Spectrum
	// RangeM returns the source's horizontal range, or NaN.
	RangeM func(time.Time) float64
}

// Point is the measured loss of one band, over a short stretch of range.
type Point struct {
	propagation.Path
	Band acoustics.Band
	Loss acoustics.Level
}

// Measured is the result of a tow.
type Measured struct {
	Points []Point
	// Drowned counts the points that were left out for the background.
	Drowned int
}

const (
	// A band is sounding while it is within soundingDB of its loudest, which parts the steps of a stepped sine.
	soundingDB = 15
	// clearDB is the rise over the background that SATURN asks for (4.2.3).
	clearDB = 10
	// stretch is the width of a point's ranges, as the logarithm of their ratio.
	stretch     = 0.1
	leastFrames = 4
)

// cell sums the frames of one point.
type cell struct {
	sent, received acoustics.Power
	rangesM        []float64
}

// Measure returns the ratio of the power that was sent to the power that arrived.
func (t *Tow) Measure() *Measured {
	m := &Measured{}
	for _, r := range t.Receivers {
		heard := map[time.Time]*spectrum.Frame{}
		for i := range r.Frames {
			heard[r.Frames[i].Centre.UTC()] = &r.Frames[i]
		}
		for b := range acoustics.Bands {
			cells := t.cells(&r, heard, b)
			// The reference hears the surface's echo too.
			toSource, _ := propagation.FormulaA6.Loss(t.Water, propagation.Path{RangeM: t.ReferenceM, SourceDepthM: t.SourceDepthM, ReceiverDepthM: t.SourceDepthM}, b)
			for _, key := range slices.Sorted(maps.Keys(cells)) {
				c := cells[key]
				background := r.Background[b].Power() * acoustics.Power(len(c.rangesM))
				switch {
				case len(c.rangesM) < leastFrames:
				case !((c.received / background).Level() >= clearDB):
					m.Drowned++
				default:
					m.Points = append(m.Points, Point{t.path(&r, c.rangesM), b, (c.sent / (c.received - background)).Level() + toSource})
				}
			}
		}
	}
	return m
}

// cells pairs each sounding frame of the reference with the two between which its sound arrived.
func (t *Tow) cells(r *Receiver, heard map[time.Time]*spectrum.Frame, b acoustics.Band) map[int]*cell {
	loudest, cells := float32(math.Inf(-1)), map[int]*cell{}
	for i := range t.Reference {
		if f := &t.Reference[i]; !f.Clipped && f.LevelsDB[b] > loudest {
			loudest = f.LevelsDB[b]
		}
	}
	for i := range t.Reference {
		sent := &t.Reference[i]
		if sent.Clipped || !(sent.LevelsDB[b] >= loudest-soundingDB) {
			continue
		}
		rangeM := r.RangeM(sent.Centre)
		if !(rangeM >= 1) {
			continue
		}
		arrival := sent.Centre.Add(transit.Seconds(math.Hypot(rangeM, r.DepthM) / t.Water.SoundSpeedMPS)).UTC()
		before, after := heard[arrival.Truncate(spectrum.FrameStep)], heard[arrival.Truncate(spectrum.FrameStep).Add(spectrum.FrameStep)]
		if before == nil || after == nil || before.Clipped || after.Clipped || math.IsNaN(float64(before.LevelsDB[b]+after.LevelsDB[b])) {
			continue
		}
		key, share := int(math.Log(rangeM)/stretch), acoustics.Power(arrival.Sub(before.Centre))/acoustics.Power(spectrum.FrameStep)
		if cells[key] == nil {
			cells[key] = &cell{}
		}
		c := cells[key]
		c.sent, c.rangesM = c.sent+acoustics.Level(sent.LevelsDB[b]).Power(), append(c.rangesM, rangeM)
		c.received += (1-share)*acoustics.Level(before.LevelsDB[b]).Power() + share*acoustics.Level(after.LevelsDB[b]).Power()
	}
	return cells
}

// path stands for some ranges by five of their quantiles.
func (t *Tow) path(r *Receiver, rangesM []float64) propagation.Path {
	const n = 5
	p := propagation.Path{SourceDepthM: t.SourceDepthM, ReceiverDepthM: r.DepthM, Hydrophone: r.ID}
	slices.Sort(rangesM)
	for i := range n {
		p.SweepM = append(p.SweepM, rangesM[len(rangesM)*(2*i+1)/(2*n)])
		p.RangeM += p.SweepM[i] / n
	}
	return p
}

// WriteTable writes the points as a table of loss.
func (m *Measured) WriteTable(w io.Writer) error {
	rows := [][]string{columns}
	for _, p := range m.Points {
		rows = append(rows, row(p.Path, p.Band, p.Loss))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Fit is how well a seabed explains a tow.
type Fit struct {
	Seabed string
	// RMSDB and MeanDB are of the measured less the modelled loss.
	RMSDB, MeanDB float64
}

// Fits ranks the named seabeds, the best first. It uses images, and so only the
// bands in which the water is over three wavelengths deep.
func (m *Measured) Fits(w propagation.Water) (fits []Fit, err error) {
	points := slices.DeleteFunc(slices.Clone(m.Points), func(p Point) bool { return p.Band.CentreHz()*w.DepthM < 3*w.SoundSpeedMPS })
	if len(points) == 0 {
		return nil, errors.New("no band that was measured is high enough to tell the seabed")
	}
	rays := method.Echo()
	rays.Propagation = "images"
	for _, w.Seabed = range propagation.Seabeds() {
		fit := Fit{Seabed: w.Seabed.Name}
		for _, p := range points {
			loss, err := rays.Loss(w, p.Path, p.Band)
			if err != nil {
				return nil, fmt.Errorf("seabed %s: %w", fit.Seabed, err)
			}
			difference := float64(p.Loss - loss)
			fit.MeanDB, fit.RMSDB = fit.MeanDB+difference/float64(len(points)), fit.RMSDB+difference*difference/float64(len(points))
		}
		fit.RMSDB = math.Sqrt(fit.RMSDB)
		fits = append(fits, fit)
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.RMSDB, b.RMSDB) })
	return fits, nil
}
