package inspect

import (
	"fmt"
	"strings"
	"testing"

	"github.com/passby/passby/internal/blob"
)

func TestSeriesGlob(t *testing.T) {
	for name, want := range map[string]string{
		"67416073.210610033655.wav":                        "67416073.*.wav",
		"2025/08/ICLISTENHF6324_20250815T000000.029Z.flac": "*/*/ICLISTENHF6324_*.flac",
		"a [1]/AMAR173.4.20190916T061248Z.wav":             "a [[]1]/AMAR173.4.*.wav",
		"channelA_2021-10-11_13-11-09.wav":                 "channelA_*.wav",
		"MARS-20210601T000000Z-2kHz.wav":                   "MARS-*-*kHz.wav",
		"20210501_233200.WAV":                              "[0-9]*.WAV",
		"site2/whale.aif":                                  "site2/*.aif",
	} {
		if got := seriesGlob(name, false); got != want || !blob.Pattern(got).Matches(name) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// The truths are the publishers', and what their recorders wrote into the files.
func TestRealFiles(t *testing.T) {
	for name, want := range map[string]string{
		"audio/67416073.210610033655.flac":                   "recording {start 2021-06-10T03:36:55Z} {start_source name} {rate_hz 8000} {channels 1} {seconds 300.017",
		"audio/jpod_foraging.wav":                            "{start 2021-02-07T22:32:19Z}",
		"audio/SanctSound_CI02_03_wind_20191026T155434Z.wav": "{start 2019-10-26T15:54:33.5Z}",
		"audio/SanctSound_MB01_05_ship_20200424T171317Z.wav": "{start 2020-04-24T17:13:17Z}",
		"audio/AUDIOMOTH.WAV":                                "{start 2021-05-01T23:32:00Z}",
		"audio/pibuoy-v2-mk2-3-1645399051-hydrophone.flac":   "{start 2022-02-20T23:17:31Z} {start_source name} {rate_hz 16000} {channels 1} {seconds 376.",
		"audio/67416073.210610033655.log.xml":                "unknown",
		"calibration/6247_calibration.csv":                   "{first_hz 1} {first_db -223.49} {last_hz 700}",
		"calibration/SN130.csv":                              "{first_hz 5000} {first_db -181.39",
		"calibration/icListen1689_sensitivity_hms256kHz.csv": "{unit dB re 1 V/µPa} {first_hz 0} {first_db -177.9}",
		"ais/sample.aivdm":                                   "{first <nil>} {last <nil>}",
		"ais/Go_to_Guernesey.txt":                            "{first 2011-07-2",
	} {
		object, err := blob.Stat(t.Context(), "../../../../shared/data/"+name)
		if err != nil {
			t.Skip("no reference material:", err)
		}
		f, err := File(t.Context(), name, object, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := string(f.Kind) + " " + strings.Trim(fmt.Sprint(f.Facts), "[]"); !strings.Contains(got, want) {
			t.Errorf("%s: got %s (%v), want %s", name, got, f.Err, want)
		}
	}
}
