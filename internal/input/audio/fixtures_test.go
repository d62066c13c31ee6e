package audio

// This file builds the recordings that the tests read.

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	reference "github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"
)

const testRateHz = 8000

// The offsets of the two sizes and of the samples in wavFile(monoFmt, monoData).
const (
	riffSizeOffset = 4
	dataSizeOffset = 40
	samplesOffset  = 44
)

var (
	littleEndian binary.ByteOrder = binary.LittleEndian
	bigEndian    binary.ByteOrder = binary.BigEndian

	pcm16 = Encoding{Bits: 16, Bytes: 2}
	// mono is a quarter of a second of noise, and monoFmt and monoData are its WAV chunks.
	mono     = noise(1, 2000, 16)
	monoFmt  = fmtChunk(pcm16, 1)
	monoData = dataChunk(pcm16, mono)
)

// noise returns channels of random samples that a given number of bits holds exactly.
// Each channel begins with the lowest and the highest possible sample.
func noise(channels, samples, bitDepth int) [][]float64 {
	random := rand.New(rand.NewPCG(1, uint64(bitDepth)))
	fullScale := math.Ldexp(1, min(bitDepth, 32)-1)
	sound := make([][]float64, channels)
	for c := range sound {
		sound[c] = []float64{-1, 1 - 1/fullScale}
		for len(sound[c]) < samples {
			counts := math.Floor((2*random.Float64() - 1) * fullScale)
			sound[c] = append(sound[c], counts/fullScale)
		}
	}
	return sound
}

// pack concatenates strings, bytes and numbers of fixed size.
func pack(order binary.ByteOrder, fields ...any) []byte {
	var data []byte
	for _, field := range fields {
		if text, ok := field.(string); ok {
			field = []byte(text)
		}
		var err error
		data, err = binary.Append(data, order, field)
		if err != nil {
			panic(err)
		}
	}
	return data
}

// patched returns a copy of a file with little-endian fields written over it at an offset.
func patched(file []byte, offset int, fields ...any) []byte {
	file = slices.Clone(file)
	copy(file[offset:], pack(littleEndian, fields...))
	return file
}

func byteOrderOf(e Encoding) binary.ByteOrder {
	if e.BigEndian {
		return bigEndian
	}
	return littleEndian
}

// interleave encodes channels of samples as PCM.
func interleave(e Encoding, sound [][]float64) []byte {
	var data []byte
	for i := range sound[0] {
		for _, channel := range sound {
			data = append(data, encodeSample(e, channel[i])...)
		}
	}
	return data
}

func encodeSample(e Encoding, value float64) []byte {
	var word uint64
	switch {
	case e.Float && e.Bytes == 4:
		word = uint64(math.Float32bits(float32(value)))
	case e.Float:
		word = math.Float64bits(value)
	case e.Unsigned:
		word = uint64(128 + 128*value)
	default:
		word = uint64(int64(math.Ldexp(value, 8*e.Bytes-1)))
	}
	sample := binary.LittleEndian.AppendUint64(nil, word)[:e.Bytes]
	if e.BigEndian {
		slices.Reverse(sample)
	}
	return sample
}

// testChunk is a chunk to be written.
type testChunk struct {
	id   string
	body []byte
}

// packChunks writes chunks, each padded to an even length.
func packChunks(order binary.ByteOrder, chunks ...testChunk) []byte {
	var data []byte
	for _, c := range chunks {
		padding := make([]byte, len(c.body)%2)
		data = append(data, pack(order, c.id, uint32(len(c.body)), c.body, padding)...)
	}
	return data
}

// chunkFile returns a RIFF or AIFF file, such as one with the ID "RIFF" and the type "WAVE".
func chunkFile(order binary.ByteOrder, id, fileType string, chunks ...testChunk) []byte {
	body := pack(order, fileType, packChunks(order, chunks...))
	return packChunks(order, testChunk{id, body})
}

func wavFile(chunks ...testChunk) []byte { return chunkFile(littleEndian, "RIFF", "WAVE", chunks...) }

func rifxFile(chunks ...testChunk) []byte { return chunkFile(bigEndian, "RIFX", "WAVE", chunks...) }

func aifcFile(chunks ...testChunk) []byte { return chunkFile(bigEndian, "FORM", "AIFC", chunks...) }

func dataChunk(e Encoding, sound [][]float64) testChunk {
	return testChunk{"data", interleave(e, sound)}
}

// rawFmtChunk returns a fmt chunk whose fields need not agree with each other.
func rawFmtChunk(order binary.ByteOrder, tag, channels, rateHz, blockAlign, bitDepth int) testChunk {
	bytesPerSecond := rateHz * blockAlign
	return testChunk{"fmt ", pack(order,
		uint16(tag), uint16(channels), uint32(rateHz), uint32(bytesPerSecond), uint16(blockAlign), uint16(bitDepth))}
}

// formatTag returns WAVE_FORMAT_IEEE_FLOAT or WAVE_FORMAT_PCM.
func formatTag(e Encoding) int {
	if e.Float {
		return 3
	}
	return 1
}

func fmtChunk(e Encoding, channels int) testChunk {
	return rawFmtChunk(byteOrderOf(e), formatTag(e), channels, testRateHz, channels*e.Bytes, e.Bits)
}

// extensibleFmtChunk returns a fmt chunk of WAVE_FORMAT_EXTENSIBLE.
func extensibleFmtChunk(e Encoding, channels int) testChunk {
	const (
		extensionBytes = uint16(22)
		channelMask    = uint32(0)
	)
	order := byteOrderOf(e)
	subformatGUID := pack(order, uint32(formatTag(e)), uint16(0), uint16(0x10), "\x80\x00\x00\xaa\x00\x38\x9b\x71")
	c := rawFmtChunk(order, 0xfffe, channels, testRateHz, channels*e.Bytes, 8*e.Bytes)
	c.body = pack(order, c.body, extensionBytes, uint16(e.Bits), channelMask, subformatGUID)
	return c
}

// rf64Header returns an RF64 or BW64 file up to its samples (EBU Tech 3306).
func rf64Header(id string, fmtChunk testChunk, dataSize uint64) []byte {
	const seeDS64 = uint32(math.MaxUint32)
	fileSize := dataSize + uint64(56+len(fmtChunk.body))
	ds64 := testChunk{"ds64", pack(littleEndian, fileSize, dataSize, uint64(0), uint32(0))}
	return pack(littleEndian, id, seeDS64, "WAVE", packChunks(littleEndian, ds64, fmtChunk), "data", seeDS64)
}

func w64File(chunks ...testChunk) []byte {
	const (
		riffGUID    = "riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00"
		guidSuffix  = "\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a"
		headerBytes = 24
	)
	body := []byte("wave" + guidSuffix)
	for _, c := range chunks {
		padding := make([]byte, -len(c.body)&7) // to a multiple of 8
		body = pack(littleEndian, body, c.id, guidSuffix, uint64(headerBytes+len(c.body)), c.body, padding)
	}
	return pack(littleEndian, riffGUID, uint64(headerBytes+len(body)), body)
}

// commChunk returns the COMM chunk of AIFF, or that of AIFF-C if compression is not "".
func commChunk(channels, samples, bitDepth int, rateHz uint64, compression string) testChunk {
	// The rate is an 80-bit float, whose mantissa begins with a one.
	shift := bits.LeadingZeros64(rateHz)
	exponent := uint16(16383 + 63 - shift)
	body := pack(bigEndian, uint16(channels), uint32(samples), uint16(bitDepth), exponent, rateHz<<shift)
	if compression != "" {
		const emptyName = "\x00\x00"
		body = pack(bigEndian, body, compression, emptyName)
	}
	return testChunk{"COMM", body}
}

// ssndChunk returns an SSND chunk whose samples follow some unused bytes.
func ssndChunk(unusedBytes int, data []byte) testChunk {
	const blockSize = uint32(0)
	return testChunk{"SSND", pack(bigEndian, uint32(unusedBytes), blockSize, make([]byte, unusedBytes), data)}
}

const flacBlockSize = 250

// flacFile encodes sound with mewkiz/flac, in verbatim frames of flacBlockSize samples.
// Its header declares the given number of samples.
func flacFile(t testing.TB, sound [][]float64, bitDepth, declared int, blocks ...*meta.Block) []byte {
	t.Helper()
	info := &meta.StreamInfo{
		BlockSizeMin:  flacBlockSize,
		BlockSizeMax:  flacBlockSize,
		SampleRate:    testRateHz,
		NChannels:     uint8(len(sound)),
		BitsPerSample: uint8(bitDepth),
		NSamples:      uint64(declared),
	}
	var out bytes.Buffer
	encoder, err := reference.NewEncoder(&out, info, blocks...)
	if err != nil {
		t.Fatal(err)
	}
	encoder.EnablePredictionAnalysis(false)
	for start := 0; start < len(sound[0]); start += flacBlockSize {
		end := min(start+flacBlockSize, len(sound[0]))
		if err := encoder.WriteFrame(verbatimFrame(sound, start, end, bitDepth)); err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

func verbatimFrame(sound [][]float64, start, end, bitDepth int) *frame.Frame {
	f := &frame.Frame{Header: frame.Header{
		HasFixedBlockSize: true,
		BlockSize:         uint16(end - start),
		SampleRate:        testRateHz,
		Channels:          frame.Channels(len(sound) - 1),
		BitsPerSample:     uint8(bitDepth),
	}}
	for _, channel := range sound {
		subframe := &frame.Subframe{SubHeader: frame.SubHeader{Pred: frame.PredVerbatim}, NSamples: end - start}
		for _, value := range channel[start:end] {
			subframe.Samples = append(subframe.Samples, int32(math.Ldexp(value, bitDepth-1)))
		}
		f.Subframes = append(f.Subframes, subframe)
	}
	return f
}

// flacBlock returns a FLAC metadata block. The encoder works out its length, if that is not 0.
func flacBlock(kind meta.Type, body any) *meta.Block {
	return &meta.Block{Header: meta.Header{Type: kind, Length: 1}, Body: body}
}

// foreignBlocks stores WAV chunks as flac --keep-foreign-metadata does.
func foreignBlocks(chunks ...testChunk) []*meta.Block {
	var blocks []*meta.Block
	for _, c := range chunks {
		body := &meta.Application{ID: bigEndian.Uint32([]byte("riff")), Data: packChunks(littleEndian, c)}
		blocks = append(blocks, flacBlock(meta.TypeApplication, body))
	}
	return blocks
}
