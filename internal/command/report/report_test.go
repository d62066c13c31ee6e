package report

import (
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/internal/command/soundscape"
)

func TestYearsOfSoundStaySmall(t *testing.T) {
	const (
		hours    = 3 * 365 * 24
		maxBytes = 40_000
	)
	start := time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	result := &soundscape.Result{}
	for hour := range hours {
		spectrum := soundscape.Spectrum{
			Hydrophone: "h1",
			Start:      start.Add(time.Duration(hour) * time.Hour),
			RecordedS:  1800,
		}
		for band := range spectrum.MeanDB {
			spectrum.MeanDB[band] = float32(80 + hour*band%37)
		}
		result.Hourly = append(result.Hourly, spectrum)
	}
	section, err := newRecordingSection(t.Context(), "", result)
	if err != nil {
		t.Fatal(err)
	}
	// To fit 26,280 hours into 480 columns, each column needs 55 hours.
	if section.Step != "55 hours" || section.Hours != hours/2 {
		t.Errorf("got %g hours in columns of %s", section.Hours, section.Step)
	}
	size := len(section.Spectrogram) + len(section.Coverage)
	if size == 0 || size > maxBytes {
		t.Errorf("the figures take %d bytes, want 1 to %d", size, maxBytes)
	}
}

func TestSlugsAreSafeAndDistinct(t *testing.T) {
	a := slug("../Öresund #1")
	b := slug("../Øresund #1")
	if a == b || strings.ContainsAny(a, "./ #Ö") {
		t.Errorf("got %q and %q", a, b)
	}
}
