package method

import (
	"math"
	"sort"
	"time"

	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

// Site is what a measurement needs to know of a station.
type Site struct {
	Name        string            `json:"Name"`
	Water       propagation.Water `json:"Water"`
	Hydrophones []Hydrophone      `json:"Hydrophones"`
	// Register overrides, by MMSI, the particulars that ships report.
	Register    map[uint32]transit.Vessel `json:"Register,omitempty"`
	Environment Environment               `json:"Environment,omitzero"`
	// Background holds the times at which a trial measured its background. A pass
	// takes the last before it and the first after it, in place of a search.
	Background []transit.Interval `json:"Background,omitempty"`
}

// Hydrophone is one deployment of a hydrophone. Deployments that share an ID do not overlap.
type Hydrophone struct {
	ID       string           `json:"ID"`
	Position transit.Position `json:"Position"`
	DepthM   float64          `json:"DepthM"`
	Deployed transit.Interval `json:"Deployed"`
	// Suspended is set for a hydrophone that hangs from the surface, and so
	// keeps its depth when the tide changes.
	Suspended bool `json:"Suspended,omitempty"`
	// DriftDeg is the angle of its cable from the vertical, if it is known.
	DriftDeg float64 `json:"DriftDeg,omitempty"`
	// Calibrated is the date of the last calibration, if it is known.
	Calibrated time.Time `json:"Calibrated,omitzero"`
}

// WithTide returns the hydrophone at its depth below the surface when the tide has some height.
func (h Hydrophone) WithTide(tideM float64) Hydrophone {
	if !h.Suspended {
		h.DepthM += tideM
	}
	return h
}

// Environment holds what was observed at a site over time.
type Environment struct {
	// TideM is the height of the surface above the level from which depths are given.
	TideM   Series `json:"TideM,omitempty"`
	WindMPS Series `json:"WindMPS,omitempty"`
	// CurrentEastMPS and CurrentNorthMPS are the velocity of the surface water.
	CurrentEastMPS  Series `json:"CurrentEastMPS,omitempty"`
	CurrentNorthMPS Series `json:"CurrentNorthMPS,omitempty"`
}

// TideAt returns the height of the tide in metres, or 0 if it was not observed at that time.
func (e Environment) TideAt(t time.Time) float64 {
	tideM := e.TideM.At(t)
	if math.IsNaN(tideM) {
		return 0
	}
	return tideM
}

// During returns the part of e that bears on an interval.
func (e Environment) During(i transit.Interval) Environment {
	for _, s := range []*Series{&e.TideM, &e.WindMPS, &e.CurrentEastMPS, &e.CurrentNorthMPS} {
		*s = (*s)[s.search(i.Start.Add(-seriesGap)):s.search(i.End.Add(seriesGap))]
		if len(*s) == 0 {
			*s = nil
		}
	}
	return e
}

// Series is a quantity observed at ascending times.
type Series []Observation

// Observation is one value of a [Series].
type Observation struct {
	Time  time.Time `json:"Time"`
	Value float64   `json:"Value"`
}

// seriesGap is the longest time across which a series is interpolated.
const seriesGap = 3 * time.Hour

func (s Series) search(t time.Time) int {
	return sort.Search(len(s), func(i int) bool { return !s[i].Time.Before(t) })
}

// At interpolates linearly. It returns NaN outside the series and in gaps of over three hours.
func (s Series) At(t time.Time) float64 {
	i := s.search(t)
	if i < len(s) && s[i].Time.Equal(t) {
		return s[i].Value
	}
	if i == 0 || i == len(s) || s[i].Time.Sub(s[i-1].Time) > seriesGap {
		return math.NaN()
	}
	a, b := s[i-1], s[i]
	return a.Value + (b.Value-a.Value)*float64(t.Sub(a.Time))/float64(b.Time.Sub(a.Time))
}
