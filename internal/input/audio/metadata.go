package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/passby/passby/internal/input/timestamp"
)

var (
	audioMothComment = regexp.MustCompile(`Recorded at (\d\d:\d\d:\d\d(?:\.\d+)?) (\d\d/\d\d/\d{4}) \((UTC[-+:\d]*)\)`)
	icListenComment  = regexp.MustCompile(`[= ](\d{1,3}(?:\.\d+)?) V pk, *(-\d{1,3}(?:\.\d+)?) dBV`)
	icListenArtist   = regexp.MustCompile(`^(?i:IART|artist)=icListen`)
)

// metadata holds the bodies of WAV chunks by name, and under INFO the entries of all such lists.
type metadata map[string][]byte

func (m metadata) add(id string, body []byte) {
	if !strings.EqualFold(id, "LIST") {
		m[id] = body
	} else if entries, ok := bytes.CutPrefix(body, []byte("INFO")); ok && len(m["INFO"]) < maxMetadata {
		m["INFO"] = append(m["INFO"], entries...)
	}
}

// readMetadata reads chunks and Vorbis comments, from the least trusted to the most.
func (h *Header) readMetadata(m metadata, order binary.ByteOrder, comments []string) error {
	h.readBroadcast(m["bext"])
	h.readComments(append(infoTags(m["INFO"], order), comments...))
	if err := h.readGUANO(m["guan"]); err != nil {
		return err
	}
	return h.readHARP(m["harp"])
}

// claim sets the start, and overrules any that another source gave.
func (h *Header) claim(source string, start timestamp.Stamp) {
	if h.StartSource != "" && h.StartSource != source {
		h.Overruled = append(h.Overruled, Claim{h.Start, h.StartSource})
	}
	h.Start, h.StartSource = start, source
}

// setStart takes a time from metadata, if it gives at least the second.
func (h *Header) setStart(source, text string, order timestamp.Order) {
	if s, err := timestamp.Parse(text, order); err == nil && s.Precision == 0 {
		h.claim(source, s)
	}
}

// infoTags returns the entries of INFO lists in the form of Vorbis comments, NAME=value.
func infoTags(list []byte, order binary.ByteOrder) (tags []string) {
	for len(list) >= 8 {
		size := int(min(uint64(order.Uint32(list[4:])), uint64(len(list)-8)))
		text, _, _ := bytes.Cut(list[8:8+size], []byte{0})
		tags = append(tags, string(list[:4])+"="+string(text))
		list = bytes.TrimLeft(list[8+size:], "\x00 ")
	}
	return tags
}

// readComments looks for recorders' comments in every tag, since editors move
// them about. The date of creation counts only from an icListen: in other
// files it tells when some program saved them.
func (h *Header) readComments(tags []string) {
	var created string
	var icListen bool
	for _, text := range tags {
		if m := audioMothComment.FindStringSubmatch(text); m != nil {
			h.setStart("AudioMoth comment", m[2]+" "+m[1]+" "+m[3], timestamp.DayFirst)
		}
		if name, value, _ := strings.Cut(text, "="); name == "ICRD" || strings.EqualFold(name, "date") {
			created = value
		}
		m := icListenComment.FindStringSubmatch(text)
		if m != nil {
			h.PeakVolts, _ = strconv.ParseFloat(m[1], 64)
			h.SensitivityDB, _ = strconv.ParseFloat(m[2], 64)
		}
		icListen = icListen || m != nil || icListenArtist.MatchString(text)
	}
	if icListen {
		h.setStart("icListen tags", created, "")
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
	midnight := t.Truncate(24 * time.Hour)
	seconds := float64(binary.LittleEndian.Uint64(bext[reference:])) / float64(h.RateHz)
	if seconds > 0 && math.Abs(seconds-t.Sub(midnight).Seconds()) <= 2 {
		t = midnight.Add(time.Duration(math.Round(seconds * 1e9)))
	}
	h.claim("bext chunk", timestamp.Stamp{Time: t})
}

// readGUANO reads a guan chunk.
func (h *Header) readGUANO(text []byte) error {
	for line := range strings.Lines(string(text)) {
		name, value, _ := strings.Cut(line, ":")
		switch value = strings.Trim(value, " \r\n\x00"); strings.TrimSpace(name) {
		case "Timestamp":
			h.setStart("GUANO chunk", value, "")
		case "TE":
			if factor, _ := strconv.ParseFloat(value, 64); factor > 1 {
				return fmt.Errorf("its GUANO chunk says that it is slowed down %s times; save it at its true sample rate", value)
			}
		}
	}
	return nil
}
