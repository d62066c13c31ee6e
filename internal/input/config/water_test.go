package config_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/internal/input/config"
)

func TestProfileAndLayers(t *testing.T) {
	text := strings.NewReplacer("sound_speed_mps: 1500", "profile: cast.csv",
		"medium-sand", "[{sediment: fine-silt, thickness_m: 4}, {speed_ratio: 1.5, density_ratio: 2.2, attenuation_db_per_wavelength: 0.2}]").Replace(example)
	w := mustRead(t, text, "cast.csv", "Depth (m);Temperature (°C);Salinity (PSU)\n1000;25;35\n-0,2;9;0\n0;10;35\n0;10;35\n").Site.Water
	near(t, "at the surface", w.SoundSpeedMPS, 1489.803)
	near(t, "Mackenzie's check value", w.Profile[len(w.Profile)-1].SpeedMPS, 1550.744)
	if got := fmt.Sprintf("%d %s %v", len(w.Profile), w.Seabed.Name, w.Strata); got != "2 fine-silt [{4 {custom 1.5 2.2 0.2}}]" {
		t.Errorf("got %s", got)
	}
	_, err := read(t, text, "cast.csv", "depth_m,sound_speed_mps\n0,1500\n10,4921\n")
	refused(t, err, "line 3: sound_speed_mps: 4921 is out of range")
	_, err = read(t, strings.Replace(example, "medium-sand", "[fine-silt, coarse-sand]", 1))
	refused(t, err, "needs a thickness_m")
}

func TestLossTable(t *testing.T) {
	table, err := config.ReadLossTable(file("Hydrophone;Range (km);Band (Hz);Loss (dB);source_depth_m\na;0,2;31,6;46;5\na;0,1;31,5;40,5;5\na;0,3;31,5;;5\n"))
	if got := fmt.Sprint(table); err != nil || got != "{5 [{a 31.5 Hz [100 200] [40.5 46]}]}" {
		t.Errorf("got %s, %v", got, err)
	}
	for rows, want := range map[string]string{
		"": "no rows", "100,100,-40\n": "out of range", "100,110,40\n": "not the centre", "100,100,40\n100,100,41\n": "line 3: 100 Hz at 100 m is there twice",
	} {
		_, err := config.ReadLossTable(file("range_m,band_hz,loss_db\n" + rows))
		refused(t, err, want)
	}
}

func FuzzLossTable(f *testing.F) {
	f.Add("hydrophone,range_m,band_hz,loss_db\na,200,100,46\na,100,100,40\n")
	f.Fuzz(func(t *testing.T, text string) {
		table, err := config.ReadLossTable(file(text))
		for _, c := range table.Curves {
			if err == nil && (!slices.IsSorted(c.RangesM) || len(c.RangesM) != len(c.LossDB) || !(slices.Min(c.LossDB) >= 0)) {
				t.Errorf("accepted %v", c)
			}
		}
	})
}
