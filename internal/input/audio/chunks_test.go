package audio

import (
	"bytes"
	"io"
	"slices"
	"testing"
)

// oddChunk has an odd length, and so is followed by a byte of padding.
var oddChunk = testChunk{"note", []byte("odd")}

func TestChunkLayouts(t *testing.T) {
	const paddingOffset = 23 // after an oddChunk that comes first
	large := testChunk{"iXML", bytes.Repeat([]byte("<x/>"), 1000)}
	whole := wavFile(monoFmt, monoData)
	tagged := wavFile(monoFmt, monoData, large)
	for name, file := range map[string][]byte{
		"data first":       wavFile(monoData, monoFmt),
		"chunks all round": wavFile(oddChunk, large, monoFmt, oddChunk, monoData, oddChunk, large),

		"padding left out":   slices.Delete(wavFile(oddChunk, monoFmt, monoData), paddingOffset, paddingOffset+1),
		"padding is a space": patched(wavFile(oddChunk, monoFmt, monoData), paddingOffset, " "),

		"long fmt":      wavFile(testChunk{"fmt ", pack(littleEndian, monoFmt.body, uint16(0))}, monoData),
		"no RIFF size":  patched(tagged, riffSizeOffset, uint32(0)),
		"sizes unknown": patched(patched(whole, riffSizeOffset, int32(-1)), dataSizeOffset, int32(-1)),

		"chunk appended":           slices.Concat(whole, packChunks(littleEndian, large)),
		"last chunk cut off":       tagged[:len(tagged)-2000],
		"stray bytes at the end":   slices.Concat(whole, monoData.body[:128]),
		"unused space at the end":  slices.Concat(whole, make([]byte, 50_000)),
		"half a sample at the end": wavFile(monoFmt, testChunk{"data", pack(littleEndian, monoData.body, "x")}),
		"huge unneeded chunk":      wavFile(testChunk{"JUNK", make([]byte, maxMetadataBytes+1)}, monoFmt, monoData),
	} {
		t.Run(name, func(t *testing.T) { checkFile(t, file, mono, "") })
	}
	t.Run("block size of one channel", func(t *testing.T) {
		stereo := noise(2, 100, 16)
		file := wavFile(rawFmtChunk(littleEndian, 1, 2, testRateHz, 2, 16), dataChunk(pcm16, stereo))
		checkFile(t, file, stereo, "")
	})
}

func TestWrongSizes(t *testing.T) {
	const (
		ssndSizeOffset    = 48
		w64DataSizeOffset = 96
	)
	wavDeclaring := func(size uint32) []byte {
		file := patched(wavFile(monoFmt, monoData), dataSizeOffset, size)
		return patched(file, riffSizeOffset, 36+size)
	}
	rf64Declaring := func(size uint64) []byte {
		return slices.Concat(rf64Header("RF64", monoFmt, size), monoData.body)
	}
	aiffDeclaring := func(samples int) []byte {
		return aifcFile(commChunk(1, samples, 16, testRateHz, "sowt"), ssndChunk(0, monoData.body))
	}
	for _, test := range []struct {
		name   string
		file   []byte
		damage string
	}{
		{"none", wavDeclaring(0), "declares 0.000 s of sound but the file holds 0.250 s"},
		{"too few", wavDeclaring(1600), "declares 0.100 s"},
		{"too many", wavDeclaring(16000), "declares 1.000 s"},
		{"RF64 none", rf64Declaring(0), "declares 0.000 s"},
		{"RF64 too many", rf64Declaring(16e9), "declares 1000000.000 s"},
		{"W64 none", patched(w64File(monoFmt, monoData), w64DataSizeOffset, uint64(24)), "declares 0.000 s"},
		{"AIFF none", patched(aiffDeclaring(0), ssndSizeOffset, "\x00\x00\x00\x08"), "declares 0.000 s"},
		{"AIFF too many", aiffDeclaring(8000), "declares 1.000 s"},
	} {
		t.Run(test.name, func(t *testing.T) { checkFile(t, test.file, mono, test.damage) })
	}
	t.Run("cut off after a space as padding", func(t *testing.T) {
		const paddingOffset = 47
		file := patched(wavFile(monoFmt, oddChunk, monoData), paddingOffset, " ")
		checkFile(t, file[:len(file)-2000], [][]float64{mono[0][:1000]}, "holds 0.125 s")
	})
	t.Run("samples that look like a chunk", func(t *testing.T) {
		file := patched(wavDeclaring(1600), samplesOffset+1600, "loud", uint32(100))
		h := mustReadHeader(t, section(file))
		if h.Samples != 2000 {
			t.Errorf("%d samples, want 2000", h.Samples)
		}
	})
}

// endlessFile begins with a header. Each later byte is its own offset modulo 31.
type endlessFile struct{ header []byte }

func (f endlessFile) ReadAt(data []byte, start int64) (int, error) {
	for i := range data {
		offset := start + int64(i)
		if offset < int64(len(f.header)) {
			data[i] = f.header[offset]
		} else {
			data[i] = byte(offset % 31)
		}
	}
	return len(data), nil
}

func TestBeyondFourGiB(t *testing.T) {
	const size = 5 << 30
	for name, header := range map[string][]byte{
		"RF64":             rf64Header("RF64", monoFmt, size),
		"WAV size wrapped": patched(wavFile(monoFmt, testChunk{"data", nil}), dataSizeOffset, uint32(size%(1<<32))),
	} {
		end := int64(len(header)) + size
		file := io.NewSectionReader(endlessFile{header}, 0, end)
		h := mustReadHeader(t, file)
		if h.Samples != size/2 || h.Damage != "" {
			t.Fatalf("%s: %d samples and damage %q, want %d and none", name, h.Samples, h.Damage, int64(size/2))
		}
		lowByte, highByte := (end-2)%31, (end-1)%31
		want := float32(lowByte+highByte*256) / 32768
		got := mustRead(t, file, h, []int{0}, h.Samples-1, 1)[0][0]
		if got != want {
			t.Errorf("%s: the last sample is %v, want %v", name, got, want)
		}
	}
}
