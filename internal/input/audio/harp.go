package audio

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/passby/passby/internal/input/timestamp"
)

// readHARP reads the harp chunk of an x.wav file, as Triton's rdxwavhd lays it
// out: 56 bytes, then 32 for each segment. Version 2 adds 4 for each channel
// to both. An excerpt keeps the chunk of the file that it was cut from, so
// segments end where the samples do.
func (h *Header) readHARP(harp []byte) error {
	const head, entry = 56, 32
	if len(harp) < head {
		return nil
	}
	le := binary.LittleEndian
	count := int(le.Uint16(harp[36:]))
	first, step := head, entry
	if version := harp[0]; version == 2 || version == '2' {
		first, step = head+4*h.Channels, entry+4*h.Channels
	}
	stride := int64(h.Channels * ((h.Encoding.Bits + 7) / 8))
	if h.FLAC == nil {
		stride = int64(h.Channels * h.Encoding.Bytes)
	}
	var start time.Time
	var position int64
	var gain byte
	var expected uint32
	adjoining := true
	for i := 0; i < count && position < h.Samples; i++ {
		if len(harp) < first+i*step+entry {
			return fmt.Errorf("its harp chunk declares %d segments but breaks off in segment %d", count, i+1)
		}
		e := harp[first+i*step:]
		location, length, rate := le.Uint32(e[8:]), le.Uint32(e[12:]), int(le.Uint32(e[20:]))
		t, ok := timestamp.Date(2000+int(e[0])%100, int(e[1]), int(e[2]), int(e[3]), int(e[4]), int(e[5]), int(le.Uint16(e[6:]))*1e6)
		if !ok {
			return fmt.Errorf("segment %d of its harp chunk has no valid time", i+1)
		}
		if rate != 0 && rate != h.RateHz {
			return fmt.Errorf("it declares a sample rate of %d Hz, but segment %d of its harp chunk one of %d Hz", h.RateHz, i+1, rate)
		}
		if position == 0 {
			start = t
		}
		adjoining = adjoining && (i == 0 || location == 0 || location == expected)
		samples := min(int64(length)/stride, h.Samples-position)
		if count == 1 {
			samples = h.Samples
		}
		if samples > 0 {
			h.Segments = append(h.Segments, Segment{position, samples, t.Sub(start)})
		}
		position, expected, gain = position+samples, location+length, max(gain, e[24])
	}
	if count == 0 || h.Samples == 0 {
		return nil
	}
	if untimed := h.Samples - position; untimed > 0 && (!adjoining || position == 0) {
		return fmt.Errorf("the %d segments of its harp chunk do not add up to its samples, so their times are not known", count)
	} else if untimed > 0 {
		h.report("its harp chunk gives no time for the last %.3f s, which were not used", float64(untimed)/float64(h.RateHz))
	}
	if gain > 1 {
		h.report("its harp chunk states a gain of %d, which the calibration must include", gain)
	}
	h.claim("harp chunk", timestamp.Stamp{Time: start})
	return nil
}
