package audio

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/passby/passby/internal/input/audio/flac"
)

// Reader reads the samples of recordings. One Reader serves many files in
// turn, and keeps its buffers. It is not safe for concurrent use.
type Reader struct {
	header  *Header
	file    *io.SectionReader
	decoder *flac.Decoder
	raw     []byte
}

// Reset makes r read from a file with the given header.
func (r *Reader) Reset(file *io.SectionReader, h *Header) {
	r.header, r.file, r.decoder = h, file, nil
	if h.FLAC != nil {
		r.decoder = flac.NewDecoder(file, file.Size(), *h.FLAC)
	}
}

// Read fills each dst[i] with the samples of channels[i], counted from 0, from
// sample first on. Digital full scale is 1. Samples that damage has destroyed
// are NaN. The slices are equally long. It refuses samples and channels that the
// file does not have.
func (r *Reader) Read(dst [][]float32, channels []int, first int64) error {
	if len(dst) == 0 {
		return nil
	}
	if n := int64(len(dst[0])); first < 0 || first > r.header.Samples-n {
		return fmt.Errorf("it has %d samples, and not the %d from sample %d on", r.header.Samples, n, first)
	}
	for _, c := range channels {
		if c < 0 || c >= r.header.Channels {
			return fmt.Errorf("it has %d channels, and no channel %d", r.header.Channels, c+1)
		}
	}
	if r.decoder != nil {
		return r.readFLAC(dst, channels, r.header.Offset+first)
	}
	const blockBytes = 1 << 17 // stays in the cache while each channel is picked out
	e := r.header.Encoding
	stride := r.header.Channels * e.Bytes
	if r.raw == nil {
		r.raw = make([]byte, blockBytes+overshoot)
	}
	for done := 0; done < len(dst[0]); {
		n := min(len(dst[0])-done, blockBytes/stride)
		at := r.header.Offset + (first+int64(done))*int64(stride)
		if got, err := r.file.ReadAt(r.raw[:n*stride], at); got < n*stride {
			return readError(at+int64(got), err)
		}
		for i, c := range channels {
			e.decode(dst[i][done:done+n], r.raw[c*e.Bytes:], stride)
		}
		done += n
	}
	return nil
}

func (r *Reader) readFLAC(dst [][]float32, channels []int, first int64) error {
	scale := float32(math.Ldexp(1, 1-r.header.Encoding.Bits))
	for at, end := first, first+int64(len(dst[0])); at < end; {
		block, err := r.decoder.Block(at)
		from, to := end, end
		if err == nil {
			from, to = min(max(at, block.First), end), min(block.End(), end)
		} else if !errors.Is(err, io.EOF) {
			return err
		}
		for i, c := range channels {
			for lost := at; lost < from; lost++ {
				dst[i][lost-first] = float32(math.NaN())
			}
			if from < to {
				out := dst[i][from-first : to-first]
				for j, x := range block.Channels[c][from-block.First:][:len(out)] {
					out[j] = float32(x) * scale
				}
			}
		}
		at = to
	}
	return nil
}
