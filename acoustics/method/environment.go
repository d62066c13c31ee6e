package method

import (
	"math"
	"sort"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// Environment holds the tide, wind and current that were observed at a site.
type Environment struct {
	// TideM is the height of the surface above the datum from which depths are given.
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

// currentAt returns the velocity of the current in m/s. A component that was not observed is NaN.
func (e Environment) currentAt(t time.Time) r2.Vec {
	return r2.Vec{X: e.CurrentEastMPS.At(t), Y: e.CurrentNorthMPS.At(t)}
}

// During returns the observations that are needed to interpolate within an interval.
func (e Environment) During(i transit.Interval) Environment {
	return Environment{
		TideM:           e.TideM.during(i),
		WindMPS:         e.WindMPS.during(i),
		CurrentEastMPS:  e.CurrentEastMPS.during(i),
		CurrentNorthMPS: e.CurrentNorthMPS.during(i),
	}
}

// Series holds the observations of one quantity, in order of time.
type Series []Observation

// Observation is one value of a [Series].
type Observation struct {
	Time  time.Time `json:"Time"`
	Value float64   `json:"Value"`
}

// maxSeriesGap is the longest time across which a series is interpolated.
const maxSeriesGap = 3 * time.Hour

// At interpolates linearly. It returns NaN outside the series and in gaps of more than three hours.
func (s Series) At(t time.Time) float64 {
	i := s.firstFrom(t)
	if i < len(s) && s[i].Time.Equal(t) {
		return s[i].Value
	}
	if i == 0 || i == len(s) {
		return math.NaN()
	}
	before, after := s[i-1], s[i]
	gap := after.Time.Sub(before.Time)
	if gap > maxSeriesGap {
		return math.NaN()
	}
	elapsed := t.Sub(before.Time)
	return before.Value + (after.Value-before.Value)*float64(elapsed)/float64(gap)
}

// during returns the observations within maxSeriesGap of an interval, or nil if there are none.
func (s Series) during(interval transit.Interval) Series {
	interval = interval.Widen(maxSeriesGap)
	part := s[s.firstFrom(interval.Start):s.firstFrom(interval.End)]
	if len(part) == 0 {
		return nil
	}
	return part
}

// firstFrom returns the index of the first observation at or after t, or len(s) if there is none.
func (s Series) firstFrom(t time.Time) int {
	return sort.Search(len(s), func(i int) bool { return !s[i].Time.Before(t) })
}
