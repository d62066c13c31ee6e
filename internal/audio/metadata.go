package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/passby/passby/internal/timestamp"
)

var (
	audioMothComment = regexp.MustCompile(`Recorded at (\d\d:\d\d:\d\d(?:\.\d+)?) (\d\d/\d\d/\d{4}) \((UTC[-+:\d]*)\)`)
	icListenComment  = regexp.MustCompile(`([\d.]+) V pk, *(-\d[\d.]*) dBV`)
)

// setStart takes a time from metadata, if it gives at least the second.
func (h *Header) setStart(source, text string, order timestamp.Order) {
	if s, err := timestamp.Parse(text, order); err == nil && s.Precision == 0 {
		h.Start, h.StartSource = s, source
	}
}

// readInfo reads a LIST INFO chunk.
func (h *Header) readInfo(list []byte, order binary.ByteOrder) {
	var all []string
	var created string
	for list = list[min(4, len(list)):]; len(list) >= 8; {
		size := int(min(uint64(order.Uint32(list[4:])), uint64(len(list)-8)))
		text := string(bytes.TrimRight(list[8:8+size], "\x00 "))
		if all = append(all, text); string(list[:4]) == "ICRD" {
			created = text
		}
		list = bytes.TrimLeft(list[8+size:], "\x00")
	}
	h.readComments(all, created)
}

// readVorbisComments reads the tags of a FLAC file, which converters copy from INFO.
func (h *Header) readVorbisComments(comments []string) {
	var created string
	for _, c := range comments {
		if name, value, _ := strings.Cut(c, "="); strings.EqualFold(name, "date") {
			created = value
		}
	}
	h.readComments(comments, created)
}

// readComments looks for recorders' comments in every tag, since editors move
// them about. The date of creation counts only from an icListen: in other
// files it tells when some program saved them.
func (h *Header) readComments(tags []string, created string) {
	for _, text := range tags {
		if m := audioMothComment.FindStringSubmatch(text); m != nil {
			h.setStart("AudioMoth comment", m[2]+" "+m[1]+" "+m[3], timestamp.DayFirst)
		}
		m := icListenComment.FindStringSubmatch(text)
		if m != nil {
			h.PeakVolts, _ = strconv.ParseFloat(m[1], 64)
			h.SensitivityDB, _ = strconv.ParseFloat(m[2], 64)
		}
		if m != nil || strings.Contains(text, "icListen") {
			h.setStart("icListen tags", created, "")
		}
	}
}

// readBroadcast reads a bext chunk (EBU Tech 3285).
func (h *Header) readBroadcast(bext []byte) {
	const date, clock, reference, end = 320, 330, 338, 346
	if len(bext) < end {
		return
	}
	field := func(at, n int) int {
		x, err := strconv.ParseUint(string(bext[at:at+n]), 10, 16)
		if err != nil {
			return 99
		}
		return int(x)
	}
	t, ok := timestamp.Date(field(date, 4), field(date+5, 2), field(date+8, 2), field(clock, 2), field(clock+3, 2), field(clock+6, 2), 0)
	if !ok {
		return
	}
	// The time reference counts samples since midnight and so is finer, unless it holds a timecode.
	exact := t.Truncate(24 * time.Hour).Add(time.Duration(float64(binary.LittleEndian.Uint64(bext[reference:])) / float64(h.RateHz) * 1e9))
	if exact.Sub(t).Abs() <= 2*time.Second {
		t = exact
	}
	h.Start, h.StartSource = timestamp.Stamp{Time: t}, "bext chunk"
}

// readGUANO reads a guan chunk.
func (h *Header) readGUANO(text []byte) {
	for line := range strings.Lines(string(text)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == "Timestamp" {
			h.setStart("GUANO chunk", strings.Trim(value, " \r\n\x00"), "")
		}
	}
}

// readHARP reads the harp chunk of an x.wav file: 56 bytes, or 64 in version
// 2 with a clock drift for each channel, then 32 for each segment. Segments
// follow each other in the data chunk. An excerpt keeps the chunk of the file
// that it was cut from, so segments end where the samples do.
func (h *Header) readHARP(harp []byte) error {
	const head, entry = 56, 32
	if len(harp) < head+entry {
		return nil
	}
	le := binary.LittleEndian
	count := int(le.Uint16(harp[36:]))
	first, step := head, entry
	if version := harp[0]; version == 2 || version == '2' {
		first, step = head+4*h.Channels, entry+4*h.Channels
	}
	var start time.Time
	var position int64
	for i := 0; i < count && position < h.Samples; i++ {
		if len(harp) < first+i*step+entry {
			return fmt.Errorf("its harp chunk declares %d segments but breaks off in segment %d", count, i+1)
		}
		e := harp[first+i*step:]
		t, ok := timestamp.Date(2000+int(e[0])%100, int(e[1]), int(e[2]), int(e[3]), int(e[4]), int(e[5]), int(le.Uint16(e[6:]))*1e6)
		if !ok {
			return fmt.Errorf("segment %d of its harp chunk has no valid time", i+1)
		}
		if i == 0 {
			start = t
		}
		samples := min(int64(le.Uint32(e[12:]))/int64(h.Channels*h.Encoding.Bytes), h.Samples-position)
		if count == 1 {
			samples = h.Samples
		}
		h.Segments = append(h.Segments, Segment{position, samples, t.Sub(start)})
		position += samples
	}
	if len(h.Segments) > 0 {
		h.Start, h.StartSource = timestamp.Stamp{Time: start}, "harp chunk"
		if position < h.Samples {
			h.Damage = fmt.Sprintf("its harp chunk gives no time for the last %.3f s, which were not used", float64(h.Samples-position)/float64(h.RateHz))
		}
	}
	return nil
}
