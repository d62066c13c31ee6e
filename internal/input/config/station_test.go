package config_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/passby/passby/internal/input/config"
)

const example = `station: north-lane
water:
  depth_m: 190
  sound_speed_mps: 1500
  seabed: medium-sand
ais:
  - files: ais/*.csv
hydrophones:
  - id: h1
    latitude: 56.1
    longitude: 11.1
    depth_m: 54
    files: audio/*.wav
    channel: 1
    full_scale_db: 170
`

// read reads a station file beside other files, given as names and contents.
func read(t testing.TB, text string, others ...string) (*config.Station, error) {
	t.Helper()
	dir := t.TempDir()
	for others = append(others, "station.yaml", text); len(others) > 0; others = others[2:] {
		if err := os.WriteFile(filepath.Join(dir, others[0]), []byte(others[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return config.ReadStation(t.Context(), filepath.Join(dir, "station.yaml"), config.Everything)
}

func mustRead(t *testing.T, text string, others ...string) *config.Station {
	t.Helper()
	s, err := read(t, text, others...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, what string, got, want float64) {
	if t.Helper(); !(math.Abs(got-want) <= 1e-3) {
		t.Errorf("%s: got %.4f, want %.4f", what, got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	if t.Helper(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %q, want one with %q", err, want)
	}
}

func TestFaultsNameTheirLineAndMend(t *testing.T) {
	second := example[strings.Index(example, "  - id"):]
	for _, c := range []struct{ old, new, want string }{
		{"    depth_m: 54", "    depth: 54", `line 12: unknown key "depth"; did you mean depth_m?`},
		{"hydrophones", "hydrophone", `line 8: unknown key "hydrophone"; did you mean hydrophones?`},
		{"channel: 1", "colour: red", `line 14: unknown key "colour"; use one of id, latitude`},
		{"    latitude: 56.1\n", "", "line 9: latitude is missing; give it in decimal degrees north"},
		{"56.1", "96.1", "line 10: latitude is 96.1; it must lie between -90 and 90"},
		{"56.1", "56,1", `line 10: latitude is "56,1"; write it with a decimal point and no comma`},
		{"56.1", ".nan", `line 10: latitude is ".nan"; write a plain number, without a unit`},
		{": 54", ": 54 m", `line 12: depth_m is "54 m"; write a plain number, without a unit`},
		{": 54", ": 200", "line 12: depth_m is 200, which is below the seabed at 190 m"},
		{"channel: 1", "channel: 0", "line 14: channel is 0; channels are counted from 1"},
		{"channel: 1", "channel: 1.5", "line 14: channel is 1.5; it must be a whole number"},
		{"medium-sand", "medium-snad", `line 5: seabed is "medium-snad"; did you mean medium-sand?`},
		{"full_scale_db: 170", "sensitivity_db: 177\n    peak_volts: 1", "line 15: sensitivity_db is 177, but a sensitivity in dB re 1 V/µPa is negative; write -177"},
		{"full_scale_db: 170", "sensitivity_db: -177", "line 9: peak_volts is missing"},
		{"170", "-170", "line 15: full_scale_db is -170, but it is a positive level"},
		{"170", "170\n    gain_db: 6", "line 16: gain_db has no meaning beside full_scale_db"},
		{"170", "170\n    sensitivity_db: -170", "line 16: full_scale_db and sensitivity_db are two calibrations; keep one"},
		{"    full_scale_db: 170\n", "", "line 9: full_scale_db is missing; give a calibration"},
		{"full_scale_db: 170", "calibration_file: none.csv", "line 15: none.csv: cannot find"},
		{"170\n", "170\n" + second, "line 16: hydrophone h1 is listed twice for the same time"},
		{"170\n", "170\n" + strings.Replace(second, "h1", "h2", 1), "line 21: hydrophones h1 and h2 both read channel 1"},
		{"170\n", "170\n" + strings.NewReplacer("h1", "h2", "11.1", "-11.1", "l: 1", "l: 2").Replace(second), "km from h1; check the signs of latitude and longitude"},
		{"channel: 1", "timezone: CEST", `line 14: "CEST" is not a time zone`},
		{"channel: 1", "from: 04/03/2025", `line 14: from is "04/03/2025"; write a date as 2025-03-04`},
		{"channel: 1", "clock_drift_s_per_day: 1", "line 9: clock_set is missing"},
		{"channel: 1", "time_format: '%Y'", `line 14: time_format is "%Y"; it must spell out the date and the time`},
		{"audio/*.wav", "*.wav", "line 13: YAML reads *.wav as an alias; put a glob that begins with * in quotes"},
		{"audio/*.wav", `"C:\data\*.wav"`, "write paths with forward slashes"},
		{"audio/*.wav", "audio/[.wav", `line 13: "audio/[.wav" is not a glob`},
		{"  seabed", "\tseabed", "line 5: the line is indented with a tab; use spaces"},
		{"channel: 1", "depth_m: 3", `line 14: mapping key "depth_m" already defined at [12:5]; keep one of the two`},
		{"1500", "1500\n  temperature_c: 10", "salinity_psu is missing"},
		{"medium-sand", "{speed_ratio: 1650, density_ratio: 2, attenuation_db_per_wavelength: 1}", "line 5: speed_ratio is 1650; it must lie between"},
		{"*.csv", "*.csv\n    columns: {latitud: Y}", `line 8: unknown key "latitud"; did you mean latitude?`},
		{example, "", "line 1: station is missing"},
		{example, "- a", "the file must hold keys with values"},
	} {
		_, err := read(t, strings.Replace(example, c.old, c.new, 1))
		if refused(t, err, c.want); err != nil && c.old != example && strings.Contains(err.Error(), "\n") {
			t.Errorf("one fault gave several messages:\n%v", err)
		}
	}
}

func TestSpellingsOfOneStation(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(example)
	want := mustRead(t, example)
	for name, text := range map[string]string{
		"Notepad":     "\ufeff" + strings.ReplaceAll(example, "\n", "\r\n"),
		"UTF-16":      utf16,
		"backslashes": strings.ReplaceAll(example, "/", `\`),
		"comments":    "---\n# 56\xb0 north\n" + strings.ReplaceAll(example, "\n", " # note\n"),
		"a bare glob": strings.Replace(example, "\n  - files: ais", " ais", 1),
		"a merge":     strings.Replace(example, "    depth_m: 54", "    <<: {depth_m: 54, channel: 9}", 1),
	} {
		if got := mustRead(t, text); !reflect.DeepEqual([]any{got.Site, got.Logs, got.Recorders}, []any{want.Site, want.Logs, want.Recorders}) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

// 20 lg 3 + 177 − 12 dB, and Mackenzie's equation at 10 °C and 35.
func TestDerivedValues(t *testing.T) {
	s := mustRead(t, strings.NewReplacer("full_scale_db: 170", "sensitivity_db: -177\n    gain_db: 12\n    peak_volts: 3",
		"sound_speed_mps: 1500", "temperature_c: 10\n  salinity_psu: 35").Replace(example))
	near(t, "full scale", float64(s.Recorders[0].Channels[0].Calibration.FullScale), 174.542)
	near(t, "sound speed", s.Site.Water.SoundSpeedMPS, 1489.803)
}

func TestDeploymentsShareARecorder(t *testing.T) {
	s := mustRead(t, strings.Replace(example, "  - id: h1", "  - &h\n    id: h1", 1)+"    until: 2025-06-01\n  - {<<: *h, from: 2025-06-01, until: 2026-01-01, full_scale_db: 176}\n")
	if len(s.Recorders) != 1 || len(s.Recorders[0].Channels) != 2 {
		t.Fatalf("got %+v, want one recorder with two channels", s.Recorders)
	}
	if later := s.Recorders[0].Channels[1]; later.Calibration.FullScale != 176 || !later.Deployed.Start.Equal(time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)) {
		t.Errorf("the second deployment is %+v", later)
	}
}

func FuzzStation(f *testing.F) {
	f.Add(example)
	f.Add("a: &a [*a, {<<: *a}]\n? [b]\n: |\n c\n")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "://") || strings.Contains(text, "environment") {
			t.Skip("it could name files elsewhere")
		}
		s, err := read(t, text)
		if err != nil && !strings.Contains(err.Error(), "station.yaml: ") {
			t.Errorf("the error %q names no file", err)
		} else if err == nil && (len(s.Site.Hydrophones) == 0 || len(s.Recorders) == 0 || len(s.Logs) == 0 || !(s.Site.Water.DepthM > 0) || s.Site.Water.Seabed.Name == "") {
			t.Errorf("accepted %+v", s)
		}
	})
}
