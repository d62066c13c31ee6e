package config

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/passby/passby/acoustics/method"
)

func TestNotationFileMetrics(t *testing.T) {
	for words, want := range map[string]method.Metric{
		"RNL re 1 uPa m,,":             {Quantity: method.RNL, Exponent: 1},
		"modified RNL re 1 µPa m^0.95": {Quantity: method.RNL, Exponent: 0.95},
		"RNL re 1 uPa m^0.9":           {Quantity: method.RNL, Exponent: 0.9},
		"RNL re 1 uPa m/sqrt(Hz)":      {Quantity: method.RNL, Exponent: 1, PerHertz: true},
		"RNL density re 1 µPa m/√Hz":   {Quantity: method.RNL, Exponent: 1, PerHertz: true},
		"source level re 1 uPa m":      {Quantity: method.SourceLevel, Exponent: 1},
		"RNL":                          {},
		"RNL density re 1 uPa m":       {},
		"modified RNL re 1 uPa m":      {},
	} {
		file := filepath.Join(t.TempDir(), "curve.csv")
		if err := os.WriteFile(file, []byte("# metric: "+words+"\n# method: kr\nband_hz,limit_db\n10,170\n1000,150\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		switch n, err := ReadNotation(t.Context(), file); {
		case (err != nil) != (want == method.Metric{}):
			t.Errorf("%s: got %v, %v", words, n.Metrics, err)
		case err == nil && (n.Metrics[0] != want || n.Method.Name != "kr" || n.Limits[10] != 160):
			t.Errorf("%s: got %v, and %v dB at 100 Hz", words, n.Metrics, n.Limits[10])
		}
	}
}
