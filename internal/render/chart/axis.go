package chart

import (
	"math"
	"time"
)

// Scale is how an axis spaces its values.
type Scale int

// The scales.
const (
	Linear Scale = iota
	Log
	Time // of [Seconds], marked in UTC
)

// Seconds returns the place of t on a [Time] axis.
func Seconds(t time.Time) float64 { return float64(t.UnixMilli()) / 1000 }

// Axis is a side of a plot.
type Axis struct {
	Label string // the quantity, with its unit and reference value
	Scale Scale
	// Min and Max are the values at the left or bottom and at the right or top;
	// Min may be the greater, as for depth. If they are equal, the axis fits the layers.
	Min, Max float64
	Names    []string // if any, they mark 0, 1, 2 … of a linear axis in place of numbers
}

// ruler is an axis laid out on the canvas.
type ruler struct {
	Axis
	low, high float64 // the extent of the layers
	flush     bool    // the axis ends where the layers do
	from, to  float64 // the pixels of Min and Max
	ticks     []tick
}

func newRuler(a Axis) ruler { return ruler{Axis: a, low: math.Inf(1), high: math.Inf(-1)} }

// warp maps values so that equal steps are equally long.
func (r *ruler) warp(v float64) float64 {
	if r.Scale == Log {
		return math.Log10(v)
	}
	return v
}

func (r *ruler) unwarp(w float64) float64 {
	if r.Scale == Log {
		return math.Pow(10, w)
	}
	return w
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// holds reports whether v has a place on the scale.
func (r *ruler) holds(v float64) bool { return finite(v) && (r.Scale != Log || v > 0) }

func (r *ruler) include(values ...float64) {
	for _, v := range values {
		if r.holds(v) {
			r.low, r.high = min(r.low, v), max(r.high, v)
		}
	}
}

// fit sets the ends that were not given, with a margin that is a share of the extent.
func (r *ruler) fit(margin float64) {
	if r.Min != r.Max && r.holds(r.Min) && r.holds(r.Max) {
		return
	}
	if r.low > r.high {
		r.low, r.high = 1, 1
	}
	low, high := r.warp(r.low), r.warp(r.high)
	pad := margin * (high - low)
	switch {
	case high-low <= 1e-12*math.Abs(high):
		pad = max(1, 1e-9*math.Abs(high))
	case r.flush:
		pad = 0
	}
	r.Min, r.Max = r.unwarp(low-pad), r.unwarp(high+pad)
	if r.low == 0 && r.high > 0 {
		r.Min = 0
	}
}

func (r *ruler) pixels() float64 { return math.Abs(r.to - r.from) }

func (r *ruler) unitsPerPixel() float64 { return math.Abs(r.Max-r.Min) / r.pixels() }

// widen gives a linear axis a resolution, keeping its middle.
func (r *ruler) widen(unitsPerPixel float64) {
	middle, half := (r.Min+r.Max)/2, math.Copysign(unitsPerPixel*r.pixels()/2, r.Max-r.Min)
	r.Min, r.Max = middle-half, middle+half
}

// pixel returns the place of v, which is not finite if the scale does not hold v.
func (r *ruler) pixel(v float64) float64 {
	start := r.warp(r.Min)
	return r.from + (r.to-r.from)*(r.warp(v)-start)/(r.warp(r.Max)-start)
}

// shows reports whether a pixel lies between the ends.
func (r *ruler) shows(pixel float64) bool {
	return pixel >= min(r.from, r.to)-0.01 && pixel <= max(r.from, r.to)+0.01
}

func (r *ruler) clamp(pixel float64) float64 {
	return max(min(r.from, r.to), min(max(r.from, r.to), pixel))
}
