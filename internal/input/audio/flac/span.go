package flac

import (
	"errors"
	"fmt"
	"io"
)

// Span returns the numbers of the first sample and of the one after the last
// intact frame. The first is 0 unless the file was cut from a longer stream.
// It refuses a file whose frames cannot be one run of samples.
func (d *Decoder) Span() (first, end int64, err error) {
	d.last = min(d.stream.Offset, d.size)
	if first, err = d.first(); errors.Is(err, io.EOF) {
		return 0, 0, nil
	} else if err != nil {
		return 0, 0, err
	}
	if end, err = d.end(); err != nil {
		return 0, 0, err
	}
	size, block := d.last-d.stream.Offset, int64(d.stream.MaxBlock)
	frame := int64(d.stream.MaxFrame)
	if frame == 0 {
		frame = int64(d.stream.longestFrame()) / 2
	}
	switch {
	case end-first > d.mostSamples(size):
		return 0, 0, fmt.Errorf("its FLAC frames are numbered over %d samples, more than %d bytes can hold", end-first, size)
	case end <= first || size/frame > (end-first+block-1)/block: // more bytes than so few frames should take
		err = d.checkOrder()
	}
	return first, end, err
}

// Trailing returns, after [Decoder.Span], the number of bytes behind the last intact frame.
func (d *Decoder) Trailing() int64 { return d.size - d.last }

func (d *Decoder) mostSamples(size int64) int64 {
	return size / shortestFrame * int64(d.stream.MaxBlock)
}

// first returns the number of the first sample, or io.EOF if no frame is intact.
func (d *Decoder) first() (int64, error) {
	data, err := d.bytes(d.stream.Offset)
	if err != nil {
		return 0, err
	}
	h, ok := d.stream.parseHeader(data)
	if err := d.find(d.stream.Offset, d.size); err != nil {
		return 0, err
	}
	switch {
	case ok && h.first <= d.block.First:
		return h.first, nil
	case d.block.First > d.mostSamples(d.next-d.stream.Offset):
		return 0, errors.New("it was cut from a longer FLAC stream and its first frame is damaged, so its start is not known")
	}
	return 0, nil
}

// end searches backward for the last intact frame.
func (d *Decoder) end() (end int64, err error) {
	for reach, limit := int64(d.stream.longestFrame()), d.size; end == 0 && limit > d.stream.Offset; reach *= 2 {
		from := max(limit-reach, d.stream.Offset)
		for err = d.find(from, limit); err == nil; err = d.find(d.next, limit) {
			end, d.last = d.block.End(), d.next
		}
		if !errors.Is(err, io.EOF) {
			return 0, err
		}
		limit = from
	}
	return end, nil
}

// checkOrder decodes every frame, and refuses one that goes back in time.
func (d *Decoder) checkOrder() error {
	for at, end := d.stream.Offset, int64(0); ; at, end = d.next, d.block.End() {
		if err := d.find(at, d.size); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if d.block.First < end {
			return fmt.Errorf("its FLAC frames begin anew after byte %d, as in recordings that were joined; split it there", at)
		}
	}
}
