package text

import "testing"

func TestCell(t *testing.T) {
	cases := map[string]string{
		"+1":         "'+1",
		"-A1":        "'-A1",
		"@SUM(1)":    "'@SUM(1)",
		"  =1":       "'  =1",
		"＝1":         "'＝1",
		"\t=1":       "\ufffd=1",
		`A;=1;"+2`:   `A;'=1;'"+2`,
		"north-lane": "north-lane",
	}
	for s, want := range cases {
		if got := Cell(s); got != want {
			t.Errorf("Cell(%q) = %q, want %q", s, got, want)
		}
	}
}
