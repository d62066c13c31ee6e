package chart

import (
	"math"
	"time"
)

// Scale is how an axis spaces its values.
type Scale int

// The scales of an axis.
const (
	Linear Scale = iota
	Log
	Time // takes values from [Seconds], and labels them in UTC
)

// Seconds returns the value that stands for t on a [Time] axis.
func Seconds(t time.Time) float64 { return float64(t.UnixMilli()) / 1000 }

// Axis describes the horizontal or the vertical axis of a plot.
type Axis struct {
	// Label names the quantity, with its unit and reference value.
	Label string
	Scale Scale
	// Min is the value at the left or bottom, and Max the value at the right or top.
	// Min may be the greater, as for depth. If they are equal, the axis is fitted to the layers.
	Min, Max float64
	// Names, if there are any, label the values 0, 1, 2 … of a linear axis in place of numbers.
	Names []string
}

// axisLayout is an axis with its position on the canvas and its ticks.
type axisLayout struct {
	Axis
	// dataMin and dataMax are the extent of the layers' data.
	dataMin, dataMax float64
	// noMargin makes a fitted axis end where the data end.
	noMargin bool
	// start is the pixel coordinate of Min, and end that of Max.
	start, end float64
	ticks      []tick
}

func newAxisLayout(axis Axis) axisLayout {
	return axisLayout{Axis: axis, dataMin: math.Inf(1), dataMax: math.Inf(-1)}
}

// toLinear maps a value to a coordinate that is proportional to distance along the axis.
func (a *axisLayout) toLinear(value float64) float64 {
	if a.Scale == Log {
		return math.Log10(value)
	}
	return value
}

// fromLinear is the inverse of toLinear.
func (a *axisLayout) fromLinear(coordinate float64) float64 {
	if a.Scale == Log {
		return math.Pow(10, coordinate)
	}
	return coordinate
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// canPlot reports whether a value is finite and, on a logarithmic axis, positive.
func (a *axisLayout) canPlot(value float64) bool {
	return isFinite(value) && (a.Scale != Log || value > 0)
}

// include widens the extent of the data to include those of the values that can be plotted.
func (a *axisLayout) include(values ...float64) {
	for _, value := range values {
		if a.canPlot(value) {
			a.dataMin = min(a.dataMin, value)
			a.dataMax = max(a.dataMax, value)
		}
	}
}

// fit sets Min and Max from the extent of the data, unless they were given.
// It leaves a margin at each end, which is a fraction of that extent.
func (a *axisLayout) fit(margin float64) {
	if a.Min != a.Max && a.canPlot(a.Min) && a.canPlot(a.Max) {
		return
	}
	hasNoData := a.dataMin > a.dataMax
	if hasNoData {
		a.dataMin = 1
		a.dataMax = 1
	}
	low := a.toLinear(a.dataMin)
	high := a.toLinear(a.dataMax)
	padding := margin * (high - low)
	isSingleValue := high-low <= 1e-12*math.Abs(high)
	if isSingleValue {
		padding = max(1, 1e-9*math.Abs(high)) // more than 1 where adding 1 would be lost in rounding
	} else if a.noMargin {
		padding = 0
	}
	a.Min = a.fromLinear(low - padding)
	a.Max = a.fromLinear(high + padding)
	if a.dataMin == 0 && a.dataMax > 0 {
		a.Min = 0 // data that begin at zero get no margin below it
	}
}

// length returns the length of the axis in pixels.
func (a *axisLayout) length() float64 { return math.Abs(a.end - a.start) }

func (a *axisLayout) unitsPerPixel() float64 { return math.Abs(a.Max-a.Min) / a.length() }

// setUnitsPerPixel changes the range of a linear axis, and keeps its middle value.
func (a *axisLayout) setUnitsPerPixel(unitsPerPixel float64) {
	middle := (a.Min + a.Max) / 2
	halfRange := math.Copysign(unitsPerPixel*a.length()/2, a.Max-a.Min)
	a.Min = middle - halfRange
	a.Max = middle + halfRange
}

// pixel returns the pixel coordinate of a value. It is not finite if the value cannot be plotted.
func (a *axisLayout) pixel(value float64) float64 {
	origin := a.toLinear(a.Min)
	return a.start + (a.end-a.start)*(a.toLinear(value)-origin)/(a.toLinear(a.Max)-origin)
}

// contains reports whether a pixel coordinate lies between the ends of the axis.
func (a *axisLayout) contains(pixel float64) bool {
	const tolerance = 0.01 // for rounding errors at the ends
	return pixel >= min(a.start, a.end)-tolerance && pixel <= max(a.start, a.end)+tolerance
}

// clamp limits a pixel coordinate to the ends of the axis.
func (a *axisLayout) clamp(pixel float64) float64 {
	low := min(a.start, a.end)
	high := max(a.start, a.end)
	return max(low, min(high, pixel))
}
