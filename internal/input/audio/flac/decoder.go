package flac

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Block is the samples of one frame.
type Block struct {
	// First is the number of its first sample in the stream.
	First int64
	// Channels are 64 bits wide because the side channel of 32-bit stereo has 33.
	Channels [][]int64
}

// End returns the number of the sample after the block.
func (b *Block) End() int64 { return b.First + int64(len(b.Channels[0])) }

// Decoder reads the frames of a stream. It is not safe for concurrent use.
type Decoder struct {
	stream Stream
	r      io.ReaderAt
	size   int64

	window   []byte // bytes of the file, from windowAt on
	windowAt int64

	block Block
	valid bool  // whether block holds a frame
	next  int64 // the byte after that frame
	last  int64 // the byte after the last frame, once Span has found it
}

// NewDecoder returns a decoder for stream s in a file of the given size.
func NewDecoder(r io.ReaderAt, size int64, s Stream) *Decoder {
	d := &Decoder{stream: s, r: r, size: size, block: Block{Channels: make([][]int64, s.Channels)}}
	for c := range d.block.Channels {
		d.block.Channels[c] = make([]int64, s.MaxBlock)
	}
	return d
}

// Block returns the first intact block that ends after the given sample, or
// io.EOF. If it also begins after that sample, the frames between are damaged.
// The block is valid until the next call. Reading forward needs no search.
func (d *Decoder) Block(sample int64) (*Block, error) {
	const nearBlocks = 4
	if !d.valid || sample < d.block.First || sample >= d.block.End()+nearBlocks*int64(d.stream.MaxBlock) {
		if err := d.seek(sample); err != nil {
			return nil, err
		}
	}
	for !d.valid || d.block.End() <= sample {
		if err := d.find(d.next, d.size); err != nil {
			return nil, err
		}
	}
	return &d.block, nil
}

// seek sets next to a frame boundary shortly before a sample. It interpolates
// between the frames that it has seen, and bisects where that gains little.
func (d *Decoder) seek(sample int64) error {
	low, high := d.stream.Offset, d.size
	lowSample, highSample := int64(0), d.stream.Declared
	margin := int64(d.stream.longestFrame())
	for step := 0; high-low > 2*margin && sample-lowSample >= 2*int64(d.stream.MaxBlock); step++ {
		at := low + (high-low)/2
		if highSample > sample && step%3 != 2 {
			guess := float64(high-low) * float64(sample-int64(d.stream.MaxBlock)-lowSample) / float64(highSample-lowSample)
			at = min(low+int64(guess), high-margin)
		}
		switch err := d.find(at, high); {
		case errors.Is(err, io.EOF):
			high = at
		case err != nil:
			return err
		case d.block.First > sample:
			high, highSample = at, d.block.First
		case d.block.End() > sample:
			return nil
		default:
			low, lowSample = d.next, d.block.End()
		}
	}
	d.valid, d.next = false, low
	return nil
}

// find decodes the first intact frame that begins from byte at up to limit.
func (d *Decoder) find(at, limit int64) error {
	// Only a file made to waste time has many headers that pass their CRC and head no frame.
	const mostFailures = 1000
	d.valid = false
	for from, failures := at, 0; at < limit; at++ {
		data, err := d.bytes(at)
		if err != nil {
			return err
		}
		if skip := bytes.IndexByte(data, 0xff); skip < 0 {
			at += int64(len(data)) - 1
		} else if skip > 0 {
			at += int64(skip) - 1
		} else if h, ok := d.stream.parseHeader(data); ok {
			if size, ok := d.decode(h, data); ok {
				d.valid, d.next = true, at+int64(size)
				return nil
			}
			if failures++; failures > mostFailures {
				return fmt.Errorf("from byte %d on it has more than the limit of %d damaged FLAC frames in a row", from, mostFailures)
			}
		}
	}
	d.next = d.size
	return io.EOF
}

// bytes returns the file from byte at on, as far as the longest frame could
// reach. Its capacity has room for the bit reader to overshoot.
func (d *Decoder) bytes(at int64) ([]byte, error) {
	const readAhead = 1 << 17
	longest := int64(d.stream.longestFrame())
	at = min(at, d.size)
	want := min(longest, d.size-at)
	if d.window == nil {
		d.window = make([]byte, 0, min(2*longest+readAhead, d.size)+overshoot)
	}
	if end := d.windowAt + int64(len(d.window)); at < d.windowAt || at+want > end {
		kept, size := 0, want
		if at >= d.windowAt && at <= end {
			kept, size = copy(d.window, d.window[at-d.windowAt:]), min(2*longest+readAhead, d.size-at)
		}
		d.window, d.windowAt = d.window[:size], at
		if n, err := d.r.ReadAt(d.window[kept:], at+int64(kept)); kept+n < len(d.window) {
			d.window = d.window[:0]
			if errors.Is(err, io.EOF) { // which would pass for the end of the frames
				err = io.ErrUnexpectedEOF
			}
			return nil, fmt.Errorf("at byte %d: %w", at+int64(kept+n), err)
		}
	}
	return d.window[at-d.windowAt:][:want], nil
}
