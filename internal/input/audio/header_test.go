package audio

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"testing"
)

// The offsets of the sizes in wav(monoFormat, monoData), and of its samples.
const riffSize, dataSize, samplesAt = 4, 40, 44

func TestChunkLayouts(t *testing.T) {
	odd, large := part{"note", []byte("odd")}, part{"iXML", bytes.Repeat([]byte("<x/>"), 1000)}
	whole, tagged := wav(monoFormat, monoData), wav(monoFormat, monoData, large)
	for name, file := range map[string][]byte{
		"data first":               wav(monoData, monoFormat),
		"chunks all round":         wav(odd, large, monoFormat, odd, monoData, odd, large),
		"padding left out":         slices.Delete(wav(odd, monoFormat, monoData), 23, 24),
		"padding is a space":       patched(wav(odd, monoFormat, monoData), 23, " "),
		"long fmt":                 wav(part{"fmt ", pack(le, monoFormat.body, uint16(0))}, monoData),
		"no RIFF size":             patched(tagged, riffSize, uint32(0)),
		"sizes unknown":            patched(patched(whole, riffSize, int32(-1)), dataSize, int32(-1)),
		"chunk appended":           slices.Concat(whole, chunks(le, large)),
		"last chunk cut off":       tagged[:len(tagged)-2000],
		"stray bytes behind":       slices.Concat(whole, monoData.body[:128]),
		"unused room behind":       slices.Concat(whole, make([]byte, 50_000)),
		"half a sample at the end": wav(monoFormat, part{"data", pack(le, monoData.body, "x")}),
		"huge chunk of no concern": wav(part{"JUNK", make([]byte, maxMetadata+1)}, monoFormat, monoData),
	} {
		t.Run(name, func(t *testing.T) { checkFile(t, file, mono, "") })
	}
	t.Run("block size of one channel", func(t *testing.T) {
		x := noise(2, 100, 16)
		checkFile(t, wav(rawFormat(le, 1, 2, testRateHz, 2, 16), part{"data", interleave(pcm16, x)}), x, "")
	})
}

func TestWrongSizes(t *testing.T) {
	whole := wav(monoFormat, monoData)
	declaring := func(size uint32) []byte { return patched(patched(whole, riffSize, 36+size), dataSize, size) }
	aiff := func(samples int) []byte {
		return form(be, "FORM", "AIFC", common(1, samples, 16, testRateHz, "sowt"), soundChunk(0, monoData.body))
	}
	const ssndSize, w64DataSize = 48, 96
	for _, c := range []struct {
		name   string
		file   []byte
		damage string
	}{
		{"none", declaring(0), "declares 0.000 s of sound but the file holds 0.250 s"},
		{"too few", declaring(1600), "declares 0.100 s"},
		{"too many", declaring(16000), "declares 1.000 s"},
		{"RF64 none", slices.Concat(rf64Head("RF64", monoFormat, 0), monoData.body), "declares 0.000 s"},
		{"RF64 too many", slices.Concat(rf64Head("RF64", monoFormat, 16e9), monoData.body), "declares 1000000.000 s"},
		{"W64 none", patched(w64(monoFormat, monoData), w64DataSize, uint64(24)), "declares 0.000 s"},
		{"AIFF none", patched(aiff(0), ssndSize, "\x00\x00\x00\x08"), "declares 0.000 s"},
		{"AIFF too many", aiff(8000), "declares 1.000 s"},
	} {
		t.Run(c.name, func(t *testing.T) { checkFile(t, c.file, mono, c.damage) })
	}
	t.Run("cut off behind a space for padding", func(t *testing.T) {
		file := patched(wav(monoFormat, part{"note", []byte("odd")}, monoData), 47, " ")
		checkFile(t, file[:len(file)-2000], [][]float64{mono[0][:1000]}, "holds 0.125 s")
	})
	t.Run("samples that look like a chunk", func(t *testing.T) {
		if h := mustHeader(t, section(patched(declaring(1600), samplesAt+1600, "loud", uint32(100)))); h.Samples != 2000 {
			t.Errorf("%d samples, want 2000", h.Samples)
		}
	})
}

// virtual is a long file: a head, and then in each byte the low bits of its offset.
type virtual []byte

func (head virtual) ReadAt(data []byte, offset int64) (int, error) {
	for i := range data {
		if at := offset + int64(i); at < int64(len(head)) {
			data[i] = head[at]
		} else {
			data[i] = byte(at % 31)
		}
	}
	return len(data), nil
}

func TestBeyondFourGiB(t *testing.T) {
	const size = 5 << 30
	for name, head := range map[string][]byte{
		"RF64":             rf64Head("RF64", monoFormat, size),
		"WAV size wrapped": patched(wav(monoFormat, part{"data", nil}), dataSize, uint32(size%(1<<32))),
	} {
		end := int64(len(head)) + size
		file := io.NewSectionReader(virtual(head), 0, end)
		h := mustHeader(t, file)
		if h.Samples != size/2 || h.Damage != "" {
			t.Fatalf("%s: %d samples and damage %q, want %d and none", name, h.Samples, h.Damage, int64(size/2))
		}
		want := float32((end-2)%31+(end-1)%31*256) / 32768
		if got := mustRead(t, file, h, []int{0}, h.Samples-1, 1)[0][0]; got != want {
			t.Errorf("%s: the last sample is %v, want %v", name, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	with := func(tag, channels, rateHz, stride, bits int) []byte {
		return wav(rawFormat(le, tag, channels, rateHz, stride, bits), monoData)
	}
	aifc := func(comm part) []byte { return form(be, "FORM", "AIFC", comm, soundChunk(0, monoData.body)) }
	whole, aiff, flac := wav(monoFormat, monoData), aifc(common(1, 2000, 16, 8000, "NONE")), flacFile(t, mono, 16, 0)
	for _, c := range []struct {
		file []byte
		want string
	}{
		{nil, "empty"},
		{[]byte("RIFF"), ErrNotAudio.Error()},
		{[]byte("<html>404 Not Found</html>"), ErrNotAudio.Error()},
		{form(le, "RIFF", "AVI ", monoData), ErrNotAudio.Error()},
		{wav(monoData), "fmt chunk is missing"},
		{wav(monoFormat), "no data chunk"},
		{wav(monoFormat, part{"data", nil}, part{"JUNK", make([]byte, 2000)}), "no samples"},
		{wav(monoFormat, monoData, monoData), "second recording"},
		{slices.Concat(whole, whole), "second recording"},
		{slices.Concat(aiff, aiff), "second recording"},
		{w64(monoFormat, part{"data", w64(monoFormat, monoData)}), "written to a pipe"},
		{with(7, 1, 8000, 1, 8), "compressed (WAV format 0x0007)"},
		{with(1, 1, 8000, 4, 24), "scale is not known"},
		{with(1, 2, 8000, 4, 24), "scale is not known"},
		{with(1, 1, 8000, 8, 64), "no known encoding"},
		{with(3, 1, 8000, 2, 16), "no known encoding"},
		{with(1, 1, 8000, 0, 0), "no known encoding"},
		{with(1, 0, 8000, 2, 16), "0 channels"},
		{with(1, 257, 8000, 514, 16), "limit is 1 to 256"},
		{with(1, 1, 99, 2, 16), "limit is 100 to 4000000 Hz"},
		{with(1, 1, 4_000_001, 2, 16), "limit is 100 to 4000000 Hz"},
		{wav(monoFormat, part{"bext", make([]byte, 4<<20+1)}, monoData), "limit of 4 MiB"},
		{wav(slices.Repeat([]part{{"JUNK", nil}}, 10_001)...), "limit of 10000 chunks"},
		{aifc(common(1, 2000, 16, 8000, "ulaw")), `compressed (AIFF-C "ulaw")`},
		{aifc(common(1, 2000, 16, 1<<60, "NONE")), "sample rate"},
		{aifc(part{"COMM", nil}), "COMM or SSND"},
		{flac[:42], "no samples"},
		{flac[:300], "none of its FLAC frames"},
	} {
		checkRefused(t, c.file, c.want)
	}
	mustHeader(t, section(with(1, 256, 4_000_000, 512, 16)))
	mustHeader(t, section(with(1, 1, 100, 2, 16)))
}

var errStorage = errors.New("connection reset")

// flaky fails once, after some reads.
type flaky struct {
	io.ReaderAt
	reads int
}

func (f *flaky) ReadAt(data []byte, offset int64) (int, error) {
	if f.reads--; f.reads == -1 {
		return 0, errStorage
	}
	return f.ReaderAt.ReadAt(data, offset)
}

func TestNoFailureToReadIsLost(t *testing.T) {
	for _, file := range [][]byte{wav(monoFormat, monoData, guano("2021-02-07T22:32:19Z")), flacFile(t, mono, 16, 0)} {
		for reads := 0; ; reads++ {
			f := &flaky{bytes.NewReader(file), reads}
			_, err := ReadHeader(io.NewSectionReader(f, 0, int64(len(file))))
			if f.reads >= 0 {
				break
			}
			if !errors.Is(err, errStorage) {
				t.Errorf("%s: read %d failed, and the error is %v", file[:4], reads, err)
			}
		}
	}
}

// Starts and calibrations are the publishers'. Counts and the sums of squared
// 16-bit samples are from libsndfile 1.2.2 and SoX.
func TestRealFiles(t *testing.T) {
	type facts struct {
		rateHz             int
		samples, squares   int64
		start              string
		volts, sensitivity float64
		damaged            bool
	}
	for name, want := range map[string]facts{
		"67416073.210610033655.flac":                   {8000, 2400137, 490110969608, "", 0, 0, false},
		"67416073.210610034155.flac":                   {8000, 2400292, 461167885606, "", 0, 0, false},
		"AUDIOMOTH.WAV":                                {48000, 240000, 2817759719, "AudioMoth comment 2021-05-01 23:32:00Z", 0, 0, false},
		"SanctSound_CI02_03_wind_20191026T155434Z.wav": {48000, 1440000, 21261449886, "harp chunk 2019-10-26 15:54:33.5", 0, 0, false},
		"SanctSound_MB01_05_ship_20200424T171317Z.wav": {48000, 259735, 408160189600, "", 0, 0, false},
		"jpod_foraging.wav":                            {64000, 1977393, 637677002922186, "icListen tags 2021-02-07 22:32:19Z", 3, -169, false},
		"pibuoy-v2-mk2-3-1645399051-hydrophone.flac":   {16000, 6018048, 4660071, "", 0, 0, true},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := os.ReadFile("../../../../shared/data/audio/" + name)
			if err != nil {
				t.Skip(err)
			}
			h := mustHeader(t, section(file))
			got := facts{h.RateHz, h.Samples, 0, spell(Claim{h.Start, h.StartSource}), h.PeakVolts, h.SensitivityDB, h.Damage != ""}
			for _, v := range mustRead(t, section(file), h, []int{0}, 0, h.Samples)[0] {
				got.squares += int64(v*32768) * int64(v*32768)
			}
			if got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

func FuzzReadHeader(f *testing.F) {
	x := noise(1, 40, 16)
	data := part{"data", interleave(pcm16, x)}
	f.Add(wav(extensibleFormat(pcm16, 1), data, part{"note", []byte("odd")}))
	f.Add(wav(monoFormat, harp(1, 1, cycle{0, 30, 40}, cycle{5, 30, 40}), data))
	f.Add(slices.Concat(rf64Head("RF64", monoFormat, 80), data.body))
	f.Add(w64(monoFormat, data))
	f.Add(form(be, "FORM", "AIFC", common(1, 40, 16, testRateHz, "sowt"), soundChunk(2, data.body)))
	f.Add(flacFile(f, x, 16, 40, guano("2021-02-07T22:32:19Z")))
	f.Fuzz(func(t *testing.T, file []byte) {
		if h, err := ReadHeader(section(file)); err == nil {
			checkInvariants(t, file, h)
		}
	})
}

// checkInvariants holds any accepted header to what callers rely on.
func checkInvariants(t *testing.T, file []byte, h Header) {
	t.Helper()
	if h.Channels < 1 || h.Channels > MaxChannels || h.RateHz < MinRateHz || h.RateHz > MaxRateHz || h.Samples < 1 || h.Offset < 0 {
		t.Fatalf("past the limits: %+v", h)
	}
	if h.Start.Time.IsZero() != (h.StartSource == "") || !(h.PeakVolts >= 0 && h.SensitivityDB <= 0) || math.IsInf(h.PeakVolts-h.SensitivityDB, 0) {
		t.Fatalf("senseless metadata: %+v", h)
	}
	var next int64
	for _, s := range h.Segments {
		if s.First != next || s.Samples < 1 || s.First+s.Samples > h.Samples || s.First == 0 && s.After != 0 {
			t.Fatalf("segments %v do not tile %d samples", h.Segments, h.Samples)
		}
		next += s.Samples
	}
	n := min(h.Samples, 100)
	mustRead(t, section(file), h, []int{h.Channels - 1}, h.Samples-n, n)
}
