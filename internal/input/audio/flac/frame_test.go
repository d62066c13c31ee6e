package flac

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"
)

// riceCoding describes a residual in 2^order partitions, with a Rice parameter for each.
// The highest parameter, 15 or 31, makes a partition of plain 22-bit integers.
func riceCoding(order int, parameters ...uint) *frame.RiceSubframe {
	coding := &frame.RiceSubframe{PartOrder: order}
	for _, parameter := range parameters {
		coding.Partitions = append(coding.Partitions, frame.RicePartition{Param: parameter, EscapedBitsPerSample: 22})
	}
	return coding
}

// subframes has every type of subframe but the constant one, and every coding of residuals.
var subframes = map[string]frame.SubHeader{
	"verbatim":       {Pred: frame.PredVerbatim},
	"fixed 0":        {Pred: frame.PredFixed, RiceSubframe: riceCoding(0, 14)},
	"fixed 1":        {Pred: frame.PredFixed, Order: 1, RiceSubframe: riceCoding(1, 12, 13)},
	"fixed 2":        {Pred: frame.PredFixed, Order: 2, RiceSubframe: riceCoding(0, 13)},
	"fixed 3 escape": {Pred: frame.PredFixed, Order: 3, RiceSubframe: riceCoding(1, 15, 14)},
	"fixed 4 wide": {
		Pred:                 frame.PredFixed,
		Order:                4,
		ResidualCodingMethod: frame.ResidualCodingMethodRice2,
		RiceSubframe:         riceCoding(2, 15, 16, 31, 30),
	},
	"linear": {
		Pred:         frame.PredFIR,
		Order:        3,
		CoeffPrec:    12,
		CoeffShift:   10,
		Coeffs:       []int32{1500, -700, 90},
		RiceSubframe: riceCoding(0, 13),
	},
}

func TestSubframes(t *testing.T) {
	signal := testSignal(1, 2, 2048, 16)
	assignments := []frame.Channels{
		frame.ChannelsLR, frame.ChannelsLeftSide, frame.ChannelsSideRight, frame.ChannelsMidSide,
	}
	for name, subframe := range subframes {
		for _, assignment := range assignments {
			t.Run(fmt.Sprint(name, " assignment ", int(assignment)), func(t *testing.T) {
				e := verbatim
				e.subframe = subframe
				e.stereo = assignment
				checkRoundTrip(t, e, signal)
			})
		}
	}
	t.Run("frames far longer than verbatim", func(t *testing.T) {
		e := verbatim
		e.subframe = frame.SubHeader{Pred: frame.PredFixed, RiceSubframe: riceCoding(0, 7)}
		e.editInfo = func(info *meta.StreamInfo) { info.FrameSizeMax = 40_000 }
		checkRoundTrip(t, e, signal)
	})
	t.Run("constant with wasted bits", func(t *testing.T) {
		e := verbatim
		e.subframe = frame.SubHeader{Pred: frame.PredConstant, Wasted: 3}
		checkRoundTrip(t, e, [][]int64{slices.Repeat([]int64{-24}, 1000)})
	})
}

func TestFrameHeaders(t *testing.T) {
	for _, test := range []struct {
		bits, rateHz, channels int
		blockSizes             []int
	}{
		{8, 8000, 1, []int{16}},
		{12, 64000, 3, []int{192}},
		{16, 12345, 8, []int{576}},
		{20, 384000, 2, []int{1000}},
		{24, 96000, 1, []int{4096}},
		{16, 44100, 2, []int{100, 1152, 17, 512}},
	} {
		t.Run(fmt.Sprint(test), func(t *testing.T) {
			e := verbatim
			e.bits = test.bits
			e.rateHz = test.rateHz
			e.blockSizes = test.blockSizes
			checkRoundTrip(t, e, testSignal(2, test.channels, 5001, test.bits))
		})
	}
}

// FuzzFrame checks that the bytes after a frame do not change how it is decoded.
// It corrects both CRCs, which would otherwise keep the fuzzer out of the subframes.
func FuzzFrame(f *testing.F) {
	const (
		blockSize   = 32
		headerBytes = 7
		crcBytes    = 2
	)
	e := verbatim
	e.blockSizes = []int{blockSize}
	e.stereo = frame.ChannelsMidSide
	var metadata []byte
	for _, subframe := range subframes {
		e.subframe = subframe
		file, offsets := e.encode(f, testSignal(3, 2, blockSize, 10))
		metadata = file[:offsets[0]]
		f.Add(file[offsets[0] : offsets[1]-crcBytes])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(data) < headerBytes {
			return
		}
		data = slices.Clone(data)
		data[headerBytes-1] = crc8(data[:headerBytes-1])
		data = binary.BigEndian.AppendUint16(data, crc16(data))

		atEnd, err := openBytes(t, slices.Concat(metadata, data)).Block(0)
		if err != nil {
			return
		}
		within, err := openBytes(t, slices.Concat(metadata, data, bytes.Repeat([]byte{0x55}, 64))).Block(0)
		tooLong := len(atEnd.Channels[0]) > blockSize
		if err != nil || tooLong || !slices.EqualFunc(atEnd.Channels, within.Channels, slices.Equal) {
			t.Fatalf("%v at the end of a file, but %v, %v within it", atEnd, within, err)
		}
	})
}
