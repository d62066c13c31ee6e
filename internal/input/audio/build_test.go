package audio

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	reference "github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"
)

const testRateHz = 8000

var (
	le, be binary.ByteOrder = binary.LittleEndian, binary.BigEndian

	pcm16 = Encoding{Bits: 16, Bytes: 2}
	// mono is a quarter of a second, and monoFormat and monoData are its chunks.
	mono       = noise(1, 2000, 16)
	monoFormat = format(pcm16, 1)
	monoData   = part{"data", interleave(pcm16, mono)}
)

// noise returns channels of samples that are exact in so many bits. Each
// begins with the lowest and the highest.
func noise(channels, samples, bits int) [][]float64 {
	random, full := rand.New(rand.NewPCG(1, uint64(bits))), math.Ldexp(1, min(bits, 32)-1)
	x := make([][]float64, channels)
	for c := range x {
		x[c] = []float64{-1, 1 - 1/full}
		for len(x[c]) < samples {
			x[c] = append(x[c], math.Floor((2*random.Float64()-1)*full)/full)
		}
	}
	return x
}

// pack joins strings, bytes and numbers of fixed size.
func pack(order binary.ByteOrder, fields ...any) (data []byte) {
	for _, f := range fields {
		if s, ok := f.(string); ok {
			f = []byte(s)
		}
		var err error
		if data, err = binary.Append(data, order, f); err != nil {
			panic(err)
		}
	}
	return data
}

func orderOf(e Encoding) binary.ByteOrder {
	if e.BigEndian {
		return be
	}
	return le
}

func interleave(e Encoding, x [][]float64) (data []byte) {
	for i := range x[0] {
		for c := range x {
			v := x[c][i]
			var word uint64
			switch {
			case e.Float && e.Bytes == 4:
				word = uint64(math.Float32bits(float32(v)))
			case e.Float:
				word = math.Float64bits(v)
			case e.Unsigned:
				word = uint64(128 + 128*v)
			default:
				word = uint64(int64(math.Ldexp(v, 8*e.Bytes-1)))
			}
			sample := binary.LittleEndian.AppendUint64(nil, word)[:e.Bytes]
			if e.BigEndian {
				slices.Reverse(sample)
			}
			data = append(data, sample...)
		}
	}
	return data
}

// part is a chunk to be written.
type part struct {
	id   string
	body []byte
}

func chunks(order binary.ByteOrder, parts ...part) (data []byte) {
	for _, p := range parts {
		data = append(data, pack(order, p.id, uint32(len(p.body)), p.body, make([]byte, len(p.body)%2))...)
	}
	return data
}

func form(order binary.ByteOrder, magic, kind string, parts ...part) []byte {
	return chunks(order, part{magic, pack(order, kind, chunks(order, parts...))})
}

func wav(parts ...part) []byte { return form(le, "RIFF", "WAVE", parts...) }

func rawFormat(order binary.ByteOrder, tag, channels, rateHz, stride, bits int) part {
	return part{"fmt ", pack(order, uint16(tag), uint16(channels), uint32(rateHz), uint32(rateHz*stride), uint16(stride), uint16(bits))}
}

func formatTag(e Encoding) int {
	if e.Float {
		return 3
	}
	return 1
}

func format(e Encoding, channels int) part {
	return rawFormat(orderOf(e), formatTag(e), channels, testRateHz, channels*e.Bytes, e.Bits)
}

func extensibleFormat(e Encoding, channels int) part {
	f := rawFormat(orderOf(e), 0xfffe, channels, testRateHz, channels*e.Bytes, 8*e.Bytes)
	f.body = pack(orderOf(e), f.body, uint16(22), uint16(e.Bits), uint32(0), uint32(formatTag(e)), uint16(0), uint16(0x10), "\x80\x00\x00\xaa\x00\x38\x9b\x71")
	return f
}

// rf64Head returns an RF64 file up to its samples (EBU Tech 3306).
func rf64Head(magic string, f part, size uint64) []byte {
	ds64 := part{"ds64", pack(le, size+uint64(56+len(f.body)), size, uint64(0), uint32(0))}
	return pack(le, magic, uint32(math.MaxUint32), "WAVE", chunks(le, ds64, f), "data", uint32(math.MaxUint32))
}

func w64(parts ...part) []byte {
	const guid = "\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a"
	body := []byte("wave" + guid)
	for _, p := range parts {
		body = pack(le, body, p.id, guid, uint64(24+len(p.body)), p.body, make([]byte, -len(p.body)&7))
	}
	return pack(le, "riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00", uint64(24+len(body)), body)
}

// common returns a COMM chunk, which is that of AIFF-C if it names a compression.
func common(channels, samples, width int, rateHz uint64, compression string) part {
	shift := bits.LeadingZeros64(rateHz)
	body := pack(be, uint16(channels), uint32(samples), uint16(width), uint16(16383+63-shift), rateHz<<shift)
	if compression != "" {
		body = pack(be, body, compression, "\x00\x00")
	}
	return part{"COMM", body}
}

func soundChunk(offset int, data []byte) part {
	return part{"SSND", pack(be, uint32(offset), uint32(0), make([]byte, offset), data)}
}

const flacBlock = 250

// flacFile encodes with mewkiz/flac, in verbatim frames of one length.
func flacFile(t testing.TB, x [][]float64, width, declared int, metadata ...any) []byte {
	t.Helper()
	var blocks []*meta.Block
	for _, body := range metadata {
		kind := meta.TypeVorbisComment
		if p, ok := body.(part); ok {
			kind, body = meta.TypeApplication, &meta.Application{ID: be.Uint32([]byte("riff")), Data: chunks(le, p)}
		}
		blocks = append(blocks, &meta.Block{Header: meta.Header{Type: kind, Length: 1}, Body: body})
	}
	var out bytes.Buffer
	encoder, err := reference.NewEncoder(&out, &meta.StreamInfo{
		BlockSizeMin: flacBlock, BlockSizeMax: flacBlock, SampleRate: testRateHz,
		NChannels: uint8(len(x)), BitsPerSample: uint8(width), NSamples: uint64(declared),
	}, blocks...)
	if err != nil {
		t.Fatal(err)
	}
	encoder.EnablePredictionAnalysis(false)
	for at := 0; at < len(x[0]); at += flacBlock {
		n := min(flacBlock, len(x[0])-at)
		f := &frame.Frame{Header: frame.Header{
			HasFixedBlockSize: true, BlockSize: uint16(n), SampleRate: testRateHz, Channels: frame.Channels(len(x) - 1), BitsPerSample: uint8(width),
		}}
		for _, channel := range x {
			s := &frame.Subframe{SubHeader: frame.SubHeader{Pred: frame.PredVerbatim}, NSamples: n}
			for _, v := range channel[at : at+n] {
				s.Samples = append(s.Samples, int32(math.Ldexp(v, width-1)))
			}
			f.Subframes = append(f.Subframes, s)
		}
		if err := encoder.WriteFrame(f); err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

// patched returns a file with other bytes at an offset.
func patched(file []byte, offset int, fields ...any) []byte {
	file = slices.Clone(file)
	copy(file[offset:], pack(le, fields...))
	return file
}

func section(file []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
}

func mustHeader(t *testing.T, file *io.SectionReader) Header {
	t.Helper()
	h, err := ReadHeader(file)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func mustRead(t *testing.T, file *io.SectionReader, h Header, channels []int, first, n int64) [][]float32 {
	t.Helper()
	dst := make([][]float32, len(channels))
	for i := range dst {
		dst[i] = make([]float32, n)
	}
	var r Reader
	r.Reset(file, &h)
	if err := r.Read(dst, channels, first); err != nil {
		t.Fatal(err)
	}
	return dst
}

// checkFile compares a file with x: whole, and then in random stretches. Its
// damage must contain the given words, or be empty if they are.
func checkFile(t *testing.T, file []byte, x [][]float64, damage string) Header {
	t.Helper()
	h := mustHeader(t, section(file))
	if h.RateHz != testRateHz || h.Channels != len(x) || h.Samples != int64(len(x[0])) {
		t.Fatalf("%d Hz, %d channels, %d samples; want %d, %d, %d", h.RateHz, h.Channels, h.Samples, testRateHz, len(x), len(x[0]))
	}
	if !strings.Contains(h.Damage, damage) || damage == "" && h.Damage != "" {
		t.Errorf("damage %q, want %q", h.Damage, damage)
	}
	random := rand.New(rand.NewPCG(2, 0))
	channels, first, n := random.Perm(len(x)), int64(0), h.Samples
	for range 6 {
		for i, got := range mustRead(t, section(file), h, channels, first, n) {
			for j, v := range got {
				if want := float32(x[channels[i]][first+int64(j)]); v != want && !(math.IsNaN(float64(v)) && math.IsNaN(float64(want))) {
					t.Fatalf("sample %d of channel %d is %v, want %v", first+int64(j), channels[i], v, want)
				}
			}
		}
		channels, first = random.Perm(len(x))[:1], random.Int64N(h.Samples)
		n = 1 + random.Int64N(h.Samples-first)
	}
	return h
}

func checkRefused(t *testing.T, file []byte, want string) {
	t.Helper()
	if h, err := ReadHeader(section(file)); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %d samples and %v, want %q", h.Samples, err, want)
	}
}
