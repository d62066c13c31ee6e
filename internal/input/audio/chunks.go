package audio

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// The limits on the chunks of a file.
const (
	maxChunks = 10_000
	// maxMetadataBytes bounds each chunk that is read for its metadata.
	maxMetadataBytes = 4 << 20
	// maxChunkBytes bounds a 64-bit size, so that adding an offset to it cannot overflow.
	maxChunkBytes = math.MaxInt64 / 2
)

// The layout of a file of chunks. The file is itself one chunk, whose body begins with its type, such as WAVE.
const (
	chunkIDBytes     = 4
	chunkHeaderBytes = 8  // an ID and a 32-bit size
	fileHeaderBytes  = 12 // a chunk header and the type

	// W64 has a GUID in place of each ID and type. The GUID begins with the ID.
	guidBytes           = 16
	w64ChunkHeaderBytes = guidBytes + 8
	w64FileHeaderBytes  = w64ChunkHeaderBytes + guidBytes
)

const (
	// unknownSize is the size that a writer gives if it cannot seek back, or if 32 bits are too few.
	unknownSize = math.MaxUint32
	// maxTrailerBytes is how many stray bytes at the end of a file are taken for a tag or a sector's padding.
	maxTrailerBytes = 1024
)

// chunk is a part of a RIFF, W64 or AIFF file.
type chunk struct {
	id           string
	offset, size int64 // of the body
}

func (c chunk) end() int64 { return c.offset + c.size }

// chunkReader finds the chunks of a file.
type chunkReader struct {
	file  *io.SectionReader
	order binary.ByteOrder
	// isW64 is set if the chunks have GUIDs and 64-bit sizes, and begin at multiples of 8 bytes.
	isW64 bool
}

// walk calls visit for each chunk in the file. visit may correct the size of the chunk.
func (r chunkReader) walk(visit func(*chunk) error) error {
	offset := int64(fileHeaderBytes)
	if r.isW64 {
		offset = w64FileHeaderBytes
	}
	c, ok := r.chunkAt(offset)
	for visited := 0; ok; visited++ {
		if visited == maxChunks {
			return fmt.Errorf("it has more than the limit of %d chunks", maxChunks)
		}
		if err := visit(&c); err != nil {
			return err
		}
		c, ok = r.chunkAfter(c)
	}
	return nil
}

// chunkAt returns the chunk at an offset, if the bytes there look like a chunk header.
func (r chunkReader) chunkAt(offset int64) (chunk, bool) {
	headerBytes := int64(chunkHeaderBytes)
	if r.isW64 {
		headerBytes = w64ChunkHeaderBytes
	}
	header := readUpTo(r.file, offset, headerBytes)
	if int64(len(header)) < headerBytes || slices.ContainsFunc(header[:chunkIDBytes], isUnprintable) {
		return chunk{}, false
	}
	size := int64(r.order.Uint32(header[chunkIDBytes:]))
	if r.isW64 {
		sizeWithHeader := int64(min(r.order.Uint64(header[guidBytes:]), maxChunkBytes))
		size = max(0, sizeWithHeader-headerBytes)
	}
	return chunk{id: string(header[:chunkIDBytes]), offset: offset + headerBytes, size: size}, true
}

func isUnprintable(b byte) bool { return b < ' ' || b > '~' }

// chunkAfter returns the chunk that follows another. Some writers omit the padding between the two.
func (r chunkReader) chunkAfter(previous chunk) (chunk, bool) {
	alignment := int64(2)
	if r.isW64 {
		alignment = 8
	}
	end := previous.end()
	paddedEnd := (end + alignment - 1) &^ (alignment - 1)
	next, ok := r.chunkAt(paddedEnd)
	if paddedEnd == end || (ok && r.fits(next)) {
		return next, ok
	}
	unpadded, found := r.chunkAt(end)
	if found && (!ok || r.fits(unpadded)) {
		return unpadded, true
	}
	return next, ok
}

// fits reports whether a chunk ends within the file.
func (r chunkReader) fits(c chunk) bool { return c.end() <= r.file.Size() }

// body returns the contents of a chunk of metadata.
func (r chunkReader) body(c chunk) ([]byte, error) {
	if c.size > maxMetadataBytes && r.fits(c) {
		return nil, fmt.Errorf("its %q chunk at byte %d is larger than the limit of 4 MiB", c.id, c.offset)
	}
	return readUpTo(r.file, c.offset, min(c.size, maxMetadataBytes)), nil
}

// soundSize returns the actual size of the chunk that holds the samples, and the
// declared size to compare it with. A recorder that lost power leaves a size of
// zero, the size of a full file, or a size that it wrote some time earlier.
func (r chunkReader) soundSize(c chunk) (actual, declared int64) {
	available := r.file.Size() - c.offset
	excess := available - c.size
	// A 32-bit size wraps round at 4 GiB, and then only the low 32 bits of the excess are real.
	canWrap := !r.isW64 && available > math.MaxUint32
	wrappedExcess := int64(uint32(excess))
	switch {
	case !r.isW64 && c.size == unknownSize:
		return available, available
	case excess < 0: // the file is cut off
		return available, c.size
	case c.size > 0 && excess <= maxTrailerBytes, r.isFollowedByChunks(c):
		return c.size, c.size
	case canWrap && wrappedExcess <= maxTrailerBytes:
		return available - wrappedExcess, available - wrappedExcess
	case c.size > 0 && r.isBlankAt(c.end()):
		return c.size, c.size
	}
	return available, c.size // the samples go on past the declared size
}

// isFollowedByChunks reports whether real chunks follow c, rather than samples that look
// like a chunk. Real chunks lead to the end of the file, or to the end that its header declares.
func (r chunkReader) isFollowedByChunks(c chunk) bool {
	declaredEnd := int64(-1)
	if whole, ok := r.chunkAt(0); ok {
		declaredEnd = whole.end()
	}
	for range maxChunks {
		next, ok := r.chunkAfter(c)
		if !ok {
			return false
		}
		reachesDeclaredEnd := next.end() <= declaredEnd && declaredEnd-next.end() < chunkHeaderBytes
		reachesActualEnd := r.fits(next) && r.file.Size()-next.end() <= maxTrailerBytes
		if reachesDeclaredEnd || reachesActualEnd {
			return true
		}
		c = next
	}
	return true // walk will refuse the file for having too many chunks
}

// isBlankAt reports whether the bytes at an offset look like space that was allocated and never written.
func (r chunkReader) isBlankAt(offset int64) bool {
	const bytesToCheck = 4096
	data := readUpTo(r.file, offset, bytesToCheck)
	return len(data) == 0 || slices.Min(data) == slices.Max(data)
}

// secondRecordingError is the error for files that were concatenated.
func secondRecordingError(c chunk) error {
	return fmt.Errorf("it holds a second recording, in a %q chunk at byte %d; save each as a file of its own",
		c.id, c.offset)
}
