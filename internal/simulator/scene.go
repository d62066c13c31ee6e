// Package simulator makes the recordings and the AIS log of an imaginary
// station, whose ships have known source levels.
//
// A ship is a moving point source of noise in water of constant depth and sound
// speed. A hydrophone receives the coherent sum of the source and its images in the
// surface and the seabed, each at its retarded time and spread as 1/r, plus
// independent ambient noise. The water has no absorption. The seabed reflects as it
// would a plane wave, which is inexact where the water is only a few wavelengths deep.
//
// The package shares no propagation, spectral or geodetic code with the rest of
// passby, so that it can serve as a check on them.
package simulator

import (
	"errors"
	"fmt"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Scene is a station and the ships that pass it.
type Scene struct {
	Station string
	// Origin is the position relative to which hydrophones and ships are placed.
	Origin transit.Position
	// The recording lasts Length from Start, in files of FileLength.
	// All three are whole seconds.
	Start              time.Time
	Length, FileLength time.Duration
	RateHz             int
	// Bits is 16, 24 or 32.
	Bits int
	// FullScaleDB is the level of a sample at digital full scale, re 1 µPa.
	FullScaleDB float64
	Water       Water
	// Hydrophones are the channels of the recording, in order.
	Hydrophones []Hydrophone
	// Ambient holds band levels re 1 µPa. An unknown level is silence.
	Ambient acoustics.Spectrum
	Ships   []Ship
	// Disturbances are applied in order, to the sum of the ambient noise and the ships.
	Disturbances []Disturbance
	Seed         uint64
}

// Water is a uniform layer over a flat seabed.
type Water struct {
	DepthM, SoundSpeedMPS float64
	Seabed                Seabed
}

// Hydrophone is a receiver, placed relative to the scene's origin.
type Hydrophone struct {
	ID                    string
	EastM, NorthM, DepthM float64
}

// validate returns an error if the scene cannot be simulated.
func (s *Scene) validate() error {
	if !s.Origin.Valid() {
		return errors.New("the origin is not on the globe")
	}
	if err := s.validateRecording(); err != nil {
		return err
	}
	if err := s.Water.validate(); err != nil {
		return err
	}
	for _, h := range s.Hydrophones {
		if !(h.DepthM > 0 && h.DepthM <= s.Water.DepthM) {
			return fmt.Errorf("hydrophone %s, at a depth of %g m, is not in the water", h.ID, h.DepthM)
		}
	}
	for i := range s.Ships {
		if err := s.Ships[i].validate(&s.Water); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scene) validateRecording() error {
	const maxWAVBytes = 1<<32 - 1 - wavHeaderBytes
	switch {
	case s.Length <= 0, s.FileLength <= 0:
		return errors.New("the length and the file length must be positive")
	case s.Start.Nanosecond() != 0, s.Length%time.Second != 0, s.FileLength%time.Second != 0:
		return errors.New("the start, the length and the file length must be whole seconds")
	case s.RateHz < stepsPerSecond:
		return fmt.Errorf("the sampling rate must be at least %d Hz", stepsPerSecond)
	case s.Bits != 16 && s.Bits != 24 && s.Bits != 32:
		return fmt.Errorf("samples have 16, 24 or 32 bits, not %d", s.Bits)
	case !acoustics.Level(s.FullScaleDB).Known():
		return errors.New("the full scale must be finite")
	case len(s.Hydrophones) == 0:
		return errors.New("there is no hydrophone")
	case min(s.Length, s.FileLength).Seconds()*float64(s.bytesPerSecond()) > maxWAVBytes:
		return errors.New("a WAV file cannot hold 4 GiB; shorten the file length")
	}
	return nil
}

func (w *Water) validate() error {
	if !(w.DepthM > 0 && w.SoundSpeedMPS > 0) {
		return errors.New("the water needs a depth and a sound speed")
	}
	if !(w.Seabed.SpeedRatio > 0 && w.Seabed.DensityRatio > 0 && w.Seabed.AttenuationDBPerWavelength >= 0) {
		return errors.New("the seabed needs a speed ratio, a density ratio and an attenuation that is not negative")
	}
	return nil
}

// timeAt returns the time, in UTC, of a second counted from the start.
func (s *Scene) timeAt(second int) time.Time {
	return s.Start.Add(time.Duration(second) * time.Second).UTC()
}

func (s *Scene) bytesPerSecond() int { return s.RateHz * len(s.Hydrophones) * s.Bits / 8 }
