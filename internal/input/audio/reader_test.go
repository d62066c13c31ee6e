package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestWAVEncodings(t *testing.T) {
	for _, e := range []Encoding{
		{Bits: 8, Bytes: 1, Unsigned: true}, {Bits: 12, Bytes: 2}, {Bits: 16, Bytes: 2}, {Bits: 20, Bytes: 3}, {Bits: 24, Bytes: 3},
		{Bits: 32, Bytes: 4}, {Bits: 32, Bytes: 4, Float: true}, {Bits: 64, Bytes: 8, Float: true},
	} {
		big := e
		big.BigEndian = true
		x := noise(3, 1001, e.Bits)
		f, data, bigData := format(e, 3), part{"data", interleave(e, x)}, part{"data", interleave(big, x)}
		for name, file := range map[string][]byte{
			"WAV":                 wav(f, data),
			"WAV extensible":      wav(extensibleFormat(e, 3), data),
			"WAV RIFX":            form(be, "RIFX", "WAVE", format(big, 3), bigData),
			"WAV RIFX extensible": form(be, "RIFX", "WAVE", extensibleFormat(big, 3), bigData),
			"RF64":                slices.Concat(rf64Head("RF64", f, uint64(len(data.body))), data.body),
			"BW64":                slices.Concat(rf64Head("BW64", f, uint64(len(data.body))), data.body),
			"W64":                 w64(part{"junk", []byte("odd")}, f, data, part{"levl", make([]byte, 2000)}),
		} {
			t.Run(fmt.Sprint(name, " ", e), func(t *testing.T) {
				if h := checkFile(t, file, x, ""); h.Container != strings.Fields(name)[0] || h.Encoding.Bits != e.Bits || h.Encoding.Float != e.Float {
					t.Errorf("read as %s, %s", h.Container, h.Encoding)
				}
			})
		}
	}
	t.Run("24 bits in 32, longer than the buffer", func(t *testing.T) {
		e, x := Encoding{Bits: 24, Bytes: 4}, noise(5, 20_000, 24)
		checkFile(t, wav(extensibleFormat(e, 5), part{"data", interleave(e, x)}), x, "")
	})
}

func TestAIFFEncodings(t *testing.T) {
	for _, c := range []struct {
		compression string
		e           Encoding
	}{
		{"", Encoding{Bits: 8, Bytes: 1}},
		{"", Encoding{Bits: 12, Bytes: 2, BigEndian: true}},
		{"", Encoding{Bits: 24, Bytes: 3, BigEndian: true}},
		{"NONE", Encoding{Bits: 16, Bytes: 2, BigEndian: true}},
		{"in32", Encoding{Bits: 32, Bytes: 4, BigEndian: true}},
		{"sowt", pcm16},
		{"42n1", Encoding{Bits: 24, Bytes: 3}},
		{"raw ", Encoding{Bits: 8, Bytes: 1, Unsigned: true}},
		{"fl32", Encoding{Bits: 32, Bytes: 4, Float: true, BigEndian: true}},
		{"FL64", Encoding{Bits: 64, Bytes: 8, Float: true, BigEndian: true}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			kind, x := "AIFC", noise(3, 1001, c.e.Bits)
			if c.compression == "" {
				kind = "AIFF"
			}
			comm, data := common(3, 1001, c.e.Bits, testRateHz, c.compression), interleave(c.e, x)
			checkFile(t, form(be, "FORM", kind, comm, soundChunk(0, data)), x, "")
			checkFile(t, form(be, "FORM", kind, part{"ANNO", []byte("odd")}, soundChunk(6, data), comm), x, "")
		})
	}
}

func TestFLAC(t *testing.T) {
	for _, width := range []int{8, 12, 16, 20, 24} {
		x := noise(3, 1001, width)
		checkFile(t, flacFile(t, x, width, 1001), x, "")
	}
	// A frame is a header of 7 bytes, a subframe's of 1, the samples and a CRC.
	const head, frame = 42, 7 + 1 + 2*flacBlock + 2
	counted, uncounted := flacFile(t, mono, 16, 2000), flacFile(t, mono, 16, 0)
	holed := slices.Clone(mono[0])
	copy(holed[3*flacBlock:], slices.Repeat([]float64{math.NaN()}, 2*flacBlock))
	for _, c := range []struct {
		name   string
		file   []byte
		want   []float64
		damage string
	}{
		{"no count", uncounted, mono[0], ""},
		{"ID3 tag", pack(le, "ID3\x03\x00\x00\x00\x00\x01\x02", make([]byte, 130), counted), mono[0], ""},
		{"ID3 tag with footer", pack(le, "ID3\x04\x00\x10\x00\x00\x00\x05", make([]byte, 15), counted), mono[0], ""},
		{"cut off", counted[:head+4*frame+99], mono[0][:1000], "declares 0.250 s of sound but the file holds 0.125 s"},
		{"cut off with no count", uncounted[:head+4*frame+99], mono[0][:1000], "breaks off within a frame after 0.125 s"},
		{"cut from a longer stream", slices.Concat(uncounted[:head], uncounted[head+4*frame:]), mono[0][1000:], ""},
		{"damaged frames", patched(counted, head+4*frame-50, make([]byte, 100)), holed, ""},
	} {
		t.Run(c.name, func(t *testing.T) { checkFile(t, c.file, [][]float64{c.want}, c.damage) })
	}
}

func TestAgainstSoX(t *testing.T) {
	if _, err := exec.LookPath("sox"); err != nil {
		t.Skip("sox is not installed")
	}
	x := noise(3, 1001, 16)
	source := wav(format(pcm16, 3), part{"data", interleave(pcm16, x)})
	for _, flags := range []string{
		"-t wav -b 24", "-t wav -b 24 -B", "-t wav -b 64 -e float", "-t w64 -b 24", "-t aiff -b 32", "-t aifc -b 32 -e float", "-t flac -b 24",
	} {
		t.Run(flags, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "x")
			command := exec.Command("sox", append(strings.Fields("-D -t wav - "+flags), path)...)
			command.Stdin = bytes.NewReader(source)
			if out, err := command.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			file, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkFile(t, file, x, "")
		})
	}
}

func TestReadRefuses(t *testing.T) {
	var r Reader
	dst := [][]float32{make([]float32, 100)}
	for _, file := range [][]byte{wav(monoFormat, monoData, part{"JUNK", make([]byte, 500)}), flacFile(t, mono, 16, 0)} {
		h := mustHeader(t, section(file))
		r.Reset(section(file), &h)
		for _, c := range []struct {
			channel int
			first   int64
		}{{0, -1}, {0, 1901}, {1, 0}, {-1, 0}} {
			if err := r.Read(dst, []int{c.channel}, c.first); err == nil {
				t.Errorf("%s: read channel %d from sample %d", h.Container, c.channel, c.first)
			}
		}
		r.Reset(io.NewSectionReader(bytes.NewReader(file[:1000]), 0, int64(len(file))), &h)
		if err := r.Read(dst, []int{0}, 1900); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s that has shrunk: %v, want io.ErrUnexpectedEOF", h.Container, err)
		}
	}
}
