package flac

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/mewkiz/flac/meta"
)

func TestReadStream(t *testing.T) {
	block := func(kind meta.Type, body any) *meta.Block {
		return &meta.Block{Header: meta.Header{Type: kind, Length: 100}, Body: body}
	}
	e := encoding{bits: 24, rateHz: 64000, blocks: []int{512}, subframe: plain.subframe}
	e.info = func(i *meta.StreamInfo) { i.NSamples, i.FrameSizeMin, i.FrameSizeMax = 1<<35+1, 14, 70_000 }
	e.metadata = []*meta.Block{
		block(meta.TypePadding, nil),
		block(meta.TypeApplication, &meta.Application{ID: 0x72696666, Data: []byte("guan\x02\x00\x00\x00ab")}), // riff
		block(meta.TypeApplication, &meta.Application{ID: 0x61696666, Data: []byte("other")}),                  // aiff
		block(meta.TypeVorbisComment, &meta.VorbisComment{Vendor: "v", Tags: [][2]string{{"DATE", "2021"}, {"a", "b=c"}}}),
	}
	file, bounds := e.encode(t, signal(1, 3, 600, 24))
	r := bytes.NewReader(slices.Concat([]byte("tag"), file))

	s, comments, err := ReadStream(r, 3)
	want := Stream{RateHz: 64000, Channels: 3, Bits: 24, Declared: 1<<35 + 1, MaxBlock: 512, MaxFrame: 70_000, Offset: int64(3 + bounds[0])}
	if err != nil || s != want || !slices.Equal(comments, []string{"DATE=2021", "a=b=c"}) {
		t.Errorf("got %+v, %q, %v; want %+v", s, comments, err, want)
	}
	if chunks, err := ReadForeign(r, 3); err != nil || len(chunks) != 1 || string(chunks[0]) != "guan\x02\x00\x00\x00ab" {
		t.Errorf("foreign chunks %q, %v; want the one from a WAV file", chunks, err)
	}
}

func TestReadStreamRefuses(t *testing.T) {
	const padding, lastPadding, comment = "\x01\x00\x00\x00", "\x81\x00\x00\x00", "\x04\x90\x00\x00"
	for _, c := range []struct{ blocks, want string }{
		{"", "breaks off in the block at byte 4"},
		{"\x80\x00\x00\x22short", "breaks off in the block at byte 4"},
		{lastPadding, "STREAMINFO"},
		{"\x80\x00\x00\x22" + strings.Repeat("\x00", 0x22), "STREAMINFO"},
		{strings.Repeat(padding, 1001), "limit of 1000"},
		{comment + strings.Repeat("\xff", 0x900000) + comment, "limit of 16 MiB"},
	} {
		if _, _, err := ReadStream(strings.NewReader("fLaC"+c.blocks), 0); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
