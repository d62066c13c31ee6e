package config_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/passby/passby/internal/input/config"
)

func TestLossTable(t *testing.T) {
	const text = "Hydrophone;Range (km);Band (Hz);Loss (dB);source_depth_m\n" +
		"a;0,2;31,6;46;5\n" +
		"a;0,1;31,5;40,5;5\n" +
		"a;0,3;31,5;;5\n"
	table, err := config.ReadLossTable(memoryFile(text))
	if err != nil || fmt.Sprint(table) != "{5 [{a 31.5 Hz [100 200] [40.5 46]}]}" {
		t.Errorf("got %v, %v", table, err)
	}
}

func TestLossTablesThatAreRefused(t *testing.T) {
	cases := map[string]string{
		"":                         "no rows",
		"100,100,-40\n":            "out of range",
		"100,110,40\n":             "not the centre",
		"100,100,40\n100,100,41\n": "line 3: 100 Hz at 100 m is there twice",
	}
	for rows, want := range cases {
		_, err := config.ReadLossTable(memoryFile("range_m,band_hz,loss_db\n" + rows))
		checkError(t, err, want)
	}
}

func FuzzLossTable(f *testing.F) {
	f.Add("hydrophone,range_m,band_hz,loss_db\na,200,100,46\na,100,100,40\n")
	f.Fuzz(func(t *testing.T, text string) {
		table, err := config.ReadLossTable(memoryFile(text))
		if err != nil {
			return
		}
		for _, curve := range table.Curves {
			wellFormed := slices.IsSorted(curve.RangesM) && len(curve.RangesM) == len(curve.LossDB)
			if !wellFormed || !(slices.Min(curve.LossDB) >= 0) {
				t.Errorf("accepted %v", curve)
			}
		}
	})
}
