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
	for want, axis := range map[string]Axis{
		"−0.2 0.0 0.2 0.4 0.6":                         {Min: -0.3, Max: 0.7},
		"0 20 40 60 80 100":                            {Min: 100},
		"10 100 1k 10k 100k":                           {Scale: Log, Min: 10, Max: 1e5},
		"100 200 500 1k 2k 5k":                         {Scale: Log, Min: 100, Max: 5000},
		"23:00 23:30 5 Mar 00:30":                      {Scale: Time, Min: start, Max: start + 1.7*hour},
		"Apr 2025 Jul 2025 Oct 2025 Jan 2026 Apr 2026": {Scale: Time, Min: start, Max: start + 400*day},
		"tug tanker":                                   {Names: []string{"tug", "tanker"}, Min: -1, Max: 2},
	} {
		r := ruler{Axis: axis, to: 400}
		r.mark(56)
		var labels []string
		for _, tick := range r.ticks {
			labels = append(labels, strings.Fields(tick.label)...)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// In this plot x runs from pixel 56 to 356, and y from 110 up to 10.
func small(layers ...Layer) string {
	return string(Plot{X: Axis{Scale: Log, Min: 1, Max: 1000}, Y: Axis{Max: 10}, Width: 374, Height: 152, Layers: layers}.SVG())
}

func TestPlaces(t *testing.T) {
	x, nan := []float64{1, 10, 100, 1000}, math.NaN()
	for want, layers := range map[string][]Layer{
		`"M56 110 156 60M356 10m-.5 0h1"`: {Line{X: x, Y: []float64{0, 5, nan, 10}}},
		`"M156 60m-4-3h8l-4 7z"`:          {Markers{X: x, Y: []float64{11, 5, nan}, Shape: UpperLimit}},
		`"M56 80 156 70 156 90 56 100z"`:  {Range{X: x, Low: []float64{1, 2}, High: []float64{3, 4, 5}}},
		`"M116 90H196V60H116z"`:           Stack(Bars{X: x[1:], Y: []float64{2}}, Bars{X: x[1:], Y: []float64{3}}),
		`"M256 110H356V10H256z"`:          {Span{From: 100, To: 1e6}},
	} {
		if got := small(layers...); !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
}

func TestEqualAspect(t *testing.T) {
	c := newCanvas(Plot{EqualAspect: true, Layers: []Layer{Line{X: []float64{0, 900}, Y: []float64{-5, 5}}}})
	if x, y := c.x.pixel(1)-c.x.pixel(0), c.y.pixel(0)-c.y.pixel(1); math.Abs(x-y) > 1e-9 {
		t.Errorf("a unit is %g by %g pixels", x, y)
	}
}

func TestHeatMap(t *testing.T) {
	// The colour bar leaves 242 pixels for three decades.
	svg := small(HeatMap{Values: [][]float64{{0, math.NaN()}, {5, 9}}, X0: 1, X1: 10, Y1: 5})
	match := regexp.MustCompile(`translate\(56 110\) scale\(80.7 -50\)" href="data:image/png;base64,([^"]+)`).FindStringSubmatch(svg)
	if match == nil {
		t.Fatalf("no image in its place: %s", svg)
	}
	cells, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(match[1])))
	if err != nil {
		t.Fatal(err)
	}
	for cell, want := range map[[2]int]color.NRGBA{{0, 0}: {0x44, 0x01, 0x54, 0xff}, {1, 1}: {0xfd, 0xe7, 0x25, 0xff}, {0, 1}: {}} {
		if got := color.NRGBAModel.Convert(cells.At(cell[0], cell[1])); got != want {
			t.Errorf("cell %v is %v, want %v", cell, got, want)
		}
	}
}

func TestAwkwardInputIsWellFormed(t *testing.T) {
	const name = "\"><script>&\x00\xff\uffff%d"
	for _, scale := range []Scale{Linear, Log, Time} {
		for _, v := range [][]float64{nil, {0}, {5, 5}, {math.NaN(), math.Inf(1), -1, 2}} {
			axis := Axis{Label: name, Scale: scale}
			var file strings.Builder
			err := Plot{Title: name, X: axis, Y: axis, Layers: []Layer{
				HeatMap{Label: name, Values: [][]float64{v}, X0: 1, X1: 2, Y0: 1, Y1: 2}, Span{Label: name, To: 2},
				Line{Name: name, X: v, Y: v, Color: name}, Markers{X: v, Y: v}, Range{X: v, Low: v, High: v}, Bars{X: v, Y: v},
			}}.WriteFile(&file)
			if err == nil {
				err = xml.Unmarshal([]byte(file.String()), new(struct{}))
			}
			if err != nil || regexp.MustCompile(`<script|NaN|Inf`).MatchString(file.String()) {
				t.Errorf("scale %d, values %v: %v in %s", scale, v, err, &file)
			}
		}
	}
}
