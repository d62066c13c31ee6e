package audio

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// trailer is how many stray bytes at the end of a file pass for a tag or a sector's padding.
const trailer = 1024

// chunk is a part of a RIFF, W64 or AIFF file.
type chunk struct {
	id           string
	offset, size int64 // of the body
}

// chunker knows how one container frames its chunks.
type chunker struct {
	r     *io.SectionReader
	order binary.ByteOrder
	// wide is set for W64, whose chunks have GUIDs and 64-bit sizes and lie on multiples of 8.
	wide bool
}

// at returns the chunk at an offset, if what stands there looks like one.
func (c chunker) at(offset int64) (chunk, bool) {
	length := int64(8)
	if c.wide {
		length = 24
	}
	head := readUpTo(c.r, offset, length)
	if int64(len(head)) < length || slices.ContainsFunc(head[:4], func(b byte) bool { return b < ' ' || b > '~' }) {
		return chunk{}, false
	}
	size := int64(c.order.Uint32(head[4:]))
	if c.wide {
		size = max(0, int64(min(c.order.Uint64(head[16:]), math.MaxInt64/2))-length)
	}
	return chunk{string(head[:4]), offset + length, size}, true
}

// after returns the chunk that follows another. Some writers omit the padding between.
func (c chunker) after(previous chunk) (chunk, bool) {
	end := previous.offset + previous.size
	padded := end + end&1
	if c.wide {
		padded = (end + 7) &^ 7
	}
	next, ok := c.at(padded)
	if padded != end && (!ok || !c.fits(next)) {
		if unpadded, found := c.at(end); found && (!ok || c.fits(unpadded)) {
			return unpadded, true
		}
	}
	return next, ok
}

func (c chunker) fits(k chunk) bool { return k.offset+k.size <= c.r.Size() }

// walk visits the chunks from an offset on. A visit may correct a chunk's size.
func (c chunker) walk(offset int64, visit func(*chunk) error) error {
	k, ok := c.at(offset)
	for n := 0; ok; n++ {
		if n == maxChunks {
			return fmt.Errorf("it has more than the limit of %d chunks", maxChunks)
		}
		if err := visit(&k); err != nil {
			return err
		}
		k, ok = c.after(k)
	}
	return nil
}

// body returns the contents of a chunk of metadata.
func (c chunker) body(k *chunk) ([]byte, error) {
	if k.size > maxMetadata && c.fits(*k) {
		return nil, fmt.Errorf("its %q chunk at byte %d is larger than the limit of 4 MiB", k.id, k.offset)
	}
	return readUpTo(c.r, k.offset, min(k.size, maxMetadata)), nil
}

// sound corrects the size of the chunk that holds the samples, and returns the
// size to compare it with. A recorder that lost power leaves a size of zero or
// that of a full file, or one that it last brought up to date some time before.
func (c chunker) sound(k *chunk) (declared int64) {
	declared, left := k.size, c.r.Size()-k.offset
	switch {
	case !c.wide && declared == math.MaxUint32: // "unknown", from a writer that could not seek
		k.size, declared = left, left
	case declared > left:
		k.size = left
	case declared > 0 && left-declared <= trailer, c.followed(*k):
	case !c.wide && left > math.MaxUint32 && uint32(left-declared) <= trailer: // the size wrapped past 4 GiB
		k.size = left - int64(uint32(left-declared))
		declared = k.size
	case declared == 0 || !c.blank(k.offset+declared):
		k.size = left
	}
	return declared
}

// followed reports whether chunks follow k, rather than samples that look like
// one: they lead to the end of the file, or to where its first bytes put the end.
func (c chunker) followed(k chunk) bool {
	declaredEnd := int64(-1)
	if whole, ok := c.at(0); ok {
		declaredEnd = whole.offset + whole.size
	}
	for range maxChunks {
		next, ok := c.after(k)
		if !ok {
			return false
		}
		k = next
		end := k.offset + k.size
		if end <= declaredEnd && declaredEnd-end < 8 || c.fits(k) && c.r.Size()-end <= trailer {
			return true
		}
	}
	return true // and walk refuses so many
}

// secondRecording is the error for files that were joined byte by byte.
func secondRecording(k *chunk) error {
	return fmt.Errorf("it holds a second recording, in a %q chunk at byte %d; save each as a file of its own", k.id, k.offset)
}

// blank reports whether the bytes at an offset look like room that was set aside and never written.
func (c chunker) blank(offset int64) bool {
	data := readUpTo(c.r, offset, 4096)
	return len(data) == 0 || slices.Min(data) == slices.Max(data)
}
