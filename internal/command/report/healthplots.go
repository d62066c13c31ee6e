package report

import (
	"html/template"
	"maps"
	"math"
	"slices"

	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/schemas"
)

// healthQuantity is something that is plotted over the days.
type healthQuantity struct {
	title, unit string
	// The axis reaches at least from low to high, so that a healthy station's scatter looks as small as it is.
	low, high float64
	value     func(row *schemas.Health) float64
}

var healthQuantities = []healthQuantity{
	{"Recording effort", "Hours", 0, 24, func(r *schemas.Health) float64 { return r.RecordedS / 3600 }},
	{"Noise floor", "Broadband (dB re 1 µPa)", 90, 110, func(r *schemas.Health) float64 { return r.NoiseFloorDB }},
	{"Level above the other hydrophones", "dB", -6, 6, func(r *schemas.Health) float64 { return r.AboveFellowsDB }},
	{"Noise floor above the 14 days before", "dB", -6, 6, func(r *schemas.Health) float64 { return r.AbovePastDB }},
	{"Clipping", "% of the recording", 0, 1, func(r *schemas.Health) float64 { return 100 * r.ClippedS / r.RecordedS }},
	{"Dropouts and digital silence", "% of the recording", 0, 1, lostPercent},
	{"Flow noise", "% of the recording", 0, 10, flowPercent},
	{"Clock offset", "Heard after AIS (s)", -60, 60, func(r *schemas.Health) float64 { return r.ClockOffsetS }},
	{"Loud events without AIS", "Events", 0, 5, unexplainedEvents},
}

func lostPercent(r *schemas.Health) float64 {
	return 100 * (r.DropoutS + r.SilentS) / (r.RecordedS + r.SilentS)
}

func flowPercent(r *schemas.Health) float64 { return 100 * r.FlowNoiseS / r.RecordedS }

func unexplainedEvents(r *schemas.Health) float64 { return float64(r.UnexplainedEvents) }

// healthPanels plots each quantity that is known on some day.
func healthPanels(rows []schemas.Health) []panel {
	var panels []panel
	for _, quantity := range healthQuantities {
		if slices.ContainsFunc(rows, func(row schemas.Health) bool { return !math.IsNaN(quantity.value(&row)) }) {
			panels = append(panels, panel{Title: quantity.title, Figure: quantity.figure(rows)})
		}
	}
	return panels
}

// figure draws a line for each hydrophone. A day without a value breaks the line.
func (q healthQuantity) figure(rows []schemas.Health) template.HTML {
	const (
		height        = 200
		maxMarkedDays = 40
		margin        = 0.05
	)
	start := chart.Seconds(rows[0].Start)
	dayIndex := func(row *schemas.Health) int { return int(chart.Seconds(row.Start)-start) / secondsPerDay }
	days := make([]float64, dayIndex(&rows[len(rows)-1])+1)
	for i := range days {
		days[i] = start + float64(i*secondsPerDay)
	}
	low, high := q.low, q.high
	values := map[string][]float64{}
	for _, row := range rows {
		if values[row.Hydrophone] == nil {
			values[row.Hydrophone] = slices.Repeat([]float64{math.NaN()}, len(days))
		}
		if value := q.value(&row); !math.IsNaN(value) {
			values[row.Hydrophone][dayIndex(&row)] = value
			low, high = min(low, value), max(high, value)
		}
	}
	plot := chart.Plot{
		Title:  q.title,
		Width:  thirdWidth,
		Height: height,
		X:      chart.Axis{Label: "Day (UTC)", Scale: chart.Time},
		Y:      chart.Axis{Label: q.unit, Min: low - margin*(high-low), Max: high + margin*(high-low)},
	}
	plot.X.Min = start - secondsPerDay/2
	plot.X.Max = days[len(days)-1] + secondsPerDay/2
	for i, id := range slices.Sorted(maps.Keys(values)) {
		colour := chart.Palette(i)
		plot.Layers = append(plot.Layers, chart.Line{Name: text.Plain(id), X: days, Y: values[id], Color: colour})
		if len(days) <= maxMarkedDays {
			plot.Layers = append(plot.Layers, chart.Markers{X: days, Y: values[id], Color: colour})
		}
	}
	return plot.SVG()
}
