package simulator

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// writeAndRead writes a scene, and returns the names of its recordings and their samples.
func writeAndRead(t *testing.T, s Scene) (names []string, data []byte) {
	t.Helper()
	dir := t.TempDir()
	if err := s.Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "audio", "*"))
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		names = append(names, filepath.Base(path))
		data = append(data, file[wavHeaderBytes:]...)
	}
	return names, data
}

func TestSamplesDependOnTheSeedAlone(t *testing.T) {
	s := Small()
	s.Start = s.Ships[0].CPA.In(time.FixedZone("", 3600))
	s.Length = time.Minute
	s.Bits = 24
	s.Hydrophones = Demo().Hydrophones
	_, whole := writeAndRead(t, s)
	const want = 60 * 1000 * 3 * 3 // seconds × rate × channels × bytes
	if len(whole) != want {
		t.Errorf("got %d bytes, want %d", len(whole), want)
	}

	cores := runtime.GOMAXPROCS(1)
	defer runtime.GOMAXPROCS(cores)
	s.FileLength = 23 * time.Second
	names, cut := writeAndRead(t, s)
	wantNames := []string{"ARRAY_20250304T100500Z.wav", "ARRAY_20250304T100523Z.wav", "ARRAY_20250304T100546Z.wav"}
	if !slices.Equal(names, wantNames) {
		t.Errorf("got the files %v", names)
	}
	if !bytes.Equal(whole, cut) {
		t.Error("shorter files on one core hold other samples")
	}
	s.Seed++
	if _, other := writeAndRead(t, s); bytes.Equal(whole, other) {
		t.Error("another seed gives the same samples")
	}
}

func TestWriteRefuses(t *testing.T) {
	tests := map[string]func(*Scene){
		"would clip at 2025-03-04T10:00:00Z": func(s *Scene) { s.FullScaleDB = 80 },
		"whole seconds":                      func(s *Scene) { s.FileLength = 1500 * time.Millisecond },
		"not 8":                              func(s *Scene) { s.Bits = 8 },
		"4 GiB":                              func(s *Scene) { s.RateHz = 4e6 },
		"not in the water":                   func(s *Scene) { s.Water.DepthM = 50 },
		"seabed":                             func(s *Scene) { s.Water.Seabed = Seabed{Name: "fine-sand"} },
		"cannot make NaN kn":                 func(s *Scene) { s.Ships[0].SpeedKn = math.NaN() },
		"leg":                                func(s *Scene) { s.Ships[0].Leg = 0 },
	}
	for want, invalidate := range tests {
		s := Small()
		invalidate(&s)
		if err := s.Write(t.Context(), t.TempDir()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := new(Small()).Write(ctx, t.TempDir()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v once cancelled", err)
	}
}

// On WGS 84 at 60°, a degree of latitude is 111,412 m and one of longitude 55,800 m.
func TestAISLog(t *testing.T) {
	const toleranceM = 0.15 // the log has six decimals
	s := Small()
	s.Origin = transit.Position{Latitude: 60, Longitude: -5}
	ship := &s.Ships[0]
	ship.Name = `A, "B"`
	ship.Type = 71
	ship.Leg = 25 * time.Second
	ship.CourseDeg = -270
	ship.SpeedKn = 5 / transit.Knot
	ship.AntennaPortM = 10
	rows, err := csv.NewReader(bytes.NewReader(s.aisLog())).ReadAll()
	if err != nil || len(rows) != 1+5 {
		t.Fatalf("got %d rows and %v", len(rows), err)
	}
	const want = `04/03/2025 10:05:10|Class A|219990001|||Under way using engine|0.0|9.7|90.0|90|Unknown|Unknown|` +
		`A, "B"|Cargo|Category X|30|180|GPS|9|||AIS|160|20|10|20`
	row := rows[4]
	latitude, _ := strconv.ParseFloat(row[3], 64)
	longitude, _ := strconv.ParseFloat(row[4], 64)
	clear(row[3:5]) // the position is checked below
	if got := strings.Join(row, "|"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	// Eastbound, 10 s after CPA, the source is 50 m east and 200 m north of the
	// origin. The antenna is 25 m aft of it and 5 m to port.
	east := (longitude + 5) * 55800
	north := (latitude - 60) * 111412
	if math.Hypot(east-25, north-205) > toleranceM {
		t.Errorf("the antenna is %.2f m east and %.2f m north", east, north)
	}
}

func TestPositionAgreesWithTransitsPlane(t *testing.T) {
	const toleranceM = 0.04
	point := r2.Vec{X: 8000, Y: -6000}
	for _, origin := range []transit.Position{{Latitude: 45, Longitude: 11}, {Latitude: -70, Longitude: 179.99}} {
		s := Scene{Origin: origin}
		p := s.position(point)
		got := transit.NewPlane(origin).Project(p)
		if !p.Valid() || r2.Norm(r2.Sub(got, point)) > toleranceM {
			t.Errorf("%v is at %v from %v", p, got, origin)
		}
	}
}

func TestStationFile(t *testing.T) {
	s := Small()
	s.Origin = transit.Position{Latitude: 60, Longitude: -5}
	s.Hydrophones[0].NorthM = 11.1412
	const want = `station: "small"
water:
  depth_m: 190
  sound_speed_mps: 1500
  seabed: medium-sand
ais:
  - files: ais/*.csv
hydrophones:
  - id: "h1"
    latitude: 60.0001000
    longitude: -5.0000000
    depth_m: 150
    files: audio/*.wav
    channel: 1
    full_scale_db: 170
`
	if got := string(s.stationFile()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWAV(t *testing.T) {
	const stereo = "RIFF\x2c\x00\x00\x00WAVE" +
		"fmt \x10\x00\x00\x00" +
		"\x01\x00\x02\x00" + // PCM, two channels
		"\x40\x1f\x00\x00\x00\x7d\x00\x00" + // 8,000 Hz, 32,000 bytes a second
		"\x04\x00\x10\x00" + // 4 bytes a frame, 16 bits
		"data\x08\x00\x00\x00" +
		"\x00\x40\xff\x7f\x00\xc0\x00\x80" // 0.5, 1 clipped, −0.5, −2 clipped
	if got := WAV(8000, 16, [][]float32{{0.5, -0.5}, {1, -2}}); string(got) != stereo {
		t.Errorf("got % x", got)
	}
	// The file ends with the length of the data and the one sample. Data of odd length are padded.
	endings := map[int]string{
		24: "\x03\x00\x00\x00" + "\x00\x00\xe0\x00",
		32: "\x04\x00\x00\x00" + "\x00\x00\x00\xe0",
	}
	for bits, want := range endings {
		if got := WAV(8000, bits, [][]float32{{-0.25}})[40:]; string(got) != want {
			t.Errorf("%d bits: got % x", bits, got)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, s := range []Scene{Small(), Demo()} {
		b.Run(s.Station, func(b *testing.B) {
			for b.Loop() {
				if err := s.Write(b.Context(), b.TempDir()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
