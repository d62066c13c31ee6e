package notation_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/notation"
)

func named(t *testing.T, id string) *notation.Notation {
	t.Helper()
	n, ok := notation.Named(id)
	if !ok {
		t.Fatalf("no notation %s", id)
	}
	return &n
}

func band(hz float64) acoustics.Band {
	b, _ := acoustics.BandAt(hz)
	return b
}

func near(got acoustics.Level, want, tol float64) bool { return math.Abs(float64(got)-want) <= tol }

// shared returns the lines of a file in the shared folder, or skips the test.
func shared(t *testing.T, glob string) []string {
	t.Helper()
	files, _ := filepath.Glob("../../../shared/" + glob)
	if len(files) == 0 {
		t.Skip("no shared/" + glob)
	}
	data, err := os.ReadFile(files[0])
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(data), "\r", ""), "\n")
}

func TestLimitsAreSATURNs(t *testing.T) {
	const toleranceDB = 0.15
	columns := strings.Fields(`bv-controlled bv-advanced dnv-silent-e-transit dnv-silent-e-quiet dnv-silent-r ccs-3 ccs-2 lr-transit lr-quiet
		kr-transit kr-quiet abs-transit abs-quiet abs-research abs-plus-transit abs-plus-quiet rina-transit rina-quiet`)
	var rows, limits int
	var worst float64
	for _, line := range shared(t, "references/003*.txt") {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		hz, err := strconv.ParseFloat(cells[0], 64)
		if err != nil || len(cells) != 1+len(columns) {
			continue
		}
		rows++
		for i, id := range columns {
			got := named(t, id).Limits[band(hz)]
			if hz == 83000 { // computed at 83 kHz, where all four curves fall 12 dB a decade
				got -= acoustics.Level(12 * math.Log10(hz/band(hz).CentreHz()))
			}
			if want, err := strconv.ParseFloat(cells[i+1], 64); got.Known() != (err == nil) || err == nil && !near(got, want, toleranceDB) {
				t.Errorf("%s at %v Hz: got %.2f, want %s", id, hz, got, cells[i+1])
			} else if err == nil {
				limits, worst = limits+1, max(worst, math.Abs(float64(got)-want))
			}
		}
	}
	if t.Logf("%d limits, at most %.3f dB off", limits, worst); rows != int(acoustics.Bands) {
		t.Errorf("found %d rows of the tables", rows)
	}
}

func TestICESIsOscarDysons(t *testing.T) {
	const toleranceDB = 0.1 // the file's curve is at nominal frequencies
	n, rows := named(t, "ices-209"), 0
	for _, line := range shared(t, "data/expected/oscar_dyson_levels.csv") {
		cells := strings.Split(line, ",")
		if hz, err := strconv.ParseFloat(cells[0], 64); err == nil {
			rows++
			if want, _ := strconv.ParseFloat(cells[1], 64); !near(n.Limits[band(hz)], want, toleranceDB) {
				t.Errorf("at %v Hz: got %.2f, want %.2f", hz, n.Limits[band(hz)], want)
			}
		}
	}
	if rows < 30 {
		t.Errorf("found %d rows", rows)
	}
}

// The values are from SATURN's tables 7 to 9, KR's table 3.1 and the formula of ICES.
func TestSpotValues(t *testing.T) {
	for id, want := range map[string][3]float64{
		"bv-controlled": {167, 139.6, 119.6}, "bv-advanced": {163, 131.9, 109.9},
		"dnv-silent-e-transit": {178, 168, 156}, "dnv-silent-e-quiet": {168, 162, 150}, "dnv-silent-r": {149.3, 153.6, 141.6},
		"ccs-3": {168, 160, 148}, "ccs-2": {157, 157, 145}, "lr-transit": {186, 169, 156}, "lr-quiet": {180, 163, 150},
		"kr-transit": {178, 168, 156}, "kr-quiet": {168, 162, 150},
		"abs-transit": {177, 169.5, 159.5}, "abs-quiet": {169, 161.5, 151.5}, "abs-research": {137, 153.7, 141.6},
		"abs-plus-transit": {172, 164.5, 154.5}, "abs-plus-quiet": {164, 156.5, 146.5},
		"rina-transit": {177, 167, 155}, "rina-quiet": {169, 161, 149}, "ices-209": {133.34, 130.02, 108},
	} {
		for i, hz := range []float64{10, 1000, 10000} {
			if got := named(t, id).Limits[band(hz)]; !near(got, want[i], 0.051) {
				t.Errorf("%s at %v Hz: got %.2f, want %v", id, hz, got, want[i])
			}
		}
	}
}

func TestOwnMethodsSuitTheirCurves(t *testing.T) {
	for _, n := range notation.All() {
		if err := n.Method.Validate(); err != nil {
			t.Errorf("%s: %v", n.ID, err)
		}
		for _, depthM := range []float64{40, 99, 100, 120, 300} {
			if metric := n.Method.MetricAt(depthM); !slices.Contains(n.Metrics, metric) {
				t.Errorf("%s in %v m: its method gives %v", n.ID, depthM, metric)
			}
		}
		if bands := n.Bands(); n.Method.LowestHz > bands[0].NominalHz() || n.Method.HighestHz < bands[len(bands)-1].NominalHz() {
			t.Errorf("%s: its method does not cover it", n.ID)
		}
	}
}

func TestThrough(t *testing.T) {
	// 12.5 Hz stands for 10^1.1 Hz, and 125 Hz for 10^2.1 Hz: 1 dB a band.
	got, err := notation.Through([]notation.Point{{Hz: 12.5, Limit: 170}, {Hz: 125, Limit: 160}})
	if err != nil || got[0].Known() || got[1] != 170 || !near(got[10], 161, 1e-9) || got[11] != 160 || got[12].Known() {
		t.Errorf("got %v, %v", got[:13], err)
	}
	for _, points := range [][]notation.Point{nil, {{Hz: 100, Limit: 1}, {Hz: 100, Limit: 2}}, {{Hz: 100, Limit: 1}, {Hz: 10, Limit: 2}}, {{Hz: 0, Limit: 1}, {Hz: 10, Limit: 2}}, {{Hz: 1, Limit: 1}, {Hz: 2, Limit: 2}}, {{Hz: 10, Limit: acoustics.Unknown()}}} {
		if _, err := notation.Through(points); err == nil {
			t.Errorf("%v was accepted", points)
		}
	}
}
