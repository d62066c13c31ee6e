package report

import (
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/internal/command/soundscape"
)

func TestYearsOfSoundStaySmall(t *testing.T) {
	const hours, mostBytes = 3 * 365 * 24, 40_000
	r, start := &soundscape.Result{}, time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	for h := range hours {
		s := soundscape.Spectrum{Hydrophone: "h1", Start: start.Add(time.Duration(h) * time.Hour), RecordedS: 1800}
		for b := range s.MeanDB {
			s.MeanDB[b] = float32(80 + h*b%37)
		}
		r.Hourly = append(r.Hourly, s)
	}
	l, err := listen(t.Context(), "", r)
	// 26,280 hours need 55 to a column to fit in 480.
	if size := len(l.Spectrogram + l.Coverage); err != nil || l.Step != "55 hours" || l.Hours != hours/2 || size == 0 || size > mostBytes {
		t.Errorf("got %g hours in columns of %s, in %d bytes: %v", l.Hours, l.Step, size, err)
	}
}

func TestSlugsAreSafeAndDistinct(t *testing.T) {
	a, b := slug("../Öresund #1"), slug("../Øresund #1")
	if a == b || strings.ContainsAny(a, "./ #Ö") {
		t.Errorf("got %q and %q", a, b)
	}
}
