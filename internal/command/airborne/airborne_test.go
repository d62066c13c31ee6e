package airborne

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/airborne"
	"github.com/passby/passby/internal/blob"
)

// A sine of amplitude 0.1 is 23.01 dB below a full scale of 120 dB, and
// IEC 61672-1 weights the centre of the 250 Hz band by −8.6 dB.
const humDB, toleranceDB = 120 - 23.01 - 8.6, 0.05

func hum(seconds float64) float64 { return 0.1 * math.Sin(2*math.Pi*251.19*seconds) }

func silence(float64) float64 { return 0 }

// record writes a 16-bit WAV file.
func record(t *testing.T, rateHz int, seconds float64, channels ...func(seconds float64) float64) Recording {
	t.Helper()
	le := binary.LittleEndian
	var data []byte
	for i := range int(seconds * float64(rateHz)) {
		for _, sound := range channels {
			data = le.AppendUint16(data, uint16(int16(max(-32768, min(32767, math.Round(32768*sound(float64(i)/float64(rateHz))))))))
		}
	}
	wav := append(le.AppendUint32([]byte("RIFF"), uint32(36+len(data))), "WAVEfmt "...)
	for _, word := range []int{16, 1 | len(channels)<<16, rateHz, 2 * len(channels) * rateHz, 2*len(channels) | 16<<16} {
		wav = le.AppendUint32(wav, uint32(word))
	}
	wav = append(le.AppendUint32(append(wav, "data"...), uint32(len(data))), data...)
	path := filepath.Join(t.TempDir(), "stern.wav")
	if err := os.WriteFile(path, wav, 0o666); err != nil {
		t.Fatal(err)
	}
	object, err := blob.Stat(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return Recording{Found: blob.Found{Name: "stern.wav", Object: object}, FullScale: 120}
}

func TestRecordingToReport(t *testing.T) {
	r := record(t, 8000, 12, silence, func(s float64) float64 {
		if s < 2 {
			return 1
		}
		return hum(s)
	})
	r.Channel, r.Skip = 2, 2*time.Second
	p, err := r.Measure(t.Context())
	if err != nil || !(math.Abs(float64(p.Level)-humDB) <= toleranceDB) {
		t.Fatalf("got %.2f dB and %v, want %.2f dB", p.Level, err, humDB)
	}
	test, err := Assess(airborne.Craft{SpeedKn: 30, HullLengthM: 12}, [...]Position{p, p, p, p, p, p, p})
	if err != nil {
		t.Fatal(err)
	}
	var html strings.Builder
	if err := test.WriteReport(&html, Details{}); err != nil {
		t.Fatal(err)
	}
	// 88.4 − 16 dB and 69.75 dB sum to 74.3 dB.
	for _, want := range []string{"= 74.3 dB", "Spectrum at position 7", "Position 7 has the same recording as position 1"} {
		if !strings.Contains(html.String(), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestRefusals(t *testing.T) {
	late, second := record(t, 8000, 10, hum), record(t, 8000, 10, hum)
	late.Skip, second.Channel = time.Minute, 2
	for want, r := range map[string]Recording{
		"it is too short: it gives 9.99 s": record(t, 8000, 9.999, hum),
		"it is too short: it gives 0 s":    late,
		"its sample rate of 1200 Hz":       record(t, 1200, 10, hum),
		"it is clipped":                    record(t, 8000, 10, func(s float64) float64 { return 0.95 + hum(s) }),
		"it is silent":                     record(t, 8000, 10, func(s float64) float64 { return hum(min(s, 9.8)) }),
		"it has 2 channels":                record(t, 8000, 10, hum, hum),
		"it has no channel 2":              second,
	} {
		if _, err := r.Measure(t.Context()); !strings.HasPrefix(fmt.Sprint(err), "stern.wav: "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
