package report

import (
	"html/template"
	"math"
	"slices"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
)

// maxMarkers is the largest number of passes that a figure marks for one class or ship.
const maxMarkers = 150

// speedFigure plots broadband levels against speed. The basis says what kind of speed that is.
func speedFigure(study *fleet.Study, basis string, layers []chart.Layer) template.HTML {
	return chart.Plot{
		Title:  "Broadband level against speed",
		Width:  halfWidth,
		Height: figureHeight,
		X:      chart.Axis{Label: "Speed " + basis + " (kn)"},
		Y:      chart.Axis{Label: levelLabel(study.BroadbandMetric().String())},
		Layers: layers,
	}.SVG()
}

// speedLawsFigure draws the passes and the fitted speed law of every class.
func speedLawsFigure(study *fleet.Study) template.HTML {
	var markers, laws []chart.Layer
	basis := study.Classes[0].SpeedBasis()
	for i, class := range study.Classes {
		lineStyle := classStyle(i)
		markerStyle := chart.Markers{Name: string(class.Name), Color: lineStyle.Color}
		if lineStyle.Dashed {
			markerStyle.Shape = chart.Cross
		}
		if len(study.Passes) > maxMarkers {
			markerStyle.Opacity = 0.35
		}
		markers = append(markers, speedMarkers(markerStyle, class, class.Passes)...)
		laws = append(laws, speedLaw(lineStyle, class)...)
		if class.SpeedBasis() != basis {
			basis = "as in the table"
		}
	}
	return speedFigure(study, basis, slices.Concat(markers, laws))
}

// classSpeedLayers draws a class's passes and speed law, as the background for one of its ships.
func classSpeedLayers(class *fleet.Class) []chart.Layer {
	markers := speedMarkers(chart.Markers{Name: "Its class", Opacity: 0.25}, class, class.Passes)
	return append(markers, speedLaw(chart.Line{Name: "Fitted law"}, class)...)
}

// speedMarkers marks broadband levels in the style of measured, and upper limits in a style of their own.
// It takes every nth pass, so that there are at most maxMarkers.
func speedMarkers(measured chart.Markers, class *fleet.Class, passes []*fleet.Pass) []chart.Layer {
	limits := chart.Markers{Name: "Upper limit", Shape: chart.UpperLimit, Color: chart.Grey}
	step := ceilDiv(len(passes), maxMarkers)
	for i := 0; i < len(passes); i += step {
		speedKn := class.SpeedKn(passes[i])
		level := passes[i].Broadband
		switch {
		case level.Measured():
			measured.X = append(measured.X, speedKn)
			measured.Y = append(measured.Y, float64(level.HighDB))
		case level.Bounded():
			limits.X = append(limits.X, speedKn)
			limits.Y = append(limits.Y, float64(level.HighDB))
		}
	}
	if len(limits.X) == 0 {
		return []chart.Layer{measured}
	}
	return []chart.Layer{limits, measured}
}

// speedLaw draws a class's fitted level over its range of speeds, at its typical draught and length.
// It returns no layer if no slope was fitted.
func speedLaw(line chart.Line, class *fleet.Class) []chart.Layer {
	const segments = 12
	fit := &class.Broadband.Regression
	if fit.Cause != "" || fit.Speed.LeftOut != "" {
		return nil
	}
	slowest, fastest := math.Inf(1), 0.0
	for _, pass := range class.Passes {
		slowest = min(slowest, class.SpeedKn(pass))
		fastest = max(fastest, class.SpeedKn(pass))
	}
	for i := range segments + 1 {
		speedKn := slowest * math.Pow(fastest/slowest, float64(i)/segments)
		db := fit.LevelDB.Value + fit.Speed.Value*math.Log10(speedKn/fit.Speed.Reference)
		line.X = append(line.X, speedKn)
		line.Y = append(line.Y, db)
	}
	return []chart.Layer{line}
}
