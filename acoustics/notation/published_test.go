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

func near(got acoustics.Level, want, tolerance float64) bool {
	return math.Abs(float64(got)-want) <= tolerance
}

// sharedLines returns the lines of a file in the shared folder, or skips the test.
func sharedLines(t *testing.T, glob string) []string {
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

func TestLimitsMatchSATURN(t *testing.T) {
	const toleranceDB = 0.15
	columns := strings.Fields(`
		bv-controlled bv-advanced dnv-silent-e-transit dnv-silent-e-quiet dnv-silent-r
		ccs-3 ccs-2 lr-transit lr-quiet kr-transit kr-quiet
		abs-transit abs-quiet abs-research abs-plus-transit abs-plus-quiet rina-transit rina-quiet`)
	var rows, limits int
	var worstDB float64
	for _, line := range sharedLines(t, "references/003*.txt") {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		hz, err := strconv.ParseFloat(cells[0], 64)
		if err != nil || len(cells) != 1+len(columns) {
			continue
		}
		rows++
		for i, id := range columns {
			got := named(t, id).Limits[band(hz)]
			if hz == 83000 { // this row is computed at 83 kHz, where all four curves fall 12 dB a decade
				got -= acoustics.Level(12 * math.Log10(hz/band(hz).CentreHz()))
			}
			want, err := strconv.ParseFloat(cells[i+1], 64)
			if err != nil { // the table has no limit in this band
				if got.Known() {
					t.Errorf("%s at %v Hz: got %.2f, want no limit", id, hz, got)
				}
				continue
			}
			if !near(got, want, toleranceDB) {
				t.Errorf("%s at %v Hz: got %.2f, want %v", id, hz, got, want)
			}
			limits++
			worstDB = max(worstDB, math.Abs(float64(got)-want))
		}
	}
	t.Logf("%d limits, at most %.3f dB off", limits, worstDB)
	if rows != int(acoustics.Bands) {
		t.Errorf("found %d rows of the tables", rows)
	}
}

func TestICESMatchesOscarDyson(t *testing.T) {
	const toleranceDB = 0.1 // the file's curve is at nominal frequencies
	limits := named(t, "ices-209").Limits
	rows := 0
	for _, line := range sharedLines(t, "data/expected/oscar_dyson_levels.csv") {
		cells := strings.Split(line, ",")
		hz, err := strconv.ParseFloat(cells[0], 64)
		if err != nil {
			continue
		}
		rows++
		want, _ := strconv.ParseFloat(cells[1], 64)
		if got := limits[band(hz)]; !near(got, want, toleranceDB) {
			t.Errorf("at %v Hz: got %.2f, want %.2f", hz, got, want)
		}
	}
	if rows < 30 {
		t.Errorf("found %d rows", rows)
	}
}

// The values are from SATURN's tables 7 to 9, KR's table 3.1 and the formula of ICES.
func TestSpotValues(t *testing.T) {
	const toleranceDB = 0.051
	frequencies := [3]float64{10, 1000, 10000}
	limits := map[string][3]float64{
		"bv-controlled":        {167, 139.6, 119.6},
		"bv-advanced":          {163, 131.9, 109.9},
		"dnv-silent-e-transit": {178, 168, 156},
		"dnv-silent-e-quiet":   {168, 162, 150},
		"dnv-silent-r":         {149.3, 153.6, 141.6},
		"ccs-3":                {168, 160, 148},
		"ccs-2":                {157, 157, 145},
		"lr-transit":           {186, 169, 156},
		"lr-quiet":             {180, 163, 150},
		"kr-transit":           {178, 168, 156},
		"kr-quiet":             {168, 162, 150},
		"abs-transit":          {177, 169.5, 159.5},
		"abs-quiet":            {169, 161.5, 151.5},
		"abs-research":         {137, 153.7, 141.6},
		"abs-plus-transit":     {172, 164.5, 154.5},
		"abs-plus-quiet":       {164, 156.5, 146.5},
		"rina-transit":         {177, 167, 155},
		"rina-quiet":           {169, 161, 149},
		"ices-209":             {133.34, 130.02, 108},
	}
	for id, want := range limits {
		for i, hz := range frequencies {
			if got := named(t, id).Limits[band(hz)]; !near(got, want[i], toleranceDB) {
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
		bands := n.Bands()
		if n.Method.LowestHz > bands[0].NominalHz() || n.Method.HighestHz < bands[len(bands)-1].NominalHz() {
			t.Errorf("%s: its method does not cover it", n.ID)
		}
	}
}
