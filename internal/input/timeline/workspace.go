package timeline

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/audio"
)

// workspace is what one core needs to analyse a block.
type workspace struct {
	rate     int
	analyzer *spectrum.Analyzer
	// samples holds one frame of each channel, from sample first of the run on.
	samples [][]float32
	first   int64

	// dst and indices are the arguments of a read, kept so as not to allocate them.
	dst     [][]float32
	indices []int

	reader    audio.Reader
	recording *Recording
	file      *blob.File
}

func (w *workspace) analyze(ctx context.Context, b *block, channels []Channel) (err error) {
	defer func() { err = errors.Join(err, w.close(b)) }()
	if rate := b.run[0].Header.RateHz; rate != w.rate {
		w.rate, w.analyzer, w.samples = rate, spectrum.NewAnalyzer(rate), nil
	}
	for len(w.samples) < len(channels) {
		w.samples = append(w.samples, make([]float32, w.rate))
	}
	b.frames, b.damaged = make([][]spectrum.Frame, len(channels)), map[*Recording]time.Time{}
	for c := range b.frames {
		b.frames[c] = make([]spectrum.Frame, 0, len(b.slots))
	}
	for n, s := range b.slots {
		kept := 0
		if step := s.first - w.first; n > 0 && step >= 0 && step < int64(w.rate) {
			for _, x := range w.samples[:len(channels)] {
				kept = copy(x, x[step:])
			}
		}
		w.first = s.first
		if err := w.fill(ctx, b, channels, kept); err != nil {
			return err
		}
		for c := range channels {
			if f, ok := w.frame(s, &channels[c], b.banks[c], w.samples[c]); ok {
				b.frames[c] = append(b.frames[c], f)
			}
		}
	}
	return nil
}

// fill reads the samples of the frame from index from on. Those that cannot be had are NaN.
func (w *workspace) fill(ctx context.Context, b *block, channels []Channel, from int) error {
	var before int64
	for k := 0; from < w.rate; k, before = k+1, before+b.run[k].Samples {
		p := &b.run[k]
		offset := w.first + int64(from) - before
		if offset >= p.Samples {
			continue
		}
		to := int(min(int64(w.rate), int64(from)+p.Samples-offset))
		dst, indices := w.dst[:0], w.indices[:0]
		for c := range channels {
			if x := w.samples[c][from:to]; !p.Gone && channels[c].Index < p.Header.Channels {
				dst, indices = append(dst, x), append(indices, channels[c].Index)
			} else {
				x[0], x[len(x)-1] = nan, nan
			}
		}
		if from, w.dst, w.indices = to, dst, indices; len(dst) == 0 {
			continue
		}
		if err := w.open(ctx, b, p.Recording); err != nil {
			return err
		}
		if err := w.reader.Read(dst, indices, p.First+offset); err != nil {
			return err
		}
		exact := p.Header.FLAC == nil && !p.Header.Encoding.Float // and so never NaN
		if _, known := b.damaged[p.Recording]; !known && !exact && slices.ContainsFunc(dst, func(x []float32) bool { return !extremesOf(x).finite() }) {
			b.damaged[p.Recording] = p.Start.Add(p.duration(offset))
		}
	}
	return nil
}

var nan = float32(math.NaN())

func (w *workspace) open(ctx context.Context, b *block, r *Recording) (err error) {
	if w.recording == r {
		return nil
	}
	if err := w.close(b); err != nil {
		return err
	}
	if w.file, err = blob.Open(ctx, r.Object); err == nil {
		w.recording = r
		w.reader.Reset(w.file.SectionReader, &r.Header)
	}
	return err
}

func (w *workspace) close(b *block) error {
	if w.recording == nil {
		return nil
	}
	w.recording = nil
	b.bytesRead += w.file.BytesRead()
	return w.file.Close()
}

// frame returns the frame that some samples make, if they make one.
func (w *workspace) frame(s slot, c *Channel, bank *spectrum.FilterBank, samples []float32) (spectrum.Frame, bool) {
	f, e := spectrum.Frame{Centre: s.centre}, s.piece.Header.Encoding
	span, gain := extremesOf(samples), c.gain(e)
	if !c.Deployed.Contains(s.centre) || !span.finite() || !gain.Known() {
		return f, false
	}
	f.Clipped = span.clipped(samples, e)
	if span.low == span.high { // a dead channel has no level, whatever its offset
		for b := range f.LevelsDB {
			f.LevelsDB[b] = nan
		}
		return f, true
	}
	bank.Levels(&f.LevelsDB, w.analyzer.Density(samples))
	for b := range f.LevelsDB {
		f.LevelsDB[b] += float32(gain)
	}
	return f, true
}

// extremes are the lowest and the highest of some samples, or NaN if one is.
type extremes struct{ low, high float32 }

func extremesOf(samples []float32) (e extremes) {
	e.low, e.high = audio.Extremes(samples)
	return e
}

func (e extremes) finite() bool { return e.high-e.low <= math.MaxFloat32 }

// clipped reports whether a sample reached full scale. The margin finds 16-bit
// clipping in a wider file too. Floats can go beyond full scale unharmed, so
// there it takes two equal samples at a peak near 1.
func (e extremes) clipped(samples []float32, encoding audio.Encoding) bool {
	const margin = 1e-4
	if !encoding.Float {
		return e.low <= -1+margin || e.high >= 1-max(margin, float32(math.Ldexp(1, 1-encoding.Bits)))
	}
	for _, peak := range []float32{e.low, e.high} {
		if math.Abs(math.Abs(float64(peak))-1) <= margin && slices.Contains(samples[slices.Index(samples, peak)+1:], peak) {
			return true
		}
	}
	return false
}
