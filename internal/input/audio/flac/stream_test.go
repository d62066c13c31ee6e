package flac

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/mewkiz/flac/meta"
)

func TestReadStream(t *testing.T) {
	const (
		prefix   = "tag" // in front of the stream
		wavChunk = "guan\x02\x00\x00\x00ab"
	)
	block := func(kind meta.Type, body any) *meta.Block {
		return &meta.Block{Header: meta.Header{Type: kind, Length: 100}, Body: body}
	}
	application := func(id, data string) *meta.Block {
		body := &meta.Application{ID: binary.BigEndian.Uint32([]byte(id)), Data: []byte(data)}
		return block(meta.TypeApplication, body)
	}
	tags := [][2]string{{"DATE", "2021"}, {"a", "b=c"}}
	e := encoding{
		bits:       24,
		rateHz:     64000,
		blockSizes: []int{512},
		subframe:   verbatim.subframe,
		editInfo: func(info *meta.StreamInfo) {
			info.NSamples = 1<<35 + 1
			info.FrameSizeMin = 14
			info.FrameSizeMax = 70_000
		},
		metadata: []*meta.Block{
			block(meta.TypePadding, nil),
			application("riff", wavChunk),
			application("aiff", "other"),
			block(meta.TypeVorbisComment, &meta.VorbisComment{Vendor: "v", Tags: tags}),
		},
	}
	file, offsets := e.encode(t, testSignal(1, 3, 600, 24))
	reader := bytes.NewReader(slices.Concat([]byte(prefix), file))

	got, comments, err := ReadStream(reader, int64(len(prefix)))
	want := Stream{
		RateHz:   64000,
		Channels: 3,
		Bits:     24,
		Declared: 1<<35 + 1,
		MaxBlock: 512,
		MaxFrame: 70_000,
		Offset:   int64(len(prefix) + offsets[0]),
	}
	if err != nil || got != want || !slices.Equal(comments, []string{"DATE=2021", "a=b=c"}) {
		t.Errorf("got %+v, %q, %v; want %+v", got, comments, err, want)
	}

	chunks, err := ReadForeign(reader, int64(len(prefix)))
	if err != nil || len(chunks) != 1 || string(chunks[0]) != wavChunk {
		t.Errorf("foreign chunks %q, %v; want the one from a WAV file", chunks, err)
	}
}

func TestReadStreamRefuses(t *testing.T) {
	// These are block headers: a type, whose top bit marks the last block, and a size.
	const (
		lastStreamInfo = "\x80\x00\x00\x22"
		emptyPadding   = "\x01\x00\x00\x00"
		lastPadding    = "\x81\x00\x00\x00"
		nineMiBComment = "\x04\x90\x00\x00"
	)
	for _, test := range []struct{ blocks, want string }{
		{"", "breaks off in the block at byte 4"},
		{lastStreamInfo + "short", "breaks off in the block at byte 4"},
		{lastPadding, "STREAMINFO"},
		{lastStreamInfo + strings.Repeat("\x00", 0x22), "STREAMINFO"},
		{strings.Repeat(emptyPadding, 1001), "limit of 1000"},
		{nineMiBComment + strings.Repeat("\xff", 9<<20) + nineMiBComment, "limit of 16 MiB"},
	} {
		_, _, err := ReadStream(strings.NewReader("fLaC"+test.blocks), 0)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
