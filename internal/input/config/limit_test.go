package config_test

import (
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/input/config"
)

// readLimitCurve reads a curve with a metric that falls from 170 dB at 10 Hz to 150 dB at 1 kHz.
func readLimitCurve(t *testing.T, metric string) (notation.Notation, error) {
	t.Helper()
	text := "# metric: " + metric + "\n# method: kr\nband_hz,limit_db\n10,170\n1000,150\n"
	return config.ReadNotation(t.Context(), writeFile(t, t.TempDir(), "curve.csv", text))
}

func TestLimitCurveMetrics(t *testing.T) {
	const band100Hz = 10
	cases := map[string]method.Metric{
		"RNL re 1 uPa m,,":             {Quantity: method.RNL, Exponent: 1},
		"modified RNL re 1 µPa m^0.95": {Quantity: method.RNL, Exponent: 0.95},
		"RNL re 1 uPa m^0.9":           {Quantity: method.RNL, Exponent: 0.9},
		"RNL re 1 uPa m/sqrt(Hz)":      {Quantity: method.RNL, Exponent: 1, PerHertz: true},
		"RNL density re 1 µPa m/√Hz":   {Quantity: method.RNL, Exponent: 1, PerHertz: true},
		"source level re 1 uPa m":      {Quantity: method.SourceLevel, Exponent: 1},
	}
	for metric, want := range cases {
		curve, err := readLimitCurve(t, metric)
		if err != nil {
			t.Errorf("%s: %v", metric, err)
			continue
		}
		if curve.Metrics[0] != want || curve.Method.Name != "kr" || curve.Limits[band100Hz] != 160 {
			t.Errorf("%s: got %v, and %v dB at 100 Hz", metric, curve.Metrics, curve.Limits[band100Hz])
		}
	}
}

func TestLimitCurveMetricsThatAreRefused(t *testing.T) {
	for _, metric := range []string{"RNL", "RNL density re 1 uPa m", "modified RNL re 1 uPa m"} {
		_, err := readLimitCurve(t, metric)
		checkError(t, err, "is not known")
	}
}
