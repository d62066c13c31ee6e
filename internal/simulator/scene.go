// Package simulator makes the recordings and the AIS log of an imaginary
// station, whose ships have known source levels.
//
// A ship is a moving point source of noise in water of constant depth and sound
// speed. A hydrophone hears the coherent sum of the source and its images in
// surface and seabed, each at its retarded time and spread as 1/r, and ambient
// noise of its own. The water absorbs nothing. The seabed reflects as it would a
// plane wave, which is inexact where the water is only a few wavelengths deep.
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
	// Origin is the place from which hydrophones and ships are laid out.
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
	Seed    uint64
}

// Water is a uniform layer over a flat seabed.
type Water struct {
	DepthM, SoundSpeedMPS float64
	Seabed                Seabed
}

// Hydrophone is a receiver, placed from the scene's origin.
type Hydrophone struct {
	ID                    string
	EastM, NorthM, DepthM float64
}

// check says why s cannot be simulated, or returns nil.
func (s *Scene) check() error {
	const maxWAVBytes = 1<<32 - 1 - wavHeaderBytes
	w := s.Water
	switch {
	case !s.Origin.Valid():
		return errors.New("the origin is not on the globe")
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
	case !(w.DepthM > 0 && w.SoundSpeedMPS > 0):
		return errors.New("the water needs a depth and a sound speed")
	case !(w.Seabed.SpeedRatio > 0 && w.Seabed.DensityRatio > 0 && w.Seabed.AttenuationDBPerWavelength >= 0):
		return errors.New("the seabed needs a speed ratio, a density ratio and an attenuation that is not negative")
	}
	for _, h := range s.Hydrophones {
		if !(h.DepthM > 0 && h.DepthM <= w.DepthM) {
			return fmt.Errorf("hydrophone %s, at a depth of %g m, is not in the water", h.ID, h.DepthM)
		}
	}
	for i := range s.Ships {
		switch ship := &s.Ships[i]; {
		case !(ship.DraughtM > 0 && ship.DraughtM < w.DepthM):
			return fmt.Errorf("ship %d cannot float with a draught of %g m", ship.MMSI, ship.DraughtM)
		case !(ship.SpeedKn >= 0 && ship.SpeedKn*transit.Knot < w.SoundSpeedMPS):
			return fmt.Errorf("ship %d cannot make %g kn", ship.MMSI, ship.SpeedKn)
		case ship.Leg <= 0:
			return fmt.Errorf("the leg of ship %d must be positive", ship.MMSI)
		}
	}
	return nil
}

func (s *Scene) bytesPerSecond() int { return s.RateHz * len(s.Hydrophones) * s.Bits / 8 }
