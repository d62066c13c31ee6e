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
	"strings"
	"testing"

	"github.com/mewkiz/flac/meta"
)

func TestSpan(t *testing.T) {
	const block, samples = 256, 40*256 + 100
	x := signal(1, 2, samples, 16)
	file, bounds := plain.encode(t, x)
	with := func(info func(*meta.StreamInfo)) []byte {
		e := plain
		e.info = info
		file, _ := e.encode(t, x)
		return file
	}
	for _, c := range []struct {
		name                 string
		file                 []byte
		first, end, trailing int
	}{
		{"whole", file, 0, samples, 0},
		{"no count", with(func(i *meta.StreamInfo) { i.NSamples = 0 }), 0, samples, 0},
		{"count too low", with(func(i *meta.StreamInfo) { i.NSamples = 1000 }), 0, samples, 0},
		{"count too high", with(func(i *meta.StreamInfo) { i.NSamples = 1 << 35 }), 0, samples, 0},
		{"widest range of block sizes", with(func(i *meta.StreamInfo) { i.BlockSizeMin, i.BlockSizeMax = 16, 65535 }), 0, samples, 0},
		{"frame size too low", with(func(i *meta.StreamInfo) { i.FrameSizeMax = 20 }), 0, samples, 0},
		{"cut in a frame", file[:bounds[30]+99], 0, 30 * block, 99},
		{"cut in a header", file[:bounds[30]+3], 0, 30 * block, 3},
		{"cut in a CRC", file[:bounds[1]+bounds[1]-bounds[0]-1], 0, block, bounds[1] - bounds[0] - 1},
		{"zeros behind", slices.Concat(file, make([]byte, 300_000)), 0, samples, 300_000},
		{"erased flash behind", slices.Concat(file, bytes.Repeat([]byte{0xff}, 30_000)), 0, samples, 30_000},
		{"cut from a longer stream", slices.Concat(file[:bounds[0]], file[bounds[25]:]), 25 * block, samples, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := openBytes(t, c.file)
			checkSpan(t, d, c.first, c.end)
			if got := d.Trailing(); got != int64(c.trailing) {
				t.Errorf("%d trailing bytes, want %d", got, c.trailing)
			}
			checkSamples(t, d, x, c.first, c.end)
			if _, err := d.Block(int64(c.end)); !errors.Is(err, io.EOF) {
				t.Errorf("past the end: %v, want io.EOF", err)
			}
		})
	}
}

func TestSpanRefuses(t *testing.T) {
	e := plain
	e.blocks = []int{16}
	e.info = func(i *meta.StreamInfo) { i.FrameSizeMax = 43 } // a header of 9 bytes, 32 of samples and the CRC
	file, bounds := e.encode(t, signal(1, 1, 2000*16, 16))
	for want, file := range map[string][]byte{
		"joined":               slices.Concat(file, file),
		"start is not known":   slices.Concat(file[:bounds[0]], file[bounds[1000]+20:]),
		"bytes can hold":       slices.Concat(file[:bounds[2]], file[bounds[1999]:]),
		"limit of 1000 damage": slices.Concat(file[:bounds[0]], bytes.Repeat(file[bounds[0]:bounds[0]+20], 1100)),
	} {
		if _, _, err := openBytes(t, file).Span(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// One wrong bit anywhere in a frame loses that frame and no other.
func TestDamagedFrame(t *testing.T) {
	const block, frames = 32, 12
	e, x := plain, signal(4, 1, block*frames, 16)
	e.blocks, e.subframe = []int{block}, subframes["linear"]
	file, bounds := e.encode(t, x)
	for _, lost := range []int{0, 5} {
		for bit := 8 * bounds[lost]; bit < 8*bounds[lost+1]; bit++ {
			damaged := slices.Clone(file)
			damaged[bit/8] ^= 1 << (bit % 8)
			d := openBytes(t, damaged)
			checkSpan(t, d, 0, block*frames)
			if b, err := d.Block(int64(lost * block)); err != nil || b.First != int64(lost+1)*block {
				t.Fatalf("bit %d: got %v, %v; want frame %d", bit, b, err, lost+1)
			}
			checkSamples(t, d, x, (lost+1)*block, block*frames)
			if lost > 0 {
				checkSamples(t, d, x, 0, lost*block)
			}
		}
	}
}

func TestFramesOfAnotherRate(t *testing.T) {
	e := plain
	e.info = func(i *meta.StreamInfo) { i.SampleRate = 96000 }
	file, _ := e.encode(t, signal(1, 1, 1000, 16))
	checkSpan(t, openBytes(t, file), 0, 0)
}

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (r *countingReader) ReadAt(data []byte, offset int64) (int, error) {
	r.bytes += len(data)
	return r.ReaderAt.ReadAt(data, offset)
}

func TestSeekReadsLittle(t *testing.T) {
	const samples, seeks = 1_000_000, 50
	x := signal(5, 1, samples, 16)
	for _, declared := range []uint64{samples, 0} {
		e := plain
		e.info = func(i *meta.StreamInfo) { i.NSamples = declared }
		file, _ := e.encode(t, x)
		r := &countingReader{ReaderAt: bytes.NewReader(file)}
		d, random := open(t, r, len(file)), rand.New(rand.NewPCG(5, 0))
		checkSpan(t, d, 0, samples)
		for range seeks {
			checkBlock(t, d, x, random.Int64N(samples))
		}
		if each := r.bytes / seeks; each > len(file)/5 {
			t.Errorf("with a count of %d, a seek reads %d of %d bytes", declared, each, len(file))
		}
	}
}

func TestFileShorterThanItsSize(t *testing.T) {
	file, _ := plain.encode(t, signal(1, 1, 10_000, 16))
	d := open(t, bytes.NewReader(file[:5000]), len(file))
	if _, err := d.Block(9000); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v, want io.ErrUnexpectedEOF", err)
	}
}

// The encoder stored the MD5 sum of the samples in STREAMINFO (RFC 9639, 8.2).
func TestRealFiles(t *testing.T) {
	for _, name := range []string{"67416073.210610033655.flac", "67416073.210610034155.flac"} {
		file, err := os.ReadFile("../../../../../shared/data/audio/" + name)
		if err != nil {
			t.Skip(err)
		}
		d := openBytes(t, file)
		var raw []byte
		for b, err := d.Block(0); err == nil; b, err = d.Block(b.End()) {
			for _, v := range b.Channels[0] {
				raw = binary.LittleEndian.AppendUint16(raw, uint16(v))
			}
		}
		if got := md5.Sum(raw); !bytes.Equal(got[:], file[26:42]) {
			t.Errorf("%s has the sum %x, want %x", name, got, file[26:42])
		}
	}
}

func FuzzDecoder(f *testing.F) {
	e := plain
	for _, e.blocks = range [][]int{{16}, {16, 32}} {
		e.subframe = subframes["fixed 1"]
		file, bounds := e.encode(f, signal(1, 2, 96, 12))
		f.Add(file, uint16(40))
		f.Add(file[:bounds[3]+5], uint16(90))
		f.Add(slices.Concat(file[:bounds[0]], file[bounds[2]:]), uint16(0))
	}
	f.Fuzz(func(t *testing.T, file []byte, sample uint16) {
		s, _, err := ReadStream(bytes.NewReader(file), 0)
		if err != nil {
			return
		}
		d := NewDecoder(bytes.NewReader(file), int64(len(file)), s)
		first, end, err := d.Span()
		if err != nil {
			return
		}
		if first < 0 || end < first || d.Trailing() < 0 || d.Trailing() > int64(len(file)) {
			t.Fatalf("samples %d to %d, and %d trailing bytes", first, end, d.Trailing())
		}
		at := first + int64(sample)
		if b, err := d.Block(at); err == nil && (b.End() <= at || len(b.Channels) != s.Channels || len(b.Channels[0]) > s.MaxBlock) {
			t.Fatalf("for sample %d, %d channels of samples %d to %d", at, len(b.Channels), b.First, b.End())
		} else if errors.Is(err, io.EOF) && at < end {
			t.Fatalf("no block for sample %d of %d", at, end)
		}
	})
}
