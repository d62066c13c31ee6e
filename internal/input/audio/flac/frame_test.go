package flac

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"
)

// The check values of CRC-8/SMBUS and CRC-16/UMTS, and division bit by bit.
func TestCRC(t *testing.T) {
	if a, b := crc8([]byte("123456789")), crc16([]byte("123456789")); a != 0xf4 || b != 0xfee8 {
		t.Errorf("CRCs %#x and %#x, want 0xf4 and 0xfee8", a, b)
	}
	var data []byte
	var remainder uint32
	for _, v := range signal(1, 1, 100, 8)[0] {
		data, remainder = append(data, byte(v)), remainder^uint32(byte(v))<<8
		for range 8 {
			if remainder <<= 1; remainder > 0xffff {
				remainder ^= 0x18005
			}
		}
		if got := crc16(data); uint32(got) != remainder {
			t.Fatalf("over %d bytes: %#x, want %#x", len(data), got, remainder)
		}
	}
}

func rice(order int, parameters ...uint) *frame.RiceSubframe {
	r := &frame.RiceSubframe{PartOrder: order}
	for _, p := range parameters {
		r.Partitions = append(r.Partitions, frame.RicePartition{Param: p, EscapedBitsPerSample: 22})
	}
	return r
}

// subframes has every kind but the constant, and every coding of residuals.
var subframes = map[string]frame.SubHeader{
	"verbatim":       {Pred: frame.PredVerbatim},
	"fixed 0":        {Pred: frame.PredFixed, RiceSubframe: rice(0, 14)},
	"fixed 1":        {Pred: frame.PredFixed, Order: 1, RiceSubframe: rice(1, 12, 13)},
	"fixed 2":        {Pred: frame.PredFixed, Order: 2, RiceSubframe: rice(0, 13)},
	"fixed 3 escape": {Pred: frame.PredFixed, Order: 3, RiceSubframe: rice(1, 15, 14)},
	"fixed 4 wide":   {Pred: frame.PredFixed, Order: 4, ResidualCodingMethod: frame.ResidualCodingMethodRice2, RiceSubframe: rice(2, 15, 16, 31, 30)},
	"linear":         {Pred: frame.PredFIR, Order: 3, CoeffPrec: 12, CoeffShift: 10, Coeffs: []int32{1500, -700, 90}, RiceSubframe: rice(0, 13)},
}

func TestSubframes(t *testing.T) {
	x := signal(1, 2, 2048, 16)
	for name, subframe := range subframes {
		for _, stereo := range []frame.Channels{frame.ChannelsLR, frame.ChannelsLeftSide, frame.ChannelsSideRight, frame.ChannelsMidSide} {
			t.Run(fmt.Sprint(name, " assignment ", int(stereo)), func(t *testing.T) {
				e := plain
				e.subframe, e.stereo = subframe, stereo
				file, _ := e.encode(t, x)
				checkFile(t, file, x)
			})
		}
	}
	t.Run("frames far longer than verbatim", func(t *testing.T) {
		e := plain
		e.subframe = frame.SubHeader{Pred: frame.PredFixed, RiceSubframe: rice(0, 7)}
		e.info = func(i *meta.StreamInfo) { i.FrameSizeMax = 40_000 }
		file, _ := e.encode(t, x)
		checkFile(t, file, x)
	})
	t.Run("constant with wasted bits", func(t *testing.T) {
		e, x := plain, [][]int64{slices.Repeat([]int64{-24}, 1000)}
		e.subframe = frame.SubHeader{Pred: frame.PredConstant, Wasted: 3}
		file, _ := e.encode(t, x)
		checkFile(t, file, x)
	})
}

func TestFrameHeaders(t *testing.T) {
	for _, c := range []struct {
		bits, rateHz, channels int
		blocks                 []int
	}{
		{8, 8000, 1, []int{16}},
		{12, 64000, 3, []int{192}},
		{16, 12345, 8, []int{576}},
		{20, 384000, 2, []int{1000}},
		{24, 96000, 1, []int{4096}},
		{16, 44100, 2, []int{100, 1152, 17, 512}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			e, x := plain, signal(2, c.channels, 5001, c.bits)
			e.bits, e.rateHz, e.blocks = c.bits, c.rateHz, c.blocks
			file, _ := e.encode(t, x)
			checkFile(t, file, x)
		})
	}
}

func TestAgainstFLACProgram(t *testing.T) {
	version, err := exec.Command("flac", "--version").Output()
	if err != nil {
		t.Skip("the flac program is not installed")
	}
	type setting struct {
		channels, bits, wasted int
		flags                  string
	}
	settings := []setting{
		{2, 16, 3, ""}, {2, 24, 8, "-8"}, {1, 24, 23, ""}, {2, 32, 8, ""},
		{2, 16, 0, "-l 32 -q 15"}, {2, 24, 0, "-l 32 -q 15 -r 15 -b 8192"}, {1, 24, 0, "-l 20 -q 5"}, {2, 32, 0, "-l 32 -m"},
		{2, 16, 0, "-l 0 -M"}, {1, 16, 0, "--no-padding --no-seektable"}, {1, 16, 0, "-S 10x -P 100000"},
	}
	for level := range 9 {
		settings = append(settings, setting{2, 16, 0, fmt.Sprint("-", level)}, setting{1, 24, 0, fmt.Sprint("-", level)})
	}
	for _, size := range []int{16, 17, 192, 255, 256, 257, 576, 1152, 2304, 4608, 16384, 32768, 65535} {
		settings = append(settings, setting{1, 16, 0, fmt.Sprint("-b ", size)})
	}
	for channels := 1; channels <= 8; channels++ {
		settings = append(settings, setting{channels, 8 + 8*(channels%4), 0, ""}, setting{channels, 32 - 8*(channels%3), 0, "-0"})
	}
	for _, rate := range []int{100, 8000, 16000, 22050, 24000, 32000, 44100, 64000, 88200, 96000, 176400, 192000, 512000, 96001} {
		settings = append(settings, setting{1, 8, 0, fmt.Sprint("--sample-rate=", rate)})
	}
	for i, s := range settings {
		t.Run(fmt.Sprint(s), func(t *testing.T) {
			if s.bits == 32 && bytes.HasPrefix(version, []byte("flac 1.3")) {
				t.Skip("32 bits came with flac 1.4")
			}
			t.Parallel()
			var block int
			_, _ = fmt.Sscanf(s.flags, "-b %d", &block)
			samples := 9001 + block
			x := signal(uint64(i), s.channels, samples, s.bits-s.wasted)
			var raw []byte
			for n := range samples {
				for c := range x {
					x[c][n] <<= s.wasted
					for shift := 0; shift < s.bits; shift += 8 {
						raw = append(raw, byte(x[c][n]>>shift))
					}
				}
			}
			path := filepath.Join(t.TempDir(), "x.flac")
			flags := fmt.Sprintf("--silent --lax --force-raw-format --endian=little --sign=signed --sample-rate=48000 --channels=%d --bps=%d %s -",
				s.channels, s.bits, s.flags)
			command := exec.Command("flac", append([]string{"-o", path}, strings.Fields(flags)...)...)
			command.Stdin = bytes.NewReader(raw)
			if out, err := command.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			file, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkFile(t, file, x)
		})
	}
}

// FuzzFrame mends the CRCs, which would keep the fuzzer out of the subframes.
func FuzzFrame(f *testing.F) {
	e := plain
	e.blocks, e.stereo = []int{32}, frame.ChannelsMidSide
	var head []byte
	for _, e.subframe = range subframes {
		file, bounds := e.encode(f, signal(3, 2, 32, 10))
		head = file[:bounds[0]]
		f.Add(file[bounds[0] : bounds[1]-2])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		const headerSize = 7
		if len(data) < headerSize {
			return
		}
		data = slices.Clone(data)
		data[headerSize-1] = crc8(data[:headerSize-1])
		crc := crc16(data)
		data = append(data, byte(crc>>8), byte(crc))
		// What follows a frame must not change it.
		b, err := openBytes(t, slices.Concat(head, data)).Block(0)
		if err != nil {
			return
		}
		again, err := openBytes(t, slices.Concat(head, data, bytes.Repeat([]byte{0x55}, 64))).Block(0)
		if err != nil || len(b.Channels[0]) > 32 || !slices.EqualFunc(b.Channels, again.Channels, slices.Equal) {
			t.Fatalf("%v at the end of a file, but %v, %v within it", b, again, err)
		}
	})
}
