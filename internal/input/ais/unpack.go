package ais

import (
	"archive/zip"
	"bytes"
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

// A compressed log may grow by maxExpansion beyond its first freeBytes. Real ones grow about tenfold.
const (
	maxExpansion  = 500
	freeBytes     = 64 << 20
	maxZstdWindow = 128 << 20
)

// unpack reads a log in whatever wrapping it has.
func (s *scanner) unpack(file *io.SectionReader) error {
	var head [4]byte
	_, _ = file.ReadAt(head[:], 0) // a shorter file is text
	whole := func() *counter { return &counter{r: io.NewSectionReader(file, 0, file.Size())} }
	switch magic := string(head[:]); {
	case magic == "PAR1":
		return s.parquet(file)
	case magic[:2] == "\x1f\x8b":
		return s.text(func() (*delimited.Lines, error) {
			packed := whole()
			r, err := gzip.NewReader(packed)
			return bounded(r, &packed.n, err)
		})
	case magic == "\x28\xb5\x2f\xfd", magic[1:] == "\x2a\x4d\x18":
		return s.text(func() (*delimited.Lines, error) {
			packed := whole()
			r, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
			return bounded(r, &packed.n, err)
		})
	case magic[:3] == "BZh", magic == "\xfd7zX", magic == "7z\xbc\xaf", magic == "Rar!":
		return errPacking
	case magic == "PK\x03\x04":
		z, err := zip.NewReader(file, file.Size())
		if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written by these names
			return fmt.Errorf("it is a damaged or unfinished zip archive: %w", err)
		}
		if !delimited.IsWorkbook(z) {
			return s.archive(z, file.Size())
		}
	}
	return s.text(func() (*delimited.Lines, error) { return delimited.Open(file) })
}

// archive reads every log in a zip archive. It passes over notes and licences,
// but not over a member that is named as data.
func (s *scanner) archive(z *zip.Reader, size int64) error {
	var unpacked uint64
	for _, member := range z.File {
		if unpacked += min(member.UncompressedSize64, 1<<50); unpacked > uint64(freeBytes+maxExpansion*size) { //nolint:gosec // sizes are positive
			return errExpansion
		}
	}
	result := ErrNotAIS
	for _, member := range z.File {
		if member.FileInfo().IsDir() || strings.HasPrefix(path.Base(member.Name), ".") {
			continue
		}
		err := s.text(func() (*delimited.Lines, error) {
			r, err := member.Open() // it holds nothing that needs closing, and stops at the declared size
			if err != nil {
				return nil, err
			}
			return delimited.NewLines(r), nil
		})
		switch {
		case err == nil:
			result = nil
		case s.stopped != nil:
			return err
		case !errors.Is(err, ErrNotAIS) && !errors.Is(err, errPacking):
			if err = s.salvage(fmt.Errorf("member %s: %w", member.Name, err)); err != nil {
				return err
			}
			result = nil
		case slices.Contains(dataExtensions, strings.ToLower(path.Ext(member.Name))):
			s.summary.Damage = fmt.Sprintf("member %s was not used: %v", member.Name, err)
		}
	}
	return result
}

var dataExtensions = strings.Fields(".csv .tsv .nmea .ais .jsonl .ndjson .parquet .xlsx .gz .zst .zip .tar .bz2 .xz .7z")

var (
	errExpansion = fmt.Errorf("it unpacks to more than the limit of %d times its size", maxExpansion)
	errPacking   = errors.New("it is packed in a form that is not read; unpack it, or use gzip, zip or zstd alone")
)

// isTar reports whether a first line begins with a tar header.
func isTar(line []byte) bool {
	const magicAt = 257
	return bytes.HasPrefix(line[min(len(line), magicAt):], []byte("ustar"))
}

func failsChecksum(err error) bool {
	return errors.Is(err, gzip.ErrChecksum) || errors.Is(err, zip.ErrChecksum) || errors.Is(err, zstd.ErrCRCMismatch)
}

// counter counts the bytes that pass, and fails once they outgrow those that packed counts.
type counter struct {
	r      io.Reader
	n      int64
	packed *int64
}

func (c *counter) Read(p []byte) (int, error) {
	if c.packed != nil && c.n > freeBytes+maxExpansion**c.packed {
		return 0, errExpansion
	}
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

func bounded(r io.Reader, packed *int64, err error) (*delimited.Lines, error) {
	if err != nil {
		return nil, fmt.Errorf("it cannot be unpacked: %w", err)
	}
	return delimited.NewLines(&counter{r: r, packed: packed}), nil
}
