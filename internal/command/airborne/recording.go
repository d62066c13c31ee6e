package airborne

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/airborne"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/audio"
)

// Recording says where the sound of one position is.
type Recording struct {
	blob.Found
	FullScale acoustics.Level // of a sample of 1, in dB re 20 µPa
	Channel   int             // counted from 1; 0 for the only one
	Skip      time.Duration   // not negative
}

// Measure reads and analyses r. It refuses, by name, a recording that would give a wrong level.
func (r Recording) Measure(ctx context.Context) (Position, error) {
	p := Position{Path: r.Name, FullScale: r.FullScale}
	err := blob.Read(ctx, r.Object, func(file *io.SectionReader) error {
		h, err := audio.ReadHeader(file)
		if err != nil {
			return err
		}
		samples, err := r.read(file, &h)
		if err != nil {
			return err
		}
		if p.Measurement, err = airborne.Measure(samples, h.RateHz, r.FullScale); err != nil {
			return err
		}
		return checkSamples(samples, &h)
	})
	if err != nil {
		return Position{}, fmt.Errorf("%s: %w", r.Name, err)
	}
	return p, nil
}

// read returns as much of the measuring time as the file has.
func (r Recording) read(file *io.SectionReader, h *audio.Header) ([]float32, error) {
	switch {
	case r.Channel == 0 && h.Channels > 1:
		return nil, fmt.Errorf("it has %d channels; choose one with --channel", h.Channels)
	case r.Channel > h.Channels:
		return nil, fmt.Errorf("it has no channel %d", r.Channel)
	}
	first := int64(r.Skip.Seconds() * float64(h.RateHz))
	if first >= h.Samples {
		return nil, nil
	}
	samples := make([]float32, min(h.Samples-first, int64(airborne.Seconds*h.RateHz)))
	var reader audio.Reader
	reader.Reset(file, h)
	return samples, reader.Read([][]float32{samples}, []int{max(0, r.Channel-1)}, first)
}

// checkSamples refuses damage, a dropout of a tenth of a second, and clipping.
func checkSamples(samples []float32, h *audio.Header) error {
	var peak float64
	var unchanged int
	for i, x := range samples {
		if unchanged++; i == 0 || x != samples[i-1] {
			unchanged = 0
		}
		if unchanged >= h.RateHz/10 {
			return errors.New("it is silent or drops out; choose other seconds with --skip, or record again")
		}
		peak = max(peak, math.Abs(float64(x)))
	}
	switch {
	case !(peak <= math.MaxFloat32):
		return errors.New("it has damaged samples; choose other seconds with --skip, or record again")
	case h.Encoding.Float && peak > 1: // it has room above full scale
	case peak >= min(0.999, 1-math.Ldexp(1, 1-h.Encoding.Bits)):
		return errors.New("it is clipped; record again with less gain")
	}
	return nil
}
