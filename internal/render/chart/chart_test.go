package chart

import (
	"encoding/base64"
	"encoding/xml"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestTicks(t *testing.T) {
	start := Seconds(time.Date(2025, 3, 4, 23, 0, 0, 0, time.UTC))
	cases := []struct {
		axis Axis
		want string
	}{
		{Axis{Min: -0.3, Max: 0.7}, "−0.2 0.0 0.2 0.4 0.6"},
		{Axis{Min: 100}, "0 20 40 60 80 100"},
		{Axis{Scale: Log, Min: 10, Max: 1e5}, "10 100 1k 10k 100k"},
		{Axis{Scale: Log, Min: 100, Max: 5000}, "100 200 500 1k 2k 5k"},
		{Axis{Scale: Time, Min: start, Max: start + 1.7*hour}, "23:00 23:30 5 Mar 00:30"},
		{Axis{Scale: Time, Min: start, Max: start + 400*day}, "Apr 2025 Jul 2025 Oct 2025 Jan 2026 Apr 2026"},
		{Axis{Names: []string{"tug", "tanker"}, Min: -1, Max: 2}, "tug tanker"},
	}
	for _, c := range cases {
		layout := axisLayout{Axis: c.axis, end: 400}
		layout.chooseTicks(56)
		var labels []string
		for _, tick := range layout.ticks {
			if tick.isMajor() {
				labels = append(labels, tick.label)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

// smallPlot draws layers in a plot where x runs from 1 at pixel 56 to 1000 at pixel 356,
// and y from 0 at pixel 110 to 10 at pixel 10.
func smallPlot(layers ...Layer) string {
	plot := Plot{
		X:      Axis{Scale: Log, Min: 1, Max: 1000},
		Y:      Axis{Max: 10},
		Width:  374,
		Height: 152,
		Layers: layers,
	}
	return string(plot.SVG())
}

func TestLayerPositions(t *testing.T) {
	x := []float64{1, 10, 100, 1000}
	nan := math.NaN()
	cases := []struct {
		layers   []Layer
		wantPath string
	}{
		{[]Layer{Line{X: x, Y: []float64{0, 5, nan, 10}}}, `"M56 110 156 60M356 10m-.5 0h1"`},
		{[]Layer{Markers{X: x, Y: []float64{11, 5, nan}, Shape: UpperLimit}}, `"M156 60m-4-3h8l-4 7z"`},
		{[]Layer{Range{X: x, Low: []float64{1, 2}, High: []float64{3, 4, 5}}}, `"M56 80 156 70 156 90 56 100z"`},
		{Stack(Bars{X: x[1:], Y: []float64{2}}, Bars{X: x[1:], Y: []float64{3}}), `"M116 90H196V60H116z"`},
		{[]Layer{Span{From: 100, To: 1e6}}, `"M256 110H356V10H256z"`},
	}
	for _, c := range cases {
		if got := smallPlot(c.layers...); !strings.Contains(got, c.wantPath) {
			t.Errorf("no %s in %s", c.wantPath, got)
		}
	}
}

func TestEqualAspect(t *testing.T) {
	const tolerance = 1e-9
	c := newCanvas(Plot{EqualAspect: true, Layers: []Layer{Line{X: []float64{0, 900}, Y: []float64{-5, 5}}}})
	unitWidth := c.x.pixel(1) - c.x.pixel(0)
	unitHeight := c.y.pixel(0) - c.y.pixel(1)
	if math.Abs(unitWidth-unitHeight) > tolerance {
		t.Errorf("a unit is %g by %g pixels", unitWidth, unitHeight)
	}
}

func TestHeatMap(t *testing.T) {
	svg := smallPlot(HeatMap{Values: [][]float64{{0, math.NaN()}, {5, 9}}, X0: 1, X1: 10, Y1: 5})
	// The colour bar leaves 242 pixels for three decades, so one decade is 80.7 pixels wide.
	placedImage := regexp.MustCompile(`translate\(56 110\) scale\(80.7 -50\)" href="data:image/png;base64,([^"]+)`)
	match := placedImage.FindStringSubmatch(svg)
	if match == nil {
		t.Fatalf("no image at the expected position: %s", svg)
	}
	cells, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(match[1])))
	if err != nil {
		t.Fatal(err)
	}
	cases := []struct {
		column, row int
		want        color.NRGBA
	}{
		{0, 0, color.NRGBA{0x44, 0x01, 0x54, 0xff}}, // the first colour of viridis
		{1, 1, color.NRGBA{0xfd, 0xe7, 0x25, 0xff}}, // the last colour of viridis
		{0, 1, color.NRGBA{}},                       // transparent
	}
	for _, c := range cases {
		if got := color.NRGBAModel.Convert(cells.At(c.column, c.row)); got != c.want {
			t.Errorf("cell %d, %d is %v, want %v", c.column, c.row, got, c.want)
		}
	}
}

// awkwardPlot returns a plot with every kind of layer, whose strings are full of characters that need escaping.
func awkwardPlot(scale Scale, values []float64) Plot {
	const name = "\"><script>&\x00\xff\uffff%d"
	axis := Axis{Label: name, Scale: scale}
	return Plot{
		Title: name,
		X:     axis,
		Y:     axis,
		Layers: []Layer{
			HeatMap{Label: name, Values: [][]float64{values}, X0: 1, X1: 2, Y0: 1, Y1: 2},
			Span{Label: name, To: 2},
			Line{Name: name, X: values, Y: values, Color: name},
			Markers{X: values, Y: values},
			Range{X: values, Low: values, High: values},
			Bars{X: values, Y: values},
		},
	}
}

func TestAwkwardInputIsWellFormed(t *testing.T) {
	forbidden := regexp.MustCompile(`<script|NaN|Inf`)
	for _, scale := range []Scale{Linear, Log, Time} {
		for _, values := range [][]float64{nil, {0}, {5, 5}, {math.NaN(), math.Inf(1), -1, 2}} {
			svg := string(awkwardPlot(scale, values).SVG())
			err := xml.Unmarshal([]byte(svg), new(struct{}))
			if err != nil || forbidden.MatchString(svg) {
				t.Errorf("scale %d, values %v: %v in %s", scale, values, err, svg)
			}
		}
	}
}
