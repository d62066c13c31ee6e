package ais

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

const formatNMEA = "NMEA"

// nmeaLog is the state between the lines of a raw log.
type nmeaLog struct {
	*scanner
	line int
	// announced is the time that a $PGHP line gave for the next message.
	announced time.Time
	gps       receiver
	pending   []fragments
	messages  int
}

// fragments is a message of which some parts have come.
type fragments struct {
	// key is what all parts of one message share, and source what those from one receiver may.
	key, source string
	parts       int
	payload     string
	time        time.Time
	line        int
}

func (s *scanner) nmea(lines *delimited.Lines) error {
	log := &nmeaLog{scanner: s, gps: receiver{heard: map[uint32]moves{}}}
	for {
		raw, err := lines.Next()
		if err != nil {
			return cmp.Or(log.lack(), endOf(err))
		}
		line := strings.TrimSpace(string(raw))
		if log.line = lines.Number(); line == "" || line[0] == '#' {
			continue
		}
		sentence, err := parseSentence(line)
		if err != nil && log.line == 1 && !isNMEA(raw) {
			continue // a heading
		}
		s.summary.Format = formatNMEA
		s.summary.Records++
		if err != nil {
			s.garbled(log.line, err)
			log.announced = time.Time{}
		} else if err := log.read(&sentence); err != nil {
			return err
		}
	}
}

// lack returns what keeps a receiver's own track from being used.
func (l *nmeaLog) lack() error {
	switch {
	case l.messages > 0 && l.MMSI == 0:
	case l.gps.positions == 0 && l.gps.undated > 0:
		return errors.New("its GPS positions have no date; log RMC or ZDA sentences too, or the time on each line")
	case l.gps.positions > 0 && l.MMSI == 0:
		return ErrNeedsMMSI
	}
	return nil
}

func (l *nmeaLog) read(s *sentence) error {
	written, err := l.writtenTime(s)
	if needsSetting(err) {
		return fmt.Errorf("line %d: %w", l.line, err)
	} else if err != nil {
		l.garbled(l.line, err)
		return nil
	}
	switch s.kind {
	case "VDM", "VDO":
		l.messages++
		return l.fragment(s, written)
	case "PGHP":
		if s.number(1) == 1 {
			l.announced = announcement(s)
		}
	default:
		if f, ok := l.gps.read(s, written); ok && l.MMSI != 0 {
			f.MMSI = l.MMSI
			return l.report(f)
		}
	}
	return nil
}

// announcement reads Gatehouse's $PGHP,1,year,month,day,hour,minute,second,millisecond.
func announcement(s *sentence) time.Time {
	t, ok := timestamp.Date(s.number(2), s.number(3), s.number(4), s.number(5), s.number(6), s.number(7), max(0, s.number(8))%1000*1e6)
	if !ok {
		return time.Time{}
	}
	return t
}

var dated = regexp.MustCompile(`\d{4}`)

// writtenTime returns the time that a logger put on the line, or the zero time:
// in a tag block, ahead of the sentence, or among the fields behind it.
func (l *nmeaLog) writtenTime(s *sentence) (time.Time, error) {
	const unixDigits = 10
	if unix := s.tag("c"); len(unix) >= unixDigits {
		if stamp, err := timestamp.Parse(unix, ""); err == nil {
			return l.instant(stamp)
		}
	}
	trim := func(text string) string { return strings.Trim(text, " \t,;:|\"[]>-") }
	candidates := []string{trim(s.before), trim(s.after)}
	for _, around := range []string{s.before, s.after} {
		if cells := strings.FieldsFunc(around, func(c rune) bool { return strings.ContainsRune(",;\t|", c) }); len(cells) > 1 {
			for i, cell := range slices.Backward(cells) { // a time of day may have its date in the cell before
				candidates = append(candidates, timestamp.Join(trim(cells[max(0, i-1)]), trim(cell)))
			}
		}
	}
	for _, text := range candidates {
		if len(text) < unixDigits {
			continue // a signal strength, a slot, a counter
		}
		stamp, err := l.parseTime(text, l.DateOrder)
		if err == nil && stamp.Precision == 0 {
			return l.instant(stamp)
		} else if errors.Is(err, timestamp.ErrOrder) {
			return time.Time{}, err
		}
	}
	if before := trim(s.before); dated.MatchString(before) && l.gps.clock.IsZero() {
		return time.Time{}, fmt.Errorf("%q is not a time to the second; set time_format if it is one", before)
	}
	return time.Time{}, nil
}

// fragment adds one part to its message, and reports the message if it is complete.
func (l *nmeaLog) fragment(s *sentence, written time.Time) error {
	const longestWait, mostParts = 1000, 9 // lines, and parts
	count, part := s.number(1), s.number(2)
	m := fragments{source: s.source(), time: cmp.Or(written, l.announced), line: l.line}
	l.announced = time.Time{}
	if len(s.fields) < 7 || part < 1 || part > count || count > mostParts {
		l.garbled(l.line, errors.New("its fragment numbers make no sense"))
		return nil
	}
	// A log that keeps time by GPS has no times on its lines, but for strays from another log.
	if !written.IsZero() && !l.gps.clock.IsZero() && written.Sub(l.gps.clock).Abs() > 24*time.Hour {
		l.garbled(l.line, fmt.Errorf("it is dated %s in a log of %s", written.Format(time.DateOnly), l.gps.clock.Format(time.DateOnly)))
		return nil
	}
	if count > 1 {
		m.key = strings.Join([]string{s.talker, s.field(1), s.field(3), s.field(4)}, ",")
		l.pending = slices.DeleteFunc(l.pending, func(p fragments) bool {
			return l.line-p.line > longestWait || part == 1 && p.key == m.key && p.source == m.source
		})
	}
	if part > 1 {
		i := l.continued(&m, part)
		if i < 0 {
			l.garbled(l.line, errors.New("the fragment before it is missing"))
			return nil
		}
		m, m.time = l.pending[i], cmp.Or(l.pending[i].time, m.time)
		l.pending = slices.Delete(l.pending, i, i+1)
	}
	if m.parts, m.payload = part, m.payload+s.field(5); part < count {
		l.pending = append(l.pending, m)
		return nil
	}
	f, ok, err := decode(m.payload, max(0, s.number(6)))
	if err != nil {
		l.garbled(l.line, err)
	}
	if !ok || isBeacon(f.MMSI) {
		return nil
	}
	if f.Time = m.time; f.Time.IsZero() {
		f.Time = l.gps.timeOf(&f)
	}
	return l.report(f)
}

// continued returns the index of the latest message that a part can belong to,
// or -1. Some logs name the source on only one of the parts.
func (l *nmeaLog) continued(m *fragments, part int) int {
	found := -1
	for i, p := range slices.Backward(l.pending) {
		switch {
		case p.key != m.key || p.parts != part-1:
		case p.source == m.source:
			return i
		case found < 0 && (p.source == "" || m.source == ""):
			found = i
		}
	}
	return found
}

// source names the group or the receiver of a sentence, if the log tells.
func (s *sentence) source() string {
	if group := s.tag("g"); group != "" {
		return group[strings.LastIndexByte(group, '-')+1:]
	}
	for cell := range strings.SplitSeq(s.after, ",") {
		if strings.HasPrefix(cell, "r") || strings.HasPrefix(cell, "b") {
			return cell
		}
	}
	return s.tag("s")
}
