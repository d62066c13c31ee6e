package config_test

import (
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/config"
)

func readMethod(t *testing.T, text string) (method.Method, error) {
	t.Helper()
	return config.ReadMethod(t.Context(), writeFile(t, t.TempDir(), "method.yaml", text))
}

func TestMethodFileChangesOnlyWhatItGives(t *testing.T) {
	m, err := readMethod(t, `name: mine
base: lr
propagation: sca
uncertainty_db: 2
conditions: {max_wind_mps: 3}
shallow: {under_m: 80}
`)
	if err != nil {
		t.Fatal(err)
	}
	cases := []struct{ waterDepthM, baseMinDepthM float64 }{{79, 60}, {80, 150}}
	for _, c := range cases {
		got := m.At(c.waterDepthM)
		hasFileSettings := got.Propagation == "sca" && got.Conditions.MaxWindMPS == 3 && got.Uncertainty(40) == 2
		keepsBaseSetting := got.Conditions.MinDepthM == c.baseMinDepthM
		if !hasFileSettings || !keepsBaseSetting {
			t.Errorf("in %v m: %+v", c.waterDepthM, got)
		}
	}
}

func TestMethodFilesThatAreRefused(t *testing.T) {
	cases := []struct{ text, want string }{
		{"name: a\n", "line 1: base is missing"},
		{"base: kr\n", "name is missing"},
		{"name: a\nbase: ecko\n", `line 2: base is "ecko"; did you mean echo?`},
		{"name: kr\nbase: kr\nsource_depth: 1\n", "line 1: kr is the name of a published method"},
		{"name: a\nbase: kr\npropagation: sca\n", "line 3: propagation gives a source level, which is no RNL"},
		{"name: a\nbase: echo\npropagation: rays\n", `line 3: propagation is "rays"; use one of`},
		{"name: a\nbase: echo\nwindow:\n  mean: median\n", `line 4: window.mean is "median"; use one of power, level`},
		{"name: a\nbase: echo\nwindow: {angle_deg: 0}\n", "line 3: window has no length"},
	}
	for _, c := range cases {
		_, err := readMethod(t, c.text)
		checkError(t, err, c.want)
	}
}
