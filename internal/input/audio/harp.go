package audio

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/passby/passby/internal/input/timestamp"
)

// The harp chunk of an x.wav file, as Triton's rdxwavhd lays it out, is a header
// and then an entry for each segment. Version 2 adds 4 bytes per channel to both.
const (
	harpHeaderBytes  = 56
	harpEntryBytes   = 32
	harpChannelBytes = 4
	harpCountOffset  = 36 // of the number of segments in the header
)

// harpEntry describes one segment.
type harpEntry struct {
	start time.Time
	// offset and size locate the samples in bytes. The offset may be 0 for unknown.
	offset, size uint32
	gain         byte
}

// readHARP reads the start and the segments from a harp chunk. An excerpt keeps the
// chunk of the file that it was cut from, so the segments end where the samples do.
func (h *Header) readHARP(body []byte, sampleBytes int) error {
	if len(body) < harpHeaderBytes {
		return nil
	}
	count := int(binary.LittleEndian.Uint16(body[harpCountOffset:]))
	if count == 0 || h.Samples == 0 {
		return nil
	}
	stride := int64(h.Channels * sampleBytes)

	var (
		start        time.Time
		timedSamples int64
		maxGain      byte
		previousEnd  uint32
		hasGaps      bool // between the bytes of one segment and the next
	)
	for i := 0; i < count && timedSamples < h.Samples; i++ {
		entry, err := h.parseHARPEntry(body, i, count)
		if err != nil {
			return err
		}
		if timedSamples == 0 {
			start = entry.start
		}
		if i > 0 && entry.offset != 0 && entry.offset != previousEnd {
			hasGaps = true
		}
		samples := min(int64(entry.size)/stride, h.Samples-timedSamples)
		if count == 1 {
			samples = h.Samples
		}
		if samples > 0 {
			segment := Segment{First: timedSamples, Samples: samples, After: entry.start.Sub(start)}
			h.Segments = append(h.Segments, segment)
		}
		timedSamples += samples
		previousEnd = entry.offset + entry.size
		maxGain = max(maxGain, entry.gain)
	}

	if timedSamples < h.Samples {
		if hasGaps || timedSamples == 0 {
			return fmt.Errorf("the %d segments of its harp chunk do not add up to its samples, "+
				"so their times are not known", count)
		}
		h.addDamage("its harp chunk gives no time for the last %.3f s, which were not used",
			h.seconds(h.Samples-timedSamples))
	}
	if maxGain > 1 {
		h.addDamage("its harp chunk states a gain of %d, which the calibration must include", maxGain)
	}
	h.setStart("harp chunk", timestamp.Stamp{Time: start})
	return nil
}

// parseHARPEntry parses the entry at an index in a harp chunk that declares count entries.
func (h *Header) parseHARPEntry(body []byte, index, count int) (harpEntry, error) {
	extraBytes := 0
	version := body[0]
	if version == 2 || version == '2' {
		extraBytes = harpChannelBytes * h.Channels
	}
	offset := harpHeaderBytes + extraBytes + index*(harpEntryBytes+extraBytes)
	if len(body) < offset+harpEntryBytes {
		return harpEntry{}, fmt.Errorf("its harp chunk declares %d segments but breaks off in segment %d",
			count, index+1)
	}
	entry := body[offset:]

	start, ok := parseHARPTime(entry)
	if !ok {
		return harpEntry{}, fmt.Errorf("segment %d of its harp chunk has no valid time", index+1)
	}
	rateHz := int(binary.LittleEndian.Uint32(entry[20:]))
	if rateHz != 0 && rateHz != h.RateHz {
		return harpEntry{}, fmt.Errorf(
			"it declares a sample rate of %d Hz, but segment %d of its harp chunk one of %d Hz",
			h.RateHz, index+1, rateHz)
	}
	return harpEntry{
		start:  start,
		offset: binary.LittleEndian.Uint32(entry[8:]),
		size:   binary.LittleEndian.Uint32(entry[12:]),
		gain:   entry[24],
	}, nil
}

// parseHARPTime parses the time with which an entry begins.
func parseHARPTime(entry []byte) (time.Time, bool) {
	year, month, day := 2000+int(entry[0])%100, int(entry[1]), int(entry[2])
	hour, minute, second := int(entry[3]), int(entry[4]), int(entry[5])
	milliseconds := int(binary.LittleEndian.Uint16(entry[6:]))
	return timestamp.Date(year, month, day, hour, minute, second, milliseconds*1e6)
}
