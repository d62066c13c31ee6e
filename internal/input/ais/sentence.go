package ais

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// sentence is an NMEA 0183 sentence, with what a logger wrote around it.
type sentence struct {
	// kind is the address without its talker, such as VDM, or a whole proprietary one, such as PGHP.
	kind, talker string
	fields       []string
	// before, tags and after are the text ahead of the tag block, in it, and behind the checksum.
	before, tags, after string
}

var nmeaAddress = regexp.MustCompile(`[!$][-A-Z0-9]{2}(VD[MO]|RMC|G(GA|LL)),`)

func isNMEA(line []byte) bool { return nmeaAddress.Match(line) }

// parseSentence finds the sentence in a line and verifies its checksum. That of
// a tag block is not checked: some networks write 00 for all.
func parseSentence(line string) (s sentence, err error) {
	start := -1
	for i := 0; i+6 < len(line) && start < 0; i++ {
		if (line[i] == '!' || line[i] == '$') && (line[i+6] == ',' || line[i+1] == 'P') {
			start = i
		}
	}
	if start < 0 {
		return s, errors.New("it holds no NMEA sentence")
	}
	body, rest, _ := strings.Cut(line[start+1:], "*")
	var sum byte
	for i := range len(body) {
		sum ^= body[i]
	}
	if stated, err := strconv.ParseUint(rest[:min(2, len(rest))], 16, 8); err != nil || len(rest) < 2 || byte(stated) != sum {
		return s, errors.New("its checksum is wrong")
	}
	s.before, s.tags, _ = strings.Cut(line[:start], `\`)
	s.fields, s.after = strings.Split(body, ","), rest[2:]
	if s.kind = s.fields[0]; len(s.kind) == 5 && s.kind[0] != 'P' {
		s.talker, s.kind = s.kind[:2], s.kind[2:]
	}
	return s, nil
}

// tag returns a parameter of the tag blocks (IEC 61162-1), or "".
func (s *sentence) tag(name string) string {
	for part := range strings.FieldsFuncSeq(s.tags, func(c rune) bool { return c == ',' || c == '*' || c == '\\' }) {
		if value, ok := strings.CutPrefix(part, name+":"); ok {
			return value
		}
	}
	return ""
}

// field returns a field, or "" if the sentence is too short for it.
func (s *sentence) field(i int) string {
	if i >= len(s.fields) {
		return ""
	}
	return s.fields[i]
}

// number returns a field that is a whole number, or -1.
func (s *sentence) number(i int) int { return whole(s.field(i)) }

func whole(digits string) int {
	n, err := strconv.ParseUint(digits, 10, 30)
	if err != nil {
		return -1
	}
	return int(n)
}
