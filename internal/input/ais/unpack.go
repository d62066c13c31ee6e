package ais

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/passby/passby/internal/input/delimited"
)

// maxExpansion limits how many times larger a log may become when it is unpacked.
// Real logs grow about tenfold.
const maxExpansion = 500

var errExpansion = fmt.Errorf("it unpacks to more than the limit of %d times its size", maxExpansion)

// maxUnpackedSize returns how many bytes may be unpacked from packedSize bytes.
func maxUnpackedSize(packedSize int64) int64 {
	const alwaysAllowed = 64 << 20
	return alwaysAllowed + maxExpansion*packedSize
}

func newGzipReader(packed io.Reader) (io.Reader, error) { return gzip.NewReader(packed) }

func newZstdReader(packed io.Reader) (io.Reader, error) {
	const maxWindow = 128 << 20
	return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

// compressedText returns an opener of the text in a compressed file.
func compressedText(file *io.SectionReader, decompress func(io.Reader) (io.Reader, error)) textOpener {
	return func() (*delimited.Lines, error) {
		packed := &countingReader{source: io.NewSectionReader(file, 0, file.Size())}
		unpacked, err := decompress(packed)
		if err != nil {
			return nil, fmt.Errorf("it cannot be unpacked: %w", err)
		}
		limited := &expansionLimiter{packed: packed, unpacked: &countingReader{source: unpacked}}
		return delimited.NewLines(limited), nil
	}
}

// countingReader counts the bytes that are read from its source.
type countingReader struct {
	source io.Reader
	count  int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	r.count += int64(n)
	return n, err
}

// expansionLimiter reads unpacked bytes, until there are too many for the packed bytes read so far.
type expansionLimiter struct {
	packed, unpacked *countingReader
}

func (r *expansionLimiter) Read(p []byte) (int, error) {
	if r.unpacked.count > maxUnpackedSize(r.packed.count) {
		return 0, errExpansion
	}
	return r.unpacked.Read(p)
}

func isChecksumError(err error) bool {
	return errors.Is(err, gzip.ErrChecksum) || errors.Is(err, zip.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch)
}

// dataExtensions mark the members of a zip archive that are expected to be logs.
var dataExtensions = []string{
	".csv", ".tsv", ".nmea", ".ais", ".jsonl", ".ndjson", ".parquet", ".xlsx",
	".gz", ".zst", ".zip", ".tar", ".bz2", ".xz", ".7z",
}

// scanZip reads every log in a zip archive. It skips other members, such as notes and licences,
// but notes it as damage if a skipped member has one of the dataExtensions.
func (s *scanner) scanZip(archive *zip.Reader, packedSize int64) error {
	if err := checkDeclaredSize(archive, packedSize); err != nil {
		return err
	}
	foundLog := false
	for _, member := range archive.File {
		hidden := strings.HasPrefix(path.Base(member.Name), ".")
		if hidden || member.FileInfo().IsDir() {
			continue
		}
		err := s.scanText(memberText(member))
		if s.emitErr != nil {
			return err
		}
		if errors.Is(err, ErrNotAIS) || errors.Is(err, errUnsupportedPacking) {
			if slices.Contains(dataExtensions, strings.ToLower(path.Ext(member.Name))) {
				s.summary.Damage = fmt.Sprintf("member %s was not used: %v", member.Name, err)
			}
			continue
		}
		if err != nil {
			err = s.tolerateTruncation(fmt.Errorf("member %s: %w", member.Name, err))
		}
		if err != nil {
			return err
		}
		foundLog = true
	}
	if !foundLog {
		return ErrNotAIS
	}
	return nil
}

// checkDeclaredSize refuses an archive that would unpack to too much. The sizes that its members
// declare are enough to go by, since archive/zip stops reading at those.
func checkDeclaredSize(archive *zip.Reader, packedSize int64) error {
	const maxMemberSize = 1 << 50 // keeps the sum from overflowing
	var total int64
	for _, member := range archive.File {
		total += int64(min(member.UncompressedSize64, maxMemberSize))
		if total > maxUnpackedSize(packedSize) {
			return errExpansion
		}
	}
	return nil
}

func memberText(member *zip.File) textOpener {
	return func() (*delimited.Lines, error) {
		r, err := member.Open() // r holds nothing that needs closing
		if err != nil {
			return nil, err
		}
		return delimited.NewLines(r), nil
	}
}
