package report

import (
	"html/template"
	"math"
	"strings"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
)

// The sizes of figures, in pixels.
const (
	fullWidth    = 1120
	halfWidth    = 546
	thirdWidth   = 364
	figureHeight = 300
)

const splLabel = "Band SPL (dB re 1 µPa)"

var (
	frequencyAxis = chart.Axis{Label: "Frequency (Hz)", Scale: chart.Log}
	timeAxis      = chart.Axis{Label: "Time (UTC)", Scale: chart.Time}
)

// levelLabel turns "source level re 1 µPa m" into "Source level (dB re 1 µPa m)".
func levelLabel(metric string) string {
	name, reference, ok := strings.Cut(metric, " re ")
	if !ok || name == "" {
		return "Level (dB)"
	}
	return strings.ToUpper(name[:1]) + name[1:] + " (dB re " + reference + ")"
}

// spectrumFigure plots levels against frequency.
func spectrumFigure(title, yLabel string, width int, layers []chart.Layer) template.HTML {
	return chart.Plot{
		Title:  title,
		Width:  width,
		Height: figureHeight,
		X:      frequencyAxis,
		Y:      chart.Axis{Label: yLabel},
		Layers: layers,
	}.SVG()
}

// levelLayers draws a pass's levels in the style of line, and marks those that are upper limits.
func levelLayers(line chart.Line, levels *fleetstats.Spectrum) []chart.Layer {
	limits := chart.Markers{Name: "Upper limit", Shape: chart.UpperLimit, Color: line.Color}
	for band, level := range levels {
		hz := acoustics.Band(band).NominalHz()
		db := float64(level.HighDB)
		line.X = append(line.X, hz)
		line.Y = append(line.Y, db)
		if level.Bounded() && !level.Measured() {
			limits.X = append(limits.X, hz)
			limits.Y = append(limits.Y, db)
		}
	}
	if len(limits.X) == 0 {
		return []chart.Layer{line}
	}
	return []chart.Layer{line, limits}
}

// intervalLayers shades the 95 % interval of a pass's measured levels. It returns no layer if none has an interval.
func intervalLayers(shade chart.Range, pass *fleet.Pass) []chart.Layer {
	shade.Name = "Uncertainty (95 %)"
	hasInterval := false
	for band, level := range pass.Levels {
		halfWidthDB := math.NaN()
		if level.Measured() {
			halfWidthDB = float64(pass.UncertaintyDB[band])
		}
		hasInterval = hasInterval || halfWidthDB > 0
		shade.X = append(shade.X, acoustics.Band(band).NominalHz())
		shade.Low = append(shade.Low, float64(level.HighDB)-halfWidthDB)
		shade.High = append(shade.High, float64(level.HighDB)+halfWidthDB)
	}
	if !hasInterval {
		return nil
	}
	return []chart.Layer{shade}
}

// ceilDiv returns a/b, rounded up.
func ceilDiv[T ~int | ~int64](a, b T) T { return (a + b - 1) / b }
