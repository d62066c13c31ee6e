package flac

import (
	"errors"
	"fmt"
	"io"
)

// Span returns the number of the first sample, and that of the sample after the
// last intact frame. The first is 0 unless the file was cut from a longer stream.
// It refuses a file whose frames cannot be one run of samples.
func (d *Decoder) Span() (first, end int64, err error) {
	d.framesEnd = min(d.stream.Offset, d.fileSize)
	first, err = d.firstSample()
	if errors.Is(err, io.EOF) {
		return 0, 0, nil
	}
	if err != nil {
		return 0, 0, err
	}
	end, err = d.endSample()
	if err != nil {
		return 0, 0, err
	}

	samples := end - first
	size := d.framesEnd - d.stream.Offset
	if samples > d.maxSamplesIn(size) {
		return 0, 0, fmt.Errorf("its FLAC frames are numbered over %d samples, more than %d bytes can hold",
			samples, size)
	}
	if samples <= 0 || d.isTooLargeFor(samples, size) {
		return first, end, d.checkOrder()
	}
	return first, end, nil
}

// Trailing returns the number of bytes after the last intact frame. Call [Decoder.Span] first.
func (d *Decoder) Trailing() int64 { return d.fileSize - d.framesEnd }

// maxSamplesIn returns the most samples that frames of a total size in bytes can hold.
func (d *Decoder) maxSamplesIn(size int64) int64 {
	return size / shortestFrame * int64(d.stream.MaxBlock)
}

// isTooLargeFor reports whether size is more bytes than the frames of so many samples should take.
func (d *Decoder) isTooLargeFor(samples, size int64) bool {
	frameSize := int64(d.stream.MaxFrame)
	if frameSize == 0 {
		frameSize = d.stream.longestFrame() / 2 // that of a verbatim frame
	}
	blockSize := int64(d.stream.MaxBlock)
	frames := (samples + blockSize - 1) / blockSize
	return size/frameSize > frames
}

// firstSample returns the number of the first sample, or io.EOF if no frame is intact.
func (d *Decoder) firstSample() (int64, error) {
	data, err := d.window.frameAt(d.stream.Offset)
	if err != nil {
		return 0, err
	}
	// The first header may be intact even if its frame is not.
	header, headerIsIntact := d.stream.parseFrameHeader(data)
	if err := d.findFrame(d.stream.Offset, d.fileSize); err != nil {
		return 0, err
	}
	if headerIsIntact && header.first <= d.block.First {
		return header.first, nil
	}
	if d.block.First > d.maxSamplesIn(d.nextOffset-d.stream.Offset) {
		return 0, errors.New("it was cut from a longer FLAC stream and its first frame is damaged, " +
			"so its start is not known")
	}
	return 0, nil
}

// endSample returns the number of the sample after the last intact frame, and sets
// framesEnd. It searches backward from the end of the file, in ever longer steps.
func (d *Decoder) endSample() (int64, error) {
	var end int64
	step := d.stream.longestFrame()
	limit := d.fileSize
	for end == 0 && limit > d.stream.Offset {
		start := max(limit-step, d.stream.Offset)
		err := d.findFrame(start, limit)
		for err == nil {
			end = d.block.End()
			d.framesEnd = d.nextOffset
			err = d.findFrame(d.nextOffset, limit)
		}
		if !errors.Is(err, io.EOF) {
			return 0, err
		}
		limit = start
		step *= 2
	}
	return end, nil
}

// checkOrder decodes every frame, and refuses one that goes back in time.
func (d *Decoder) checkOrder() error {
	offset := d.stream.Offset
	var previousEnd int64
	for {
		err := d.findFrame(offset, d.fileSize)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if d.block.First < previousEnd {
			return fmt.Errorf("its FLAC frames begin anew after byte %d, as in recordings that were joined; "+
				"split it there", offset)
		}
		offset = d.nextOffset
		previousEnd = d.block.End()
	}
}
