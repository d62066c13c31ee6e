package config_test

import (
	"math"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/input/config"
)

func TestSpellingsOfOneCurve(t *testing.T) {
	spellings := map[string]string{
		"plain":           "frequency,sensitivity\n10,-177.5\n2500,-171\n",
		"trailing commas": "Frequency,Analog Sensitivity,\n10,-177.5,\n2500,-171,\n",
		"RTsys":           "10;G:-177.5\n2500;G:-171\n",
		"no header":       "10,-177.5\n2500,-171",
		"spaces":          "Serial 17\nFrequency (Hz)   Sensitivity (dB re 1 V/uPa)\n  10   -177.5\n2500   -171\n",
		"kilohertz":       "Phase,Freq (kHz),Sensitivity\n3,2.5,-171\n4,0.01,-177.5\n",
		"commented":       "# kHz, dB\n0.01, -177.5\n# again\n2.5, -171\n",
		"decimal commas": "\ufeffCalibration;\r\n;\r\n" +
			"Frequenz [Hz];Sensitivity [dB]\r\n10;\u2212177,5\r\n2500;-171\r\n;\r\n",
		"a workbook": workbook(t,
			[]any{"Hydrophone 17"},
			nil,
			[]any{"Frequency [Hz]", "Sensitivity [dB]"},
			[]any{10, -177.5},
			[]any{2500, -171},
		),
	}
	want := []spectrum.Point{{Hz: 10, Offset: -177.5}, {Hz: 2500, Offset: -171}}
	for name, text := range spellings {
		got, err := config.ReadCurve(memoryFile(text))
		if err != nil || got.Counts || !slices.Equal(got.Points, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestCurveInCounts(t *testing.T) {
	got, err := config.ReadCurve(memoryFile("# Hz, dB re counts^2/uPa^2\n1, -48.5\n100, -31\n"))
	if err != nil || !got.Counts || len(got.Points) != 2 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestCurvesThatAreRefused(t *testing.T) {
	cases := map[string]string{
		"10,177\n100,177\n":                    "change the signs",
		"10,-31\n100,-31\n":                    "if it is per count",
		"f,db\n#REF!,-170\n10,-177\n20,-177\n": `line 2: "#REF!" is not a number`,
		"10,-177\n":                            "two points",
		"10,-177\n10,-171\n":                   "two sensitivities at 10 Hz",
		"10,-177\n100,\n1000,-177\n":           "line 2: it lacks",
		"10,-177\n100,-177,5\n":                "line 2: it has more cells",
		"# counts\n10,-177\n100,-177\n":        "speaks of counts",
		"nothing but words, and more words\n":  "no rows",
	}
	for text, want := range cases {
		_, err := config.ReadCurve(memoryFile(text))
		checkError(t, err, want)
	}
}

// unitDensityLevels returns the band levels that a station's first channel gives for a density of 1 in every bin.
func unitDensityLevels(station *config.Station) [acoustics.Bands]float32 {
	const rateHz = 48000
	bank := spectrum.NewFilterBank(rateHz, station.Recorders[0].Channels[0].Calibration)
	var levels [acoustics.Bands]float32
	bank.Levels(&levels, slices.Repeat([]float32{1}, rateHz/2+1))
	return levels
}

// A unit density gives a band the level of its width, 10 lg(0.2308 f). The calibration
// adds 20 lg 10 − 6 + 170 = 184 dB up to 500 Hz, and 190 dB above.
func TestCurveIsAppliedToLevels(t *testing.T) {
	text := editExample("full_scale_db: 170", "calibration_file: curve.csv\n    peak_volts: 10\n    gain_db: 6")
	curve := files{"curve.csv": "50,-170\n500,-170\n501,-176\n2000,-176\n"}

	station := mustReadStation(t, text, curve)
	levels := unitDensityLevels(station)
	checkNear(t, "100 Hz", float64(levels[10]), 184+13.632)
	checkNear(t, "1 kHz, past a step of 6 dB", float64(levels[20]), 190+23.632)
	at50Hz := float64(levels[7])
	at2kHz := float64(levels[23])
	if !math.IsNaN(at50Hz) || !math.IsNaN(at2kHz) {
		t.Errorf("the bands at the curve's ends are %v and %v, want no levels", at50Hz, at2kHz)
	}
	if len(station.Warnings) != 1 {
		t.Errorf("got the warnings %q, want one", station.Warnings)
	}

	levels = unitDensityLevels(mustReadStation(t, text+"    extend_calibration: true\n", curve))
	checkNear(t, "10 Hz, extended", float64(levels[0]), 184+3.632)
	checkNear(t, "10 kHz, extended", float64(levels[30]), 190+33.632)
}
