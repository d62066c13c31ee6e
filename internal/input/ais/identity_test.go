package ais

import "testing"

func TestParseMMSI(t *testing.T) {
	// A want of 0 means that the cell is refused.
	for cell, want := range map[string]uint32{
		"219000001":      ship,
		"002190001":      2190001,
		"219000001,0":    ship,
		"219,000,001":    ship,
		"2.19000001E+08": ship,
		"2.19e+08":       219000000,
		"2.19E+08":       0,
		"2.19001e+08":    0,
		"":               0,
		"none":           0,
		"-1":             0,
		"219000001.5":    0,
		"9999999999":     0,
	} {
		got, err := ParseMMSI([]byte(cell))
		if got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d, %v; want %d", cell, got, err, want)
		}
	}
}
