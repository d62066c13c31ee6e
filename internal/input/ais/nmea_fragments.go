package ais

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"
)

// The fields of a VDM or VDO sentence, which carries one fragment of an AIS message.
const (
	vdmFragmentCount = iota + 1
	vdmFragmentNumber
	vdmSequenceID
	vdmChannel
	vdmPayload
	vdmFillBits
)

// message is an AIS message, or the fragments of it that have been read so far.
type message struct {
	// key is the same in all fragments of a message. source is too, if the log gives it.
	key, source string
	fragments   int
	payload     string
	// time is that of the first fragment that has one.
	time      time.Time
	firstLine int
}

// fragmentBuffer joins fragments into messages.
type fragmentBuffer struct {
	incomplete []message
}

func checkFragmentNumbers(s *sentence) error {
	const maxFragments = 9
	number, count := s.integer(vdmFragmentNumber), s.integer(vdmFragmentCount)
	if len(s.fields) <= vdmFillBits || number < 1 || number > count || count > maxFragments {
		return errors.New("its fragment numbers make no sense")
	}
	return nil
}

// add takes in a sentence that has passed checkFragmentNumbers, with its time and its line.
// It returns the message if this is its last fragment.
func (b *fragmentBuffer) add(s *sentence, t time.Time, line int) (m message, complete bool, err error) {
	const maxLinesApart = 1000
	number, count := s.integer(vdmFragmentNumber), s.integer(vdmFragmentCount)
	m = message{source: sourceOf(s), time: t, firstLine: line}
	if count > 1 {
		keyFields := []string{s.talker, s.field(vdmFragmentCount), s.field(vdmSequenceID), s.field(vdmChannel)}
		m.key = strings.Join(keyFields, ",")
		b.incomplete = slices.DeleteFunc(b.incomplete, func(earlier message) bool {
			expired := line-earlier.firstLine > maxLinesApart
			restarted := number == 1 && earlier.key == m.key && earlier.source == m.source
			return expired || restarted
		})
	}
	if number > 1 {
		i := b.find(m.key, m.source, number-1)
		if i < 0 {
			return message{}, false, errors.New("the fragment before it is missing")
		}
		m = b.incomplete[i]
		m.time = cmp.Or(m.time, t)
		b.incomplete = slices.Delete(b.incomplete, i, i+1)
	}
	m.fragments = number
	m.payload += s.field(vdmPayload)
	if number < count {
		b.incomplete = append(b.incomplete, m)
		return message{}, false, nil
	}
	return m, true, nil
}

// find returns the index of the latest incomplete message with a given key, source and number
// of fragments, or -1. Some logs name the source on only one fragment of a message, so failing an
// exact match, a missing source matches any.
func (b *fragmentBuffer) find(key, source string, fragments int) int {
	fallback := -1
	for i, candidate := range slices.Backward(b.incomplete) {
		if candidate.key != key || candidate.fragments != fragments {
			continue
		}
		if candidate.source == source {
			return i
		}
		if fallback < 0 && (candidate.source == "" || source == "") {
			fallback = i
		}
	}
	return fallback
}

// sourceOf returns the group of sentences or the receiver that the log gives for a sentence, or "".
func sourceOf(s *sentence) string {
	if group := s.tag("g"); group != "" { // number-count-group
		return group[strings.LastIndexByte(group, '-')+1:]
	}
	// The US Coast Guard names the receiver or the base station after the sentence.
	for cell := range strings.SplitSeq(s.suffix, ",") {
		if strings.HasPrefix(cell, "r") || strings.HasPrefix(cell, "b") {
			return cell
		}
	}
	return s.tag("s")
}
