package flac

import (
	"bytes"
	"crypto/md5"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/mewkiz/flac/meta"
)

// One wrong bit anywhere in a frame loses that frame and no other.
func TestDamagedFrame(t *testing.T) {
	const (
		blockSize = 32
		samples   = 12 * blockSize
	)
	e := verbatim
	e.blockSizes = []int{blockSize}
	e.subframe = subframes["linear"]
	signal := testSignal(4, 1, samples, 16)
	file, offsets := e.encode(t, signal)
	for _, lostFrame := range []int{0, 5} {
		lostStart := lostFrame * blockSize
		lostEnd := lostStart + blockSize
		for bit := 8 * offsets[lostFrame]; bit < 8*offsets[lostFrame+1]; bit++ {
			damaged := slices.Clone(file)
			damaged[bit/8] ^= 1 << (bit % 8)
			d := openBytes(t, damaged)
			checkSpan(t, d, 0, samples)
			block, err := d.Block(int64(lostStart))
			if err != nil || block.First != int64(lostEnd) {
				t.Fatalf("bit %d: got %v, %v; want frame %d", bit, block, err, lostFrame+1)
			}
			checkSamples(t, d, signal, lostEnd, samples)
			if lostStart > 0 {
				checkSamples(t, d, signal, 0, lostStart)
			}
		}
	}
}

type countingReader struct {
	io.ReaderAt
	bytesRead int
}

func (r *countingReader) ReadAt(data []byte, offset int64) (int, error) {
	r.bytesRead += len(data)
	return r.ReaderAt.ReadAt(data, offset)
}

func TestSeekReadsLittle(t *testing.T) {
	const (
		samples = 1_000_000
		seeks   = 50
	)
	signal := testSignal(5, 1, samples, 16)
	for _, declared := range []uint64{samples, 0} {
		e := verbatim
		e.editInfo = func(info *meta.StreamInfo) { info.NSamples = declared }
		file, _ := e.encode(t, signal)
		reader := &countingReader{ReaderAt: bytes.NewReader(file)}
		d := open(t, reader, len(file))
		checkSpan(t, d, 0, samples)
		random := rand.New(rand.NewPCG(5, 0))
		for range seeks {
			checkBlock(t, d, signal, random.Int64N(samples))
		}
		bytesPerSeek := reader.bytesRead / seeks
		if bytesPerSeek > len(file)/5 {
			t.Errorf("with a count of %d, a seek reads %d of %d bytes", declared, bytesPerSeek, len(file))
		}
	}
}

func TestFileShorterThanItsSize(t *testing.T) {
	file, _ := verbatim.encode(t, testSignal(1, 1, 10_000, 16))
	d := open(t, bytes.NewReader(file[:5000]), len(file))
	if _, err := d.Block(9000); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v, want io.ErrUnexpectedEOF", err)
	}
}

// The encoder stored the MD5 sum of the samples in STREAMINFO (RFC 9639, 8.2).
func TestRealFiles(t *testing.T) {
	const sumOffset = 26
	for _, name := range []string{"67416073.210610033655.flac", "67416073.210610034155.flac"} {
		file, err := os.ReadFile("../../../../../shared/data/audio/" + name)
		if err != nil {
			t.Skip(err)
		}
		d := openBytes(t, file)
		var raw []byte
		block, err := d.Block(0)
		for err == nil {
			for _, sample := range block.Channels[0] {
				raw = binary.LittleEndian.AppendUint16(raw, uint16(sample))
			}
			block, err = d.Block(block.End())
		}
		got := md5.Sum(raw)
		want := file[sumOffset:][:md5.Size]
		if !bytes.Equal(got[:], want) {
			t.Errorf("%s has the sum %x, want %x", name, got, want)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	for _, blockSizes := range [][]int{{16}, {16, 32}} {
		e := verbatim
		e.blockSizes = blockSizes
		e.subframe = subframes["fixed 1"]
		file, offsets := e.encode(f, testSignal(1, 2, 96, 12))
		f.Add(file, uint16(40))
		f.Add(file[:offsets[3]+5], uint16(90))
		f.Add(slices.Concat(file[:offsets[0]], file[offsets[2]:]), uint16(0))
	}
	f.Fuzz(func(t *testing.T, file []byte, skippedSamples uint16) {
		stream, _, err := ReadStream(bytes.NewReader(file), 0)
		if err != nil {
			return
		}
		d := NewDecoder(bytes.NewReader(file), int64(len(file)), stream)
		first, end, err := d.Span()
		if err != nil {
			return
		}
		if first < 0 || end < first || d.Trailing() < 0 || d.Trailing() > int64(len(file)) {
			t.Fatalf("samples %d to %d, and %d trailing bytes", first, end, d.Trailing())
		}

		sample := first + int64(skippedSamples)
		block, err := d.Block(sample)
		if errors.Is(err, io.EOF) && sample < end {
			t.Fatalf("no block for sample %d of %d", sample, end)
		}
		if err != nil {
			return
		}
		fitsStream := len(block.Channels) == stream.Channels && len(block.Channels[0]) <= stream.MaxBlock
		if block.End() <= sample || !fitsStream {
			t.Fatalf("for sample %d, %d channels of samples %d to %d",
				sample, len(block.Channels), block.First, block.End())
		}
	})
}
