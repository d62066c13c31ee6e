package ais

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// sentence is an NMEA 0183 sentence, with what a logger wrote around it:
//
//	prefix\tags\!AIVDM,field,field*hh suffix
type sentence struct {
	// talker and kind are the parts of the address, such as AI and VDM.
	// A proprietary address, such as PGHP, is all kind.
	talker, kind string
	// fields starts with the address.
	fields               []string
	prefix, tags, suffix string
}

const (
	talkerLength   = len("AI")
	addressLength  = len("AIVDM")
	checksumLength = len("hh")
)

// parseSentence finds the sentence in a line and verifies its checksum. The checksum of a tag
// block is not verified, because some networks always write 00.
func parseSentence(line string) (sentence, error) {
	start := sentenceStart(line)
	if start < 0 {
		return sentence{}, errors.New("it holds no NMEA sentence")
	}
	body, rest, _ := strings.Cut(line[start+1:], "*")
	if len(rest) < checksumLength || !matchesChecksum(body, rest[:checksumLength]) {
		return sentence{}, errors.New("its checksum is wrong")
	}
	s := sentence{fields: strings.Split(body, ","), suffix: rest[checksumLength:]}
	s.prefix, s.tags, _ = strings.Cut(line[:start], `\`)
	address := s.fields[0]
	if len(address) == addressLength && address[0] != 'P' {
		s.talker, s.kind = address[:talkerLength], address[talkerLength:]
	} else {
		s.kind = address
	}
	return s, nil
}

// sentenceStart returns the index of the first ! or $ that an address follows, or -1.
func sentenceStart(line string) int {
	for i := 0; i+1+addressLength < len(line); i++ {
		if line[i] != '!' && line[i] != '$' {
			continue
		}
		proprietary := line[i+1] == 'P'
		if proprietary || line[i+1+addressLength] == ',' {
			return i
		}
	}
	return -1
}

// matchesChecksum reports whether a hexadecimal checksum is the XOR of the bytes of body.
func matchesChecksum(body, checksum string) bool {
	var sum byte
	for i := range len(body) {
		sum ^= body[i]
	}
	stated, err := strconv.ParseUint(checksum, 16, 8)
	return err == nil && byte(stated) == sum
}

// tag returns a parameter of the tag blocks (IEC 61162-1), or "".
func (s *sentence) tag(name string) string {
	isSeparator := func(c rune) bool { return c == ',' || c == '*' || c == '\\' }
	for parameter := range strings.FieldsFuncSeq(s.tags, isSeparator) {
		if value, ok := strings.CutPrefix(parameter, name+":"); ok {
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

// integer returns a field that is a whole number, or -1.
func (s *sentence) integer(i int) int { return parseDigits(s.field(i)) }

// parseDigits returns the value of a whole number without a sign, or -1.
func parseDigits(digits string) int {
	n, err := strconv.ParseUint(digits, 10, 30)
	if err != nil {
		return -1
	}
	return int(n)
}

// parseDecimal returns the value of a number, or NaN.
func parseDecimal(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
