package simulator

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/internal/blob"
)

// Write simulates the scene, and writes under dir
//
//	audio/ARRAY_20250304T100000Z.wav …   with a channel for each hydrophone
//	ais/traffic.csv                      every leg in full, also outside the recording
//	station.yaml                         last, so that it marks a finished scene
//
// The samples depend on neither FileLength nor the number of cores. One file is
// in memory at a time. It is an error if a sample would clip.
func (s *Scene) Write(ctx context.Context, dir string) error {
	if err := s.write(ctx, dir); err != nil {
		return fmt.Errorf("simulating %s: %w", s.Station, err)
	}
	return nil
}

func (s *Scene) write(ctx context.Context, dir string) error {
	if err := s.validate(); err != nil {
		return err
	}
	if err := s.writeAudio(ctx, blob.Join(dir, "audio")); err != nil {
		return err
	}
	if err := blob.WriteFile(ctx, blob.Join(dir, "ais", "traffic.csv"), s.aisLog()); err != nil {
		return err
	}
	return blob.WriteFile(ctx, blob.Join(dir, "station.yaml"), s.stationFile())
}

func (s *Scene) writeAudio(ctx context.Context, dir string) error {
	r, err := newRenderer(ctx, s)
	if err != nil {
		return err
	}
	seconds := int(s.Length / time.Second)
	secondsPerFile := int(s.FileLength / time.Second)
	for first := 0; first < seconds; first += secondsPerFile {
		file, err := r.renderWAV(ctx, first, min(secondsPerFile, seconds-first))
		if err != nil {
			return err
		}
		name := "ARRAY_" + s.timeAt(first).Format("20060102T150405Z") + ".wav"
		if err := blob.WriteFile(ctx, blob.Join(dir, name), file); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scene) stationFile() []byte {
	text := fmt.Appendf(nil, `station: %q
water:
  depth_m: %g
  sound_speed_mps: %g
  seabed: %s
ais:
  - files: ais/*.csv
hydrophones:
`, s.Station, s.Water.DepthM, s.Water.SoundSpeedMPS, s.Water.Seabed.Name)
	for i, h := range s.Hydrophones {
		p := s.position(r2.Vec{X: h.EastM, Y: h.NorthM})
		text = fmt.Appendf(text, `  - id: %q
    latitude: %.7f
    longitude: %.7f
    depth_m: %g
    files: audio/*.wav
    channel: %d
    full_scale_db: %g
`, h.ID, p.Latitude, p.Longitude, h.DepthM, i+1, s.FullScaleDB)
	}
	return text
}
