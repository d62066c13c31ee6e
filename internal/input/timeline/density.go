package timeline

import (
	"context"
	"errors"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Density sums the narrow-band spectra of frames.
type Density struct {
	// sum and frames have an entry for each bin.
	sum, frames []acoustics.Power
}

// NewDensity returns an empty sum of the 1 Hz bins from 0 Hz to highestHz.
func NewDensity(highestHz int) *Density {
	return &Density{make([]acoustics.Power, highestHz+1), make([]acoustics.Power, highestHz+1)}
}

// Add adds a channel's frames whose centres lie in an interval.
func (d *Density) Add(ctx context.Context, pieces []Piece, c Channel, during transit.Interval) error {
	sound := Stream{Pieces: pieces, Channels: []Channel{c}}
	for _, b := range sound.blocks([]transit.Interval{during.Intersect(c.Deployed)}) {
		if err := d.addBlock(ctx, b, sound.Channels); err != nil {
			return err
		}
	}
	return nil
}

func (d *Density) addBlock(ctx context.Context, b *block, one []Channel) (err error) {
	rate := b.run[0].Header.RateHz
	w := workspace{rate: rate, analyzer: spectrum.NewAnalyzer(rate), samples: [][]float32{make([]float32, rate)}}
	defer func() { err = errors.Join(err, w.close(b)) }()
	b.damaged = map[*Recording]time.Time{}
	for _, s := range b.slots {
		w.first = s.first
		if err := w.fill(ctx, b, one, 0); err != nil {
			return err
		}
		if span := extremesOf(w.samples[0]); !span.finite() || span.low == span.high {
			continue
		}
		gain, bins := one[0].gain(s.piece.Header.Encoding), w.analyzer.Density(w.samples[0])
		for hz := range min(len(bins), len(d.sum)) {
			if l := one[0].Calibration.Bin(float64(hz), acoustics.Power(bins[hz])) + gain; l.Known() {
				d.sum[hz], d.frames[hz] = d.sum[hz]+l.Power(), d.frames[hz]+1
			}
		}
	}
	return nil
}

// At returns the power mean of a bin in dB re 1 µPa²/Hz. It is unknown if no frame had the bin.
func (d *Density) At(hz int) acoustics.Level { return (d.sum[hz] / d.frames[hz]).Level() }
