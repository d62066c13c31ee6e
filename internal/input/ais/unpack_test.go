package ais

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/passby/passby/internal/input/delimited"
)

// Writing to memory cannot fail, so the packers below ignore errors.

func gzipped(text string) string {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return data.String()
}

func zstdCompressed(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// zipped takes pairs of a name and a text.
func zipped(members ...string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for i := 0; i < len(members); i += 2 {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: members[i]})
		_, _ = io.WriteString(member, members[i+1])
	}
	_ = w.Close()
	return data.String()
}

func tarred(text string) string {
	var data bytes.Buffer
	w := tar.NewWriter(&data)
	_ = w.WriteHeader(&tar.Header{Name: "a.csv", Size: int64(len(text))})
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return data.String()
}

func TestPacking(t *testing.T) {
	log := "1742041845," + plainSentence + "\n"
	both := lines(plainFix, plainFix)
	mixedArchive := zipped(
		"README", "Terms of use",
		"d/", "",
		"d/a.csv", plainTable,
		"__MACOSX/._a.csv", "\x00\x05",
		"b.txt", log,
	)
	tooLongLine := plainTable + strings.Repeat("x", delimited.MaxLine+2)
	checkLogs(t, []logCase{
		{name: "gzip", log: gzipped(plainTable), want: plainFix},
		{name: "gzip appended to", log: gzipped(log) + gzipped(log), want: both},
		{
			name:   "gzip cut off",
			log:    gzipped(log) + gzipped(log)[:20],
			want:   plainFix,
			damage: "the 1 records before were used",
		},
		{name: "gzip cut off at once", log: gzipped(log)[:20], refusal: "breaks off"},
		{
			name: "gzip read twice",
			log:  gzipped(atTimes("03/04/2025 12:30:45", "03/15/2025 12:30:45")),
			want: lines("219000001 2025-03-04T12:30:45 57.5,10.25", plainFix),
		},
		{name: "zstd", log: zstdCompressed(plainJSON), want: plainFix},
		{name: "zip", log: mixedArchive, want: both},
		{
			name:   "zip with data that is not read",
			log:    zipped("a.csv", plainTable, "b.csv.gz", gzipped(plainTable)),
			want:   plainFix,
			damage: "member b.csv.gz was not used",
		},
		{
			name:   "zip goes on after a break",
			log:    zipped("a.csv", tooLongLine, "b.csv", plainTable),
			want:   both,
			damage: "member a.csv",
		},
		{
			name:    "zip with a changed digit",
			log:     strings.Replace(zipped("a.csv", plainTable), "57.5", "57.6", 1),
			refusal: "changed after it was packed",
		},
		{name: "zip of notes", log: zipped("README", "Terms of use"), refusal: "neither NMEA"},
		{name: "zip unfinished", log: zipped("a.csv", plainTable)[:80], refusal: "unfinished zip"},
		{name: "tar", log: gzipped(tarred(plainTable)), refusal: "unpack it"},
		{name: "bzip2", log: "BZh91AY&SY", refusal: "unpack it"},
	})
}

func TestLimits(t *testing.T) {
	var declaredTooLarge bytes.Buffer
	w := zip.NewWriter(&declaredTooLarge)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "a.csv", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	_ = w.Close()
	// 1024 copies of the filler unpack to 4 GiB of comments.
	filler := strings.Repeat(strings.Repeat("#", 1<<16-1)+"\n", 64)
	first := "1742041845," + plainSentence + "\n"
	checkLogs(t, []logCase{
		{
			name:    "tooLongLine line",
			log:     strings.Repeat("x", 2*delimited.MaxLine),
			refusal: "line 1 is longer than the limit of 1 MiB",
		},
		{
			name:    "zstd",
			log:     zstdCompressed(first) + strings.Repeat(zstdCompressed(filler), 1024),
			refusal: "limit of 500 times",
		},
		{name: "gzip", log: gzipped(first) + strings.Repeat(gzipped(filler), 1024), refusal: "limit of 500 times"},
		{name: "zip", log: declaredTooLarge.String(), refusal: "limit of 500 times"},
		// The frame's header follows RFC 8878, 3.1.1.1.2.
		{name: "zstd window of 1 GiB", log: "\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00x", refusal: "window size"},
	})
}
