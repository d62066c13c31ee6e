package audio

import (
	"slices"
	"testing"
	"time"
)

// cycle is a segment that starts some minutes and milliseconds after 2019-10-26 15:00.
type cycle struct{ minute, millisecond, bytes int }

// harp writes the fields in the order that Triton's rdxwavhd.m reads them.
func harp(version byte, channels int, cycles ...cycle) part {
	var drift []float32
	if version == 2 {
		drift = make([]float32, channels)
	}
	body := pack(le, version, "V2.87     ", "D102", "SITE", "PROJECT ", uint8(1), "12345678", uint16(len(cycles)),
		int32(-11900000), int32(3300000), int16(900), drift, make([]byte, 8))
	location := 1000
	for _, c := range cycles {
		body = pack(le, body, []byte{19, 10, 26, 15, byte(c.minute), 0}, uint16(c.millisecond),
			uint32(location), uint32(c.bytes), uint32(c.bytes/500), uint32(testRateHz), uint8(1), make([]byte, 7), drift)
		location += c.bytes
	}
	return part{"harp", body}
}

// changed returns a version 1 chunk with another value in a field of its second segment.
func changed(p part, field int, value any) part {
	return part{p.id, patched(p.body, 56+32+field, value)}
}

func TestHARP(t *testing.T) {
	const gain = 24
	x := noise(2, 1000, 16)
	duty := []cycle{{0, 500, 1600}, {15, 750, 1600}, {30, 0, 800}}
	segments := []Segment{{0, 400, 0}, {400, 400, 15*time.Minute + 250*time.Millisecond}, {800, 200, 30*time.Minute - 500*time.Millisecond}}
	for _, c := range []struct {
		name   string
		harp   part
		want   []Segment
		damage string
	}{
		{"version 1", harp(1, 2, duty...), segments, ""},
		{"version as a digit", harp('1', 2, duty...), segments, ""},
		{"version 2", harp(2, 2, duty...), segments, ""},
		{"excerpt", harp(1, 2, duty[0], duty[1], cycle{30, 0, 9000}, cycle{45, 0, 9000}), segments, ""},
		{"empty segment", harp(1, 2, duty[0], cycle{5, 0, 0}, duty[1], duty[2]), segments, ""},
		{"one segment", harp(1, 2, duty[0]), []Segment{{0, 1000, 0}}, ""},
		{"samples without a time", harp(1, 2, duty[:2]...), segments[:2], "no time for the last 0.025 s"},
		{"gain", changed(harp(1, 2, duty...), gain, uint8(4)), segments, "gain of 4"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, file := range [][]byte{wav(format(pcm16, 2), c.harp, part{"data", interleave(pcm16, x)}), flacFile(t, x, 16, 0, c.harp)} {
				h := checkFile(t, file, x, c.damage)
				if start := spell(Claim{h.Start, h.StartSource}); start != "harp chunk 2019-10-26 15:00:00.5" || !slices.Equal(h.Segments, c.want) {
					t.Errorf("%s: %s with %v, want %v", h.Container, start, h.Segments, c.want)
				}
			}
		})
	}
}

func TestHARPRefusals(t *testing.T) {
	const month, location, rate = 1, 8, 20
	two := harp(1, 1, cycle{0, 0, 1000}, cycle{15, 0, 1000})
	for want, p := range map[string]part{
		"breaks off in segment 2":   {"harp", two.body[:100]},
		"breaks off in segment 1":   {"harp", two.body[:60]},
		"has no valid time":         changed(two, month, uint8(13)),
		"one of 200000 Hz":          changed(two, rate, uint32(200_000)),
		"their times are not known": changed(two, location, uint32(4000)),
	} {
		checkRefused(t, wav(monoFormat, p, monoData), want)
	}
}
