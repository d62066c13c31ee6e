package flac

// This file builds the streams that the tests read, and has the checks that they share.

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

// testSignal returns tones in faint noise, which are similar in all channels.
// One eighth of the signal is silent, and another is noise at full scale.
func testSignal(seed uint64, channels, samples, bits int) [][]int64 {
	const (
		silentEighth = 3
		noisyEighth  = 6
	)
	random := rand.New(rand.NewPCG(seed, 0))
	fullScale := math.Ldexp(1, bits-1)
	signal := make([][]int64, channels)
	for c := range signal {
		signal[c] = make([]int64, samples)
		for i := range signal[c] {
			var value float64
			switch 8 * i / samples {
			case silentEighth:
				value = 0
			case noisyEighth:
				value = 2*random.Float64() - 1
			default:
				for k := 1.0; k <= 12; k++ {
					value += math.Sin(0.02*k*k*float64(i)+0.01*float64(c)) / 13
				}
				value += 0.001 * random.Float64()
			}
			signal[c][i] = int64(math.Floor(value * fullScale))
		}
	}
	return signal
}

// encoding tells mewkiz/flac how to write a stream.
type encoding struct {
	bits, rateHz int
	// blockSizes are used in turn. With only one, the stream has a fixed block size.
	blockSizes []int
	stereo     frame.Channels
	subframe   frame.SubHeader
	// editInfo, if set, changes the STREAMINFO block.
	editInfo func(*meta.StreamInfo)
	metadata []*meta.Block
}

var verbatim = encoding{
	bits:       16,
	rateHz:     48000,
	blockSizes: []int{256},
	subframe:   frame.SubHeader{Pred: frame.PredVerbatim},
}

// encode returns a file and the offset of each frame in it, followed by the file's length.
func (e encoding) encode(t testing.TB, signal [][]int64) (file []byte, offsets []int) {
	t.Helper()
	info := &meta.StreamInfo{
		BlockSizeMin:  uint16(slices.Min(e.blockSizes)),
		BlockSizeMax:  uint16(slices.Max(e.blockSizes)),
		SampleRate:    uint32(e.rateHz),
		NChannels:     uint8(len(signal)),
		BitsPerSample: uint8(e.bits),
		NSamples:      uint64(len(signal[0])),
	}
	if e.editInfo != nil {
		e.editInfo(info)
	}
	var out bytes.Buffer
	encoder, err := reference.NewEncoder(&out, info, e.metadata...)
	if err != nil {
		t.Fatal(err)
	}
	encoder.EnablePredictionAnalysis(false)
	for start := 0; start < len(signal[0]); {
		blockSize := e.blockSizes[len(offsets)%len(e.blockSizes)]
		end := min(start+blockSize, len(signal[0]))
		offsets = append(offsets, out.Len())
		if err := encoder.WriteFrame(e.frame(signal, start, end)); err != nil {
			t.Fatal(err)
		}
		start = end
	}
	return out.Bytes(), append(offsets, out.Len())
}

// frame returns the frame for the samples from start up to end.
func (e encoding) frame(signal [][]int64, start, end int) *frame.Frame {
	f := &frame.Frame{Header: frame.Header{
		HasFixedBlockSize: len(e.blockSizes) == 1,
		BlockSize:         uint16(end - start),
		SampleRate:        uint32(e.rateHz),
		Channels:          max(e.stereo, frame.Channels(len(signal)-1)),
		BitsPerSample:     uint8(e.bits),
	}}
	for _, channel := range signal {
		subframe := &frame.Subframe{SubHeader: e.subframe, NSamples: end - start}
		for _, sample := range channel[start:end] {
			subframe.Samples = append(subframe.Samples, int32(sample))
		}
		f.Subframes = append(f.Subframes, subframe)
	}
	return f
}

func open(t testing.TB, file io.ReaderAt, size int) *Decoder {
	t.Helper()
	stream, _, err := ReadStream(file, 0)
	if err != nil {
		t.Fatal(err)
	}
	return NewDecoder(file, int64(size), stream)
}

func openBytes(t testing.TB, file []byte) *Decoder {
	t.Helper()
	return open(t, bytes.NewReader(file), len(file))
}

func checkSpan(t *testing.T, d *Decoder, wantFirst, wantEnd int) {
	t.Helper()
	first, end, err := d.Span()
	if err != nil || first != int64(wantFirst) || end != int64(wantEnd) {
		t.Fatalf("Span() = %d, %d, %v; want %d, %d", first, end, err, wantFirst, wantEnd)
	}
}

// checkBlock compares the block that holds a sample with the signal, and returns the block.
func checkBlock(t *testing.T, d *Decoder, signal [][]int64, sample int64) *Block {
	t.Helper()
	block, err := d.Block(sample)
	if err != nil {
		t.Fatalf("sample %d: %v", sample, err)
	}
	if block.First > sample || block.End() <= sample {
		t.Fatalf("the block for sample %d holds %d to %d", sample, block.First, block.End())
	}
	for c := range signal {
		if !slices.Equal(block.Channels[c], signal[c][block.First:block.End()]) {
			t.Fatalf("channel %d differs in samples %d to %d", c, block.First, block.End())
		}
	}
	return block
}

// checkSamples compares the samples from first up to end with the signal, in order and then at random.
func checkSamples(t *testing.T, d *Decoder, signal [][]int64, first, end int) {
	t.Helper()
	for sample := int64(first); sample < int64(end); {
		sample = checkBlock(t, d, signal, sample).End()
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		checkBlock(t, d, signal, int64(first+random.IntN(end-first)))
	}
}

// checkFile checks that a file holds exactly the signal.
func checkFile(t *testing.T, file []byte, signal [][]int64) {
	t.Helper()
	d := openBytes(t, file)
	checkSpan(t, d, 0, len(signal[0]))
	checkSamples(t, d, signal, 0, len(signal[0]))
}

// checkRoundTrip checks that encoding and decoding give back the signal.
func checkRoundTrip(t *testing.T, e encoding, signal [][]int64) {
	t.Helper()
	file, _ := e.encode(t, signal)
	checkFile(t, file, signal)
}
