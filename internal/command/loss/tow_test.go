package loss_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/command/loss"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
)

func must(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

// The simulator tows pink noise through 40 m of water. Its reference hydrophone moves with the source, so in
// its scene both stand still. The simulator's physics is that of images, which shares no code with it.
func TestSimulatedTow(t *testing.T) {
	const tolDB = 0.7 // root mean square; a point has a few seconds of noise
	dir, scene := t.TempDir(), simulator.Small()
	scene.Water.DepthM, scene.Hydrophones[0].DepthM, scene.RateHz = 40, 35, 2000
	source := &scene.Ships[0]
	source.SourceLevel, source.SpeedKn, source.AbeamM, source.Leg = simulator.Sloped(165, 0), 6, 60, 200*time.Second
	must(t, scene.Write(t.Context(), dir))
	source.SpeedKn, source.AbeamM, scene.Hydrophones[0].DepthM, scene.FullScaleDB = 0, 1, source.SourceDepthM(), 200
	must(t, scene.Write(t.Context(), filepath.Join(dir, "beside")))
	must(t, os.WriteFile(filepath.Join(dir, "tow.yaml"), []byte(`mmsi: 219990001
layback_m: -25
source_depth_m: 6.3
background: {from: 2025-03-04T10:00:00Z, until: 2025-03-04T10:01:00Z}
reference: {files: beside/audio/*.wav, full_scale_db: 200, distance_m: 1}
`), 0o666))
	_, errRun := pipelines.Run(t.Context(), filepath.Join(dir, "station.yaml"), pipelines.Options{Out: filepath.Join(dir, "out")})
	station, errStation := config.ReadStation(t.Context(), filepath.Join(dir, "station.yaml"), config.SiteOnly)
	setup, errTow := config.ReadTow(t.Context(), filepath.Join(dir, "tow.yaml"))
	must(t, errors.Join(errRun, errStation, errTow))
	tow, err := loss.Load(t.Context(), &station.Site, filepath.Join(dir, "out"), setup)
	must(t, err)

	measured, file := tow.Measure(), &bytes.Buffer{}
	must(t, measured.WriteTable(file))
	table, err := config.ReadLossTable(io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())))
	must(t, err)
	var squares, n float64
	for _, p := range measured.Points {
		want, _ := propagation.Images{}.Loss(tow.Water, p.Path, p.Band)
		p.SweepM, p.RangeM = nil, math.Round(p.RangeM*10)/10
		got, err := table.Loss(tow.Water, p.Path, p.Band)
		if must(t, err); p.Band >= 10 {
			squares, n = squares+math.Pow(float64(got-want), 2), n+1
		}
	}
	fits, err := measured.Fits(tow.Water)
	must(t, err)
	t.Logf("%v points from 100 Hz up are off by %.2f dB RMS; %v", n, math.Sqrt(squares/n), fits[:3])
	if n < 200 || !(math.Sqrt(squares/n) <= tolDB) || fits[0].Seabed != "medium-sand" || table.SourceDepthM != 6.3 {
		t.Error("the tow did not give back the loss and the seabed that made it")
	}
}

// Three bands sound in turn at 160 dB, and arrive 50 dB weaker after 1 s. The source is so deep that its echo is nothing.
func TestSteppedSine(t *testing.T) {
	start := time.Date(2025, 3, 4, 10, 0, 0, 0, time.UTC)
	r := loss.Receiver{Background: simulator.Sloped(80, 0), RangeM: func(time.Time) float64 { return 1500 }}
	r.Background[11], r.Background[12] = 100, 101
	tow := loss.Tow{Water: propagation.Water{SoundSpeedMPS: 1500}, SourceDepthM: 1e5, ReferenceM: 2}
	for i := range 120 {
		sent := spectrum.Frame{Centre: start.Add(time.Duration(i) * spectrum.FrameStep)}
		heard := spectrum.Frame{Centre: sent.Centre.Add(time.Second)}
		for b := range acoustics.Bands {
			sent.LevelsDB[b], heard.LevelsDB[b] = 90, float32(r.Background[b])
		}
		step := 10 + i/40
		sent.LevelsDB[step], heard.LevelsDB[step] = 160-6.0206, float32((acoustics.Level(110).Power() + r.Background[step].Power()).Level())
		tow.Reference, r.Frames = append(tow.Reference, sent), append(r.Frames, heard)
	}
	tow.Receivers = []loss.Receiver{r}
	m := tow.Measure()
	if len(m.Points) != 2 || m.Drowned != 39 {
		t.Fatalf("got %+v, want the two bands that are 10 dB clear", m)
	}
	for _, p := range m.Points {
		if !(math.Abs(float64(p.Loss)-50) <= 0.001) {
			t.Errorf("%v: got %.4f dB, want 50", p.Band, p.Loss)
		}
	}
}
