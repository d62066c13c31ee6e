package loss_test

import (
	"bytes"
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

const band100Hz acoustics.Band = 10

const towYAML = `mmsi: 219990001
layback_m: -25
source_depth_m: 6.3
background: {from: 2025-03-04T10:00:00Z, until: 2025-03-04T10:01:00Z}
reference: {files: beside/audio/*.wav, full_scale_db: 200, distance_m: 1}
`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// simulateTow tows pink noise through 40 m of water over medium sand, runs the station, and loads the tow.
func simulateTow(t *testing.T) *loss.Tow {
	t.Helper()
	ctx := t.Context()
	dir := t.TempDir()

	scene := simulator.Small()
	scene.RateHz = 2000
	scene.Water.DepthM = 40
	scene.Hydrophones[0].DepthM = 35
	source := &scene.Ships[0]
	source.SourceLevel = simulator.Sloped(165, 0)
	source.SpeedKn = 6
	source.AbeamM = 60
	source.Leg = 200 * time.Second
	must(t, scene.Write(ctx, dir))

	// The reference hydrophone moves with the source, so both stand still in its scene.
	source.SpeedKn = 0
	source.AbeamM = 1
	scene.Hydrophones[0].DepthM = source.SourceDepthM()
	scene.FullScaleDB = 200
	must(t, scene.Write(ctx, filepath.Join(dir, "beside")))

	stationFile := filepath.Join(dir, "station.yaml")
	towFile := filepath.Join(dir, "tow.yaml")
	out := filepath.Join(dir, "out")
	must(t, os.WriteFile(towFile, []byte(towYAML), 0o666))
	_, err := pipelines.Run(ctx, stationFile, pipelines.Options{Out: out})
	must(t, err)
	station, err := config.ReadStation(ctx, stationFile, config.SiteOnly)
	must(t, err)
	setup, err := config.ReadTow(ctx, towFile)
	must(t, err)
	tow, err := loss.Load(ctx, &station.Site, out, setup)
	must(t, err)
	return tow
}

// The expected loss is that of [propagation.Images]. The simulator has the same physics, but shares no code with it.
func TestSimulatedTow(t *testing.T) {
	const (
		toleranceDB = 0.7 // root mean square; a point has only a few seconds of noise
		minPoints   = 200
	)
	tow := simulateTow(t)
	measured := tow.Measure()

	var file bytes.Buffer
	must(t, measured.WriteTable(&file))
	table, err := config.ReadLossTable(io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())))
	must(t, err)
	if table.SourceDepthM != 6.3 {
		t.Errorf("the table's source depth is %v m, want 6.3", table.SourceDepthM)
	}

	var sumOfSquares float64
	var points int
	for _, point := range measured.Points {
		want, _ := propagation.Images{}.Loss(tow.Water, point.Path, point.Band)
		tablePath := point.Path // the table has no sweep, and ranges to 0.1 m
		tablePath.SweepM = nil
		tablePath.RangeM = math.Round(point.RangeM*10) / 10
		got, err := table.Loss(tow.Water, tablePath, point.Band)
		must(t, err)
		if point.Band >= band100Hz {
			sumOfSquares += math.Pow(float64(got-want), 2)
			points++
		}
	}
	rmsDB := math.Sqrt(sumOfSquares / float64(points))
	t.Logf("%d points from 100 Hz up are off by %.2f dB RMS", points, rmsDB)
	if points < minPoints || !(rmsDB <= toleranceDB) {
		t.Errorf("want at least %d points, within %v dB RMS", minPoints, toleranceDB)
	}

	fits, err := measured.FitSeabeds(tow.Water)
	must(t, err)
	if fits[0].Seabed != "medium-sand" {
		t.Errorf("the best fits are %v, want medium-sand first", fits[:3])
	}
}

// Three bands sound in turn at 160 dB, and arrive 50 dB weaker after 1 s.
// The source is so deep that its surface reflection is negligible.
func TestSteppedSine(t *testing.T) {
	const (
		sourceDB      = 160
		lossDB        = 50
		referenceDB   = sourceDB - 6.0206 // 20 lg 2, at 2 m from the source
		framesPerStep = 40
		toleranceDB   = 0.001
	)
	receiver := loss.Receiver{
		Background: simulator.Sloped(80, 0),
		RangeM:     func(time.Time) float64 { return 1500 },
	}
	receiver.Background[band100Hz+1] = 100 // the received level is 10.4 dB above it
	receiver.Background[band100Hz+2] = 101 // 9.5 dB, which is too little
	tow := loss.Tow{Water: propagation.Water{SoundSpeedMPS: 1500}, SourceDepthM: 1e5, ReferenceM: 2}

	start := time.Date(2025, 3, 4, 10, 0, 0, 0, time.UTC)
	for i := range 3 * framesPerStep {
		reference := spectrum.Frame{Centre: start.Add(time.Duration(i) * spectrum.FrameStep)}
		received := spectrum.Frame{Centre: reference.Centre.Add(time.Second)}
		for band := range acoustics.Bands {
			reference.LevelsDB[band] = 90
			received.LevelsDB[band] = float32(receiver.Background[band])
		}
		active := band100Hz + acoustics.Band(i/framesPerStep)
		receivedPower := acoustics.Level(sourceDB-lossDB).Power() + receiver.Background[active].Power()
		reference.LevelsDB[active] = referenceDB
		received.LevelsDB[active] = float32(receivedPower.Level())
		tow.Reference = append(tow.Reference, reference)
		receiver.Frames = append(receiver.Frames, received)
	}
	tow.Receivers = []loss.Receiver{receiver}

	measured := tow.Measure()
	if len(measured.Points) != 2 || measured.BelowBackground != 39 {
		t.Fatalf("got %+v, want the two bands that are 10 dB above the background", measured)
	}
	for _, point := range measured.Points {
		if !(math.Abs(float64(point.Loss)-lossDB) <= toleranceDB) {
			t.Errorf("%v: got %.4f dB, want %d", point.Band, point.Loss, lossDB)
		}
	}
}
