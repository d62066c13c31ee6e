package report

import (
	"fmt"
	"html/template"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/chart"
)

// The map follows the ship for trackReach around its CPA, and others for trafficReach around the data window.
const trackReach, trafficReach = 10 * time.Minute, 2 * time.Minute

// neighbour is another vessel on the map, at the time of the pass's CPA.
type neighbour struct {
	Label, Name     string
	RangeM, SpeedKn float64
}

// trace returns a line along a track during an interval.
func trace(l chart.Line, t *transit.Track, during transit.Interval) chart.Line {
	const steps = 60
	during = during.Intersect(t.Span())
	for i := time.Duration(0); i <= steps && during.Duration() > 0; i++ {
		at := t.At(during.Start.Add(during.Duration() * i / steps)).Antenna
		l.X, l.Y = append(l.X, at.X), append(l.Y, at.Y)
	}
	return l
}

func mark(m chart.Markers, at r2.Vec) chart.Markers {
	m.X, m.Y = []float64{at.X}, []float64{at.Y}
	return m
}

// trackFigure maps a pass, with the vessels that came within the range that the method keeps clear.
func (e *evidence) trackFigure(p *method.Pass) (template.HTML, []neighbour) {
	cpa := p.CPA.Time
	during := transit.Interval{Start: cpa, End: cpa}.Widen(trackReach)
	around := transit.Interval{Start: cpa, End: cpa}
	for _, v := range p.Views {
		around = around.Hull(v.Heard())
	}
	around = around.Widen(trafficReach)
	reach := 1.1 * max(1000, p.CPA.RangeM*max(2, e.method.Screening.OtherVesselRatio))
	var others, own []chart.Layer
	var neighbours []neighbour
	for _, t := range e.tracks {
		now := t.At(cpa)
		switch {
		case t.MMSI() == p.MMSI && t.Span().Widen(time.Minute).Contains(cpa):
			own = append(own, trace(chart.Line{Name: "Ship", Width: 1.4}, t, during))
			for _, v := range p.Views {
				own = append(own, trace(chart.Line{Name: "Data window", Color: chart.Vermillion, Width: 5}, t, v.Heard()))
			}
			ahead := min(transit.Seconds(0.6*reach/(max(p.SpeedKn, 1)*transit.Knot)), trackReach, t.Span().End.Sub(cpa))
			own = append(own, arrowhead(t.At(cpa.Add(ahead)), reach/14))
		case t.MMSI() != p.MMSI && t.Span().Overlaps(around) && len(t.Near(r2.Vec{}, reach*math.Sqrt2, 0, around)) > 0:
			others = append(others, trace(chart.Line{Name: "Other vessels", Color: chart.Grey, Width: 1.2}, t, around))
			if t.Span().Contains(cpa) {
				label := fmt.Sprint(len(neighbours) + 1)
				neighbours = append(neighbours, neighbour{label, shipName(t.VesselAt(cpa).Name, int64(t.MMSI())), r2.Norm(now.Antenna), now.SpeedKn})
				others = append(others, mark(chart.Markers{Color: chart.Grey, Labels: []string{label}}, now.Antenna))
			}
		}
	}
	for _, v := range p.Views {
		own = append(own, mark(chart.Markers{Name: "Hydrophone", Color: chart.Black, Shape: chart.Cross}, e.plane.Project(v.Hydrophone.Position)))
	}
	return chart.Plot{
		Title: "The ship's track and nearby traffic", Width: narrow, Height: tall, EqualAspect: true, Layers: append(others, own...),
		X: chart.Axis{Label: "East of the station (m)", Min: -reach, Max: reach},
		Y: chart.Axis{Label: "North of the station (m)", Min: -reach, Max: reach},
	}.SVG(), neighbours
}

// arrowhead points along a ship's course.
func arrowhead(s transit.State, lengthM float64) (l chart.Line) {
	barb := func(deg float64) r2.Vec {
		return r2.Sub(s.Antenna, r2.Scale(lengthM, transit.Direction(s.CourseDeg+deg)))
	}
	for _, at := range []r2.Vec{barb(-25), s.Antenna, barb(25)} {
		l.X, l.Y = append(l.X, at.X), append(l.Y, at.Y)
	}
	return l
}
