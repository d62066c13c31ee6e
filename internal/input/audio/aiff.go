package audio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

var aiffFormat = format{
	name:       "AIFF",
	containers: []string{"AIFF"},
	matches:    isAIFF,
	readHeader: (*Header).readAIFF,
	newDecoder: newPCMDecoder,
}

const (
	// commonBytes is the size of a COMM chunk in AIFF. In AIFF-C, the ID of a compression type follows.
	commonBytes = 18
	// soundHeaderBytes is the size of the two fields that begin an SSND chunk: an offset and a block size.
	soundHeaderBytes = 8
)

func isAIFF(sig signature) bool {
	return len(sig.data) >= fileHeaderBytes && sig.has(0, "FORM") && sig.has(chunkHeaderBytes, "AIF")
}

// readAIFF reads the header of AIFF and of uncompressed AIFF-C.
func (h *Header) readAIFF(file *io.SectionReader, sig signature) error {
	common, sound, err := findAIFFChunks(file)
	if err != nil {
		return err
	}
	soundHeader := readUpTo(file, sound.offset, min(sound.size, soundHeaderBytes))
	if len(common) < commonBytes || len(soundHeader) < soundHeaderBytes {
		return errors.New("its COMM or SSND chunk is missing or cut short")
	}

	h.Container = "AIFF"
	h.Channels = int(binary.BigEndian.Uint16(common))
	declared := int64(binary.BigEndian.Uint32(common[2:]))
	bits := int(binary.BigEndian.Uint16(common[6:]))
	h.RateHz = int(math.Round(min(extendedFloat(common[8:]), math.MaxInt32)))
	h.Encoding = Encoding{Bits: bits, Bytes: bytesFor(bits), BigEndian: true}
	if sig.has(chunkHeaderBytes, "AIFC") && len(common) >= commonBytes+chunkIDBytes {
		if err := h.applyCompressionType(string(common[commonBytes:][:chunkIDBytes])); err != nil {
			return err
		}
	}
	if err := h.checkPCM(); err != nil {
		return err
	}

	skipped := int64(binary.BigEndian.Uint32(soundHeader))
	blockSize := int64(binary.BigEndian.Uint32(soundHeader[4:]))
	h.Offset = sound.offset + soundHeaderBytes + skipped
	samples := max(0, sound.end()-h.Offset) / int64(h.stride())
	endsInPadding := declared > 0 && samples > declared && samples <= declared+blockSize+1
	if endsInPadding {
		samples = declared
	}
	h.setSamples(samples, declared)
	return nil
}

// findAIFFChunks returns the body of the COMM chunk, and the SSND chunk with its actual size.
func findAIFFChunks(file *io.SectionReader) (common []byte, sound chunk, err error) {
	reader := chunkReader{file: file, order: binary.BigEndian}
	err = reader.walk(func(c *chunk) error {
		switch c.id {
		case "COMM":
			body, err := reader.body(*c)
			common = body
			return err
		case "SSND", "FORM":
			if sound.id != "" {
				return secondRecordingError(*c)
			}
			c.size, _ = reader.soundSize(*c) // the COMM chunk declares the number of samples
			sound = *c
		}
		return nil
	})
	return common, sound, err
}

// extendedFloat reads a positive 80-bit float: a biased exponent of 16 bits, and a mantissa of 64.
func extendedFloat(data []byte) float64 {
	const (
		exponentBias = 16383
		fractionBits = 63
	)
	exponent := int(binary.BigEndian.Uint16(data)) - exponentBias
	mantissa := float64(binary.BigEndian.Uint64(data[2:]))
	return math.Ldexp(mantissa, exponent-fractionBits)
}

// applyCompressionType changes the encoding to that of an AIFF-C compression type, and refuses real compression.
func (h *Header) applyCompressionType(compression string) error {
	switch strings.ToLower(compression) {
	case "none", "twos", "in24", "in32":
		// These are big-endian integers, as in AIFF.
	case "sowt", "42ni", "42n1", "23ni": // libsndfile spells 42ni with a 1
		h.Encoding.BigEndian = false
	case "raw ":
		h.Encoding.Unsigned = true
	case "fl32":
		h.Encoding = Encoding{Bits: 32, Bytes: 4, Float: true, BigEndian: true}
	case "fl64":
		h.Encoding = Encoding{Bits: 64, Bytes: 8, Float: true, BigEndian: true}
	default:
		return fmt.Errorf("it is compressed (AIFF-C %q), which changes levels; only PCM and float are read",
			compression)
	}
	return nil
}
