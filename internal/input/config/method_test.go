package config_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/config"
)

func readMethod(t *testing.T, text string) (method.Method, error) {
	path := filepath.Join(t.TempDir(), "method.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return config.ReadMethod(t.Context(), path)
}

func TestMethodFileChangesOnlyWhatItGives(t *testing.T) {
	m, err := readMethod(t, "name: mine\nbase: lr\npropagation: sca\nuncertainty_db: 2\nconditions: {max_wind_mps: 3}\nshallow: {under_m: 80}\n")
	if err != nil {
		t.Fatal(err)
	}
	for depthM, leastM := range map[float64]float64{79: 60, 80: 150} {
		if at := m.At(depthM); at.Propagation != "sca" || at.Conditions.MaxWindMPS != 3 || at.Conditions.MinDepthM != leastM || at.Uncertainty(40) != 2 {
			t.Errorf("in %v m: %+v", depthM, at)
		}
	}
}

func TestMethodFilesThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"name: a\n":                                      "line 1: base is missing",
		"base: kr\n":                                     "name is missing",
		"name: a\nbase: ecko\n":                          "line 2: base is \"ecko\"; did you mean echo?",
		"name: kr\nbase: kr\nsource_depth: 1\n":          "line 1: kr is the name of a published method",
		"name: a\nbase: kr\npropagation: sca\n":          "line 3: propagation gives a source level, which is no RNL",
		"name: a\nbase: echo\npropagation: rays\n":       "line 3: propagation is \"rays\"; use one of",
		"name: a\nbase: echo\nwindow:\n  mean: median\n": "line 4: window.mean is \"median\"; use one of power, level",
		"name: a\nbase: echo\nwindow: {angle_deg: 0}\n":  "line 3: window has no length",
	} {
		_, err := readMethod(t, text)
		refused(t, err, want)
	}
}
