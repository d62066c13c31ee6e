package flac

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	reference "github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"
)

// signal returns tones in noise, alike between channels, with a silent
// stretch and one of noise at full scale.
func signal(seed uint64, channels, samples, bits int) [][]int64 {
	random := rand.New(rand.NewPCG(seed, 0))
	full := math.Ldexp(1, bits-1)
	x := make([][]int64, channels)
	for c := range x {
		x[c] = make([]int64, samples)
		for i := range x[c] {
			var v float64
			switch 8 * i / samples {
			case 3:
			case 6:
				v = 2*random.Float64() - 1
			default:
				for k := 1.0; k <= 12; k++ {
					v += math.Sin(0.02*k*k*float64(i)+0.01*float64(c)) / 13
				}
				v += 0.001 * random.Float64()
			}
			x[c][i] = int64(math.Floor(v * full))
		}
	}
	return x
}

// encoding tells mewkiz/flac how to write a stream.
type encoding struct {
	bits, rateHz int
	// blocks are the frames' sizes in turn. A single one makes the size fixed.
	blocks   []int
	stereo   frame.Channels
	subframe frame.SubHeader
	// info changes the STREAMINFO block.
	info     func(*meta.StreamInfo)
	metadata []*meta.Block
}

var plain = encoding{bits: 16, rateHz: 48000, blocks: []int{256}, subframe: frame.SubHeader{Pred: frame.PredVerbatim}}

// encode returns a file, and the bytes at which its frames begin and its last ends.
func (e encoding) encode(t testing.TB, x [][]int64) (file []byte, bounds []int) {
	t.Helper()
	info := &meta.StreamInfo{
		BlockSizeMin: uint16(slices.Min(e.blocks)), BlockSizeMax: uint16(slices.Max(e.blocks)),
		SampleRate: uint32(e.rateHz), NChannels: uint8(len(x)), BitsPerSample: uint8(e.bits), NSamples: uint64(len(x[0])),
	}
	if e.info != nil {
		e.info(info)
	}
	var out bytes.Buffer
	encoder, err := reference.NewEncoder(&out, info, e.metadata...)
	if err != nil {
		t.Fatal(err)
	}
	encoder.EnablePredictionAnalysis(false)
	for at := 0; at < len(x[0]); {
		n := min(e.blocks[len(bounds)%len(e.blocks)], len(x[0])-at)
		f := &frame.Frame{Header: frame.Header{
			HasFixedBlockSize: len(e.blocks) == 1, BlockSize: uint16(n), SampleRate: uint32(e.rateHz),
			Channels: max(e.stereo, frame.Channels(len(x)-1)), BitsPerSample: uint8(e.bits),
		}}
		for _, channel := range x {
			s := &frame.Subframe{SubHeader: e.subframe, NSamples: n}
			for _, v := range channel[at : at+n] {
				s.Samples = append(s.Samples, int32(v))
			}
			f.Subframes = append(f.Subframes, s)
		}
		bounds = append(bounds, out.Len())
		if err := encoder.WriteFrame(f); err != nil {
			t.Fatal(err)
		}
		at += n
	}
	return out.Bytes(), append(bounds, out.Len())
}

func open(t testing.TB, r io.ReaderAt, size int) *Decoder {
	t.Helper()
	s, _, err := ReadStream(r, 0)
	if err != nil {
		t.Fatal(err)
	}
	return NewDecoder(r, int64(size), s)
}

func openBytes(t testing.TB, file []byte) *Decoder {
	t.Helper()
	return open(t, bytes.NewReader(file), len(file))
}

func checkSpan(t *testing.T, d *Decoder, wantFirst, wantEnd int) {
	t.Helper()
	if first, end, err := d.Span(); err != nil || first != int64(wantFirst) || end != int64(wantEnd) {
		t.Fatalf("Span() = %d, %d, %v; want %d, %d", first, end, err, wantFirst, wantEnd)
	}
}

// checkBlock compares the block at a sample with x, and returns it.
func checkBlock(t *testing.T, d *Decoder, x [][]int64, sample int64) *Block {
	t.Helper()
	b, err := d.Block(sample)
	if err != nil {
		t.Fatalf("sample %d: %v", sample, err)
	}
	if b.First > sample || b.End() <= sample {
		t.Fatalf("the block for sample %d holds %d to %d", sample, b.First, b.End())
	}
	for c := range x {
		if !slices.Equal(b.Channels[c], x[c][b.First:b.End()]) {
			t.Fatalf("channel %d differs in samples %d to %d", c, b.First, b.End())
		}
	}
	return b
}

// checkSamples compares x[first:end] bit for bit, in order and then at random.
func checkSamples(t *testing.T, d *Decoder, x [][]int64, first, end int) {
	t.Helper()
	for at := int64(first); at < int64(end); {
		at = checkBlock(t, d, x, at).End()
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		checkBlock(t, d, x, int64(first+random.IntN(end-first)))
	}
}

func checkFile(t *testing.T, file []byte, x [][]int64) {
	t.Helper()
	d := openBytes(t, file)
	checkSpan(t, d, 0, len(x[0]))
	checkSamples(t, d, x, 0, len(x[0]))
}
