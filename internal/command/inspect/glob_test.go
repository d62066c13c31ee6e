package inspect

import (
	"testing"

	"github.com/passby/passby/internal/blob"
)

func TestRecordingGlob(t *testing.T) {
	cases := map[string]string{
		"67416073.210610033655.wav":                        "67416073.*.wav",
		"2025/08/ICLISTENHF6324_20250815T000000.029Z.flac": "*/*/ICLISTENHF6324_*.flac",
		"a [1]/AMAR173.4.20190916T061248Z.wav":             "a [[]1]/AMAR173.4.*.wav",
		"channelA_2021-10-11_13-11-09.wav":                 "channelA_*.wav",
		"MARS-20210601T000000Z-2kHz.wav":                   "MARS-*-*kHz.wav",
		"20210501_233200.WAV":                              "[0-9]*.WAV",
		"site2/whale.aif":                                  "site2/*.aif",
	}
	for name, want := range cases {
		got := recordingGlob(name, false)
		if got != want || !blob.Pattern(got).Matches(name) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
