package flac

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/mewkiz/flac/meta"
)

func TestSpan(t *testing.T) {
	const (
		blockSize = 256
		samples   = 40*blockSize + 100
	)
	signal := testSignal(1, 2, samples, 16)
	file, offsets := verbatim.encode(t, signal)
	frameBytes := offsets[1] - offsets[0]
	withInfo := func(edit func(*meta.StreamInfo)) []byte {
		e := verbatim
		e.editInfo = edit
		edited, _ := e.encode(t, signal)
		return edited
	}
	widestRange := func(info *meta.StreamInfo) { info.BlockSizeMin, info.BlockSizeMax = 16, 65535 }
	for _, test := range []struct {
		name                 string
		file                 []byte
		first, end, trailing int
	}{
		{"whole", file, 0, samples, 0},
		{"no count", withInfo(func(info *meta.StreamInfo) { info.NSamples = 0 }), 0, samples, 0},
		{"count too low", withInfo(func(info *meta.StreamInfo) { info.NSamples = 1000 }), 0, samples, 0},
		{"count too high", withInfo(func(info *meta.StreamInfo) { info.NSamples = 1 << 35 }), 0, samples, 0},
		{"widest range of block sizes", withInfo(widestRange), 0, samples, 0},
		{"frame size too low", withInfo(func(info *meta.StreamInfo) { info.FrameSizeMax = 20 }), 0, samples, 0},
		{"cut in a frame", file[:offsets[30]+99], 0, 30 * blockSize, 99},
		{"cut in a header", file[:offsets[30]+3], 0, 30 * blockSize, 3},
		{"cut in a CRC", file[:offsets[1]+frameBytes-1], 0, blockSize, frameBytes - 1},
		{"zeros at the end", slices.Concat(file, make([]byte, 300_000)), 0, samples, 300_000},
		{"erased flash at the end", slices.Concat(file, bytes.Repeat([]byte{0xff}, 30_000)), 0, samples, 30_000},
		{"cut from a longer stream", slices.Concat(file[:offsets[0]], file[offsets[25]:]), 25 * blockSize, samples, 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			d := openBytes(t, test.file)
			checkSpan(t, d, test.first, test.end)
			if got := d.Trailing(); got != int64(test.trailing) {
				t.Errorf("%d trailing bytes, want %d", got, test.trailing)
			}
			checkSamples(t, d, signal, test.first, test.end)
			if _, err := d.Block(int64(test.end)); !errors.Is(err, io.EOF) {
				t.Errorf("past the end: %v, want io.EOF", err)
			}
		})
	}
}

func TestSpanRefuses(t *testing.T) {
	e := verbatim
	e.blockSizes = []int{16}
	// A frame has up to 9 bytes of headers, 32 of samples and 2 of CRC.
	e.editInfo = func(info *meta.StreamInfo) { info.FrameSizeMax = 43 }
	file, offsets := e.encode(t, testSignal(1, 1, 2000*16, 16))
	metadata := file[:offsets[0]]
	halfFrame := file[offsets[0] : offsets[0]+20]
	for want, damaged := range map[string][]byte{
		"joined":               slices.Concat(file, file),
		"start is not known":   slices.Concat(metadata, file[offsets[1000]+20:]),
		"bytes can hold":       slices.Concat(file[:offsets[2]], file[offsets[1999]:]),
		"limit of 1000 damage": slices.Concat(metadata, bytes.Repeat(halfFrame, 1100)),
	} {
		_, _, err := openBytes(t, damaged).Span()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFramesOfAnotherRateAreIgnored(t *testing.T) {
	e := verbatim
	e.editInfo = func(info *meta.StreamInfo) { info.SampleRate = 96000 }
	file, _ := e.encode(t, testSignal(1, 1, 1000, 16))
	checkSpan(t, openBytes(t, file), 0, 0)
}
