package audio

import (
	"slices"
	"testing"
	"time"
)

// cycle is a segment that starts some minutes and milliseconds after 2019-10-26 15:00.
type cycle struct{ minute, millisecond, bytes int }

// The offsets of some fields in an entry of a harp chunk.
const (
	monthField  = 1
	offsetField = 8
	rateField   = 20
	gainField   = 24
)

// harpChunk writes the fields in the order in which Triton's rdxwavhd.m reads them.
func harpChunk(version byte, channels int, cycles ...cycle) testChunk {
	var drift []float32
	if version == 2 {
		drift = make([]float32, channels)
	}
	body := pack(littleEndian,
		version, "V2.87     ", "D102", "SITE", "PROJECT ", // firmware, instrument, site and experiment
		uint8(1), "12345678", // the disk's number and serial number
		uint16(len(cycles)),
		int32(-11900000), int32(3300000), int16(900), // longitude, latitude and depth
		drift, make([]byte, 8))
	offset := 1000
	for _, c := range cycles {
		body = pack(littleEndian, body,
			[]byte{19, 10, 26, 15, byte(c.minute), 0}, uint16(c.millisecond),
			uint32(offset), uint32(c.bytes), uint32(c.bytes/500), // the last counts sectors
			uint32(testRateHz), uint8(1), // the sample rate and the gain
			make([]byte, 7), drift)
		offset += c.bytes
	}
	return testChunk{"harp", body}
}

// withSecondEntryField returns a version 1 chunk with another value in one field of its second entry.
func withSecondEntryField(harp testChunk, field int, value any) testChunk {
	const secondEntryOffset = 56 + 32
	return testChunk{harp.id, patched(harp.body, secondEntryOffset+field, value)}
}

func TestHARP(t *testing.T) {
	const wantStart = "harp chunk 2019-10-26 15:00:00.5"
	sound := noise(2, 1000, 16)
	cycles := []cycle{{0, 500, 1600}, {15, 750, 1600}, {30, 0, 800}}
	segments := []Segment{
		{First: 0, Samples: 400},
		{First: 400, Samples: 400, After: 15*time.Minute + 250*time.Millisecond},
		{First: 800, Samples: 200, After: 30*time.Minute - 500*time.Millisecond},
	}
	for _, test := range []struct {
		name   string
		harp   testChunk
		want   []Segment
		damage string
	}{
		{"version 1", harpChunk(1, 2, cycles...), segments, ""},
		{"version as a digit", harpChunk('1', 2, cycles...), segments, ""},
		{"version 2", harpChunk(2, 2, cycles...), segments, ""},
		{"excerpt", harpChunk(1, 2, cycles[0], cycles[1], cycle{30, 0, 9000}, cycle{45, 0, 9000}), segments, ""},
		{"empty segment", harpChunk(1, 2, cycles[0], cycle{5, 0, 0}, cycles[1], cycles[2]), segments, ""},
		{"one segment", harpChunk(1, 2, cycles[0]), []Segment{{Samples: 1000}}, ""},
		{"samples without a time", harpChunk(1, 2, cycles[:2]...), segments[:2], "no time for the last 0.025 s"},
		{"gain", withSecondEntryField(harpChunk(1, 2, cycles...), gainField, uint8(4)), segments, "gain of 4"},
	} {
		t.Run(test.name, func(t *testing.T) {
			for _, file := range [][]byte{
				wavFile(fmtChunk(pcm16, 2), test.harp, dataChunk(pcm16, sound)),
				flacFile(t, sound, 16, 0, foreignBlocks(test.harp)...),
			} {
				h := checkFile(t, file, sound, test.damage)
				start := describeStart(h)
				if start != wantStart || !slices.Equal(h.Segments, test.want) {
					t.Errorf("%s: %s with %v, want %v", h.Container, start, h.Segments, test.want)
				}
			}
		})
	}
}

func TestHARPRefusals(t *testing.T) {
	twoSegments := harpChunk(1, 1, cycle{0, 0, 1000}, cycle{15, 0, 1000})
	for want, harp := range map[string]testChunk{
		"breaks off in segment 2":   {"harp", twoSegments.body[:100]},
		"breaks off in segment 1":   {"harp", twoSegments.body[:60]},
		"has no valid time":         withSecondEntryField(twoSegments, monthField, uint8(13)),
		"one of 200000 Hz":          withSecondEntryField(twoSegments, rateField, uint32(200_000)),
		"their times are not known": withSecondEntryField(twoSegments, offsetField, uint32(4000)),
	} {
		checkRefused(t, wavFile(monoFmt, harp, monoData), want)
	}
}
