package report

import (
	"html/template"
	"strings"

	"github.com/passby/passby/internal/render/chart"
)

// The sizes of figures, in pixels.
const (
	wide   = 1120
	half   = 546
	narrow = 364
	tall   = 300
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

func overFrequency(title, label string, width int, layers []chart.Layer) template.HTML {
	return chart.Plot{Title: title, Width: width, Height: tall, Layers: layers, X: frequencyAxis, Y: chart.Axis{Label: label}}.SVG()
}
