package flac

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Marker is the first four bytes of a FLAC stream.
const Marker = "fLaC"

// The kinds of metadata block that are read (RFC 9639, 8.1).
const (
	streamInfoBlock    = 0
	applicationBlock   = 2
	vorbisCommentBlock = 4
)

// The limits on the metadata of a stream.
const (
	maxMetadataBlocks = 1000
	maxMetadataBytes  = 16 << 20
)

type metadataBlock struct {
	kind byte
	body []byte
}

// ReadForeign returns the chunks of the WAV file that the stream at offset was
// made from, each with its name and size, as flac --keep-foreign-metadata stores them.
func ReadForeign(r io.ReaderAt, offset int64) ([][]byte, error) {
	blocks, _, err := readMetadata(r, offset, applicationBlock)
	if err != nil {
		return nil, err
	}
	var chunks [][]byte
	for _, block := range blocks {
		if chunk, ok := bytes.CutPrefix(block.body, []byte("riff")); ok {
			chunks = append(chunks, chunk)
		}
	}
	return chunks, nil
}

// readMetadata returns the blocks of some kinds from the stream at offset, and the byte after all its metadata.
func readMetadata(r io.ReaderAt, offset int64, kinds ...byte) (blocks []metadataBlock, end int64, err error) {
	const (
		headerBytes   = 4
		lastBlockFlag = 0x80
	)
	offset += int64(len(Marker))
	totalBytes := 0
	for range maxMetadataBlocks {
		var header [headerBytes]byte
		if err := readFromBlock(r, header[:], offset, 0); err != nil {
			return nil, 0, err
		}
		kind := header[0] &^ lastBlockFlag
		size := uint24(header[1:])
		if slices.Contains(kinds, kind) {
			totalBytes += size
			if totalBytes > maxMetadataBytes {
				return nil, 0, errors.New("its FLAC metadata is larger than the limit of 16 MiB")
			}
			body := make([]byte, size)
			if err := readFromBlock(r, body, offset, headerBytes); err != nil {
				return nil, 0, err
			}
			blocks = append(blocks, metadataBlock{kind, body})
		}
		offset += headerBytes + int64(size)
		if header[0]&lastBlockFlag != 0 {
			return blocks, offset, nil
		}
	}
	return nil, 0, fmt.Errorf("it has more than the limit of %d FLAC metadata blocks", maxMetadataBlocks)
}

// readFromBlock fills dst from the metadata block at blockOffset, after skipping some of its bytes.
func readFromBlock(r io.ReaderAt, dst []byte, blockOffset, skip int64) error {
	n, err := r.ReadAt(dst, blockOffset+skip)
	if n == len(dst) {
		return nil
	}
	if errors.Is(err, io.EOF) {
		return fmt.Errorf("the FLAC metadata breaks off in the block at byte %d", blockOffset)
	}
	return err
}

// uint24 reads a big-endian integer of three bytes.
func uint24(data []byte) int { return int(data[0])<<16 | int(data[1])<<8 | int(data[2]) }

// parseComments returns the comments of a Vorbis comment block, as far as they are complete (RFC 9639, 8.6).
func parseComments(body []byte) []string {
	const countBytes = 4
	_, body, ok := cutString(body) // the vendor
	if !ok || len(body) < countBytes {
		return nil
	}
	body = body[countBytes:] // the count is not needed, since each comment has a length
	var comments []string
	for {
		comment, rest, ok := cutString(body)
		if !ok {
			return comments
		}
		comments = append(comments, comment)
		body = rest
	}
}

// cutString reads a string that follows its length, a little-endian integer of four bytes.
func cutString(data []byte) (text string, rest []byte, ok bool) {
	const lengthBytes = 4
	if len(data) < lengthBytes {
		return "", nil, false
	}
	length := uint64(binary.LittleEndian.Uint32(data))
	data = data[lengthBytes:]
	if length > uint64(len(data)) {
		return "", nil, false
	}
	return string(data[:length]), data[length:], true
}
