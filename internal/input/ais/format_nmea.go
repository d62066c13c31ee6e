package ais

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/passby/passby/internal/input/delimited"
)

const formatNMEA = "NMEA"

// nmeaScanner is the state that is kept between the lines of an NMEA log.
type nmeaScanner struct {
	*scanner
	lineNumber int
	// announcedTime is the time that a $PGHP sentence gave for the next AIS sentence.
	announcedTime time.Time
	gps           gpsReceiver
	fragments     fragmentBuffer
	hasAIS        bool
}

// scanNMEA reads a log of NMEA 0183 sentences: AIS messages, a GPS receiver's fixes, or both.
func (s *scanner) scanNMEA(lines *delimited.Lines) error {
	n := &nmeaScanner{scanner: s, gps: newGPSReceiver()}
	for {
		line, err := lines.Next()
		if err != nil {
			return cmp.Or(n.checkOwnTrack(), classifyReadError(err))
		}
		n.lineNumber = lines.Number()
		if err := n.readLine(line); err != nil {
			return err
		}
	}
}

// checkOwnTrack returns an error if the log is a GPS receiver's track that cannot be used.
func (n *nmeaScanner) checkOwnTrack() error {
	switch {
	case n.hasAIS && n.MMSI == 0:
		return nil // any GPS sentences serve only as a clock
	case n.gps.positions == 0 && n.gps.undated > 0:
		return errors.New("its GPS positions have no date; log RMC or ZDA sentences too, or the time on each line")
	case n.gps.positions > 0 && n.MMSI == 0:
		return ErrNeedsMMSI
	}
	return nil
}

func (n *nmeaScanner) readLine(line []byte) error {
	text := strings.TrimSpace(string(line))
	if text == "" || text[0] == '#' {
		return nil
	}
	parsed, err := parseSentence(text)
	isTitle := err != nil && n.lineNumber == 1 && !isNMEA(line)
	if isTitle {
		return nil
	}
	n.summary.Format = formatNMEA
	n.summary.Records++
	if err != nil {
		n.countGarbled(n.lineNumber, err)
		n.announcedTime = time.Time{}
		return nil
	}
	return n.readSentence(&parsed)
}

func (n *nmeaScanner) readSentence(s *sentence) error {
	loggedTime, err := n.loggedTime(s)
	if isOptionsError(err) {
		return fmt.Errorf("line %d: %w", n.lineNumber, err)
	}
	if err != nil {
		n.countGarbled(n.lineNumber, err)
		return nil
	}
	switch s.kind {
	case "VDM", "VDO":
		n.hasAIS = true
		return n.readAIS(s, loggedTime)
	case "PGHP":
		if announced, ok := gatehouseTime(s); ok {
			n.announcedTime = announced
		}
		return nil
	}
	fix, ok := n.gps.read(s, loggedTime)
	if !ok || n.MMSI == 0 {
		return nil
	}
	fix.MMSI = n.MMSI
	return n.report(fix)
}

// readAIS takes in one fragment of an AIS message, and reports the message if it is now complete.
func (n *nmeaScanner) readAIS(s *sentence, loggedTime time.Time) error {
	fragmentTime := cmp.Or(loggedTime, n.announcedTime)
	n.announcedTime = time.Time{}
	if err := cmp.Or(checkFragmentNumbers(s), n.gps.checkLoggedTime(loggedTime)); err != nil {
		n.countGarbled(n.lineNumber, err)
		return nil
	}
	message, complete, err := n.fragments.add(s, fragmentTime, n.lineNumber)
	if err != nil {
		n.countGarbled(n.lineNumber, err)
		return nil
	}
	if !complete {
		return nil
	}

	fix, aboutShip, err := decodeMessage(message.payload, max(0, s.integer(vdmFillBits)))
	if err != nil {
		n.countGarbled(n.lineNumber, err)
		return nil
	}
	if !aboutShip || isBeacon(fix.MMSI) {
		return nil
	}
	fix.Time = message.time
	if fix.Time.IsZero() {
		fix.Time = n.gps.timeOf(&fix)
	}
	return n.report(fix)
}
