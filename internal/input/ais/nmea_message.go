package ais

import (
	"errors"
	"fmt"
	"math"

	"github.com/passby/passby/acoustics/transit"
)

// The types of message that describe a ship. The positions and widths of their fields, here and
// below, are those of ITU-R M.1371-5, annex 8.
const (
	classAScheduled = 1
	classAAssigned  = 2
	classAResponse  = 3
	classAStatic    = 5
	classBPosition  = 18
	classBExtended  = 19
	classBStatic    = 24
	longRange       = 27
)

// The two parts of a classBStatic message.
const (
	partA = 0
	partB = 1
)

// messageLengths gives the range of lengths with which transmitters send each type.
// A message that was joined from the wrong fragments is seldom within it.
var messageLengths = map[uint64]struct{ minBits, maxBits int }{
	classAScheduled: {162, 174},
	classAAssigned:  {162, 174},
	classAResponse:  {162, 174},
	classAStatic:    {418, 432},
	classBPosition:  {162, 174},
	classBExtended:  {306, 318},
	classBStatic:    {160, 174},
	longRange:       {96, 168},
}

// partBMinBits is the shortest length of part B, which is longer than part A.
const partBMinBits = 162

// decodeMessage decodes an AIS message, if its type is one that describes a ship.
func decodeMessage(text string, fillBits int) (fix transit.Fix, aboutShip bool, err error) {
	p := payload(text)
	if !p.valid() {
		return transit.Fix{}, false, errors.New("its payload is not six-bit text")
	}
	messageType := p.unsigned(0, 6)
	lengths, ok := messageLengths[messageType]
	if !ok {
		return transit.Fix{}, false, nil
	}
	if messageType == classBStatic && p.staticPart() == partB {
		lengths.minBits = partBMinBits
	}
	// Receivers miscount the fill bits, so those count towards the minimum and not towards the maximum.
	bitsWithFill := bitsPerCharacter * len(p)
	bits := bitsWithFill - fillBits
	if bitsWithFill < lengths.minBits || bits > lengths.maxBits {
		return transit.Fix{}, false, fmt.Errorf("a message of type %d has %d bits", messageType, bits)
	}

	fix = blankFix()
	fix.MMSI = uint32(p.unsigned(8, 30))
	switch messageType {
	case classAScheduled, classAAssigned, classAResponse:
		p.readMotion(&fix, 50)
	case classAStatic:
		fix.Vessel = p.classAVessel()
	case classBPosition:
		p.readMotion(&fix, 46)
	case classBExtended:
		p.readMotion(&fix, 46)
		fix.Vessel = transit.Vessel{Name: p.text(143, 20), Type: p.shipType(263), Antenna: p.antenna(271)}
	case classBStatic:
		fix.Vessel = p.classBVessel(fix.MMSI)
	case longRange:
		p.readLongRange(&fix)
	}
	return fix, true, nil
}

// readMotion reads the run of fields that the position reports of class A and class B share.
func (p payload) readMotion(fix *transit.Fix, start int) {
	const stepsPerDegree = 600_000 // ten-thousandths of a minute
	fix.SpeedKn = p.number(start, 10) / 10
	fix.Position.Longitude = p.signedNumber(start+11, 28) / stepsPerDegree
	fix.Position.Latitude = p.signedNumber(start+39, 27) / stepsPerDegree
	fix.CourseDeg = p.number(start+66, 12) / 10
	fix.HeadingDeg = p.number(start+78, 9)
}

func (p payload) readLongRange(fix *transit.Fix) {
	const (
		stepsPerDegree    = 600 // tenths of a minute
		speedNotAvailable = 63
	)
	fix.Coarse = true
	fix.Position.Longitude = p.signedNumber(44, 18) / stepsPerDegree
	fix.Position.Latitude = p.signedNumber(62, 17) / stepsPerDegree
	fix.SpeedKn = p.number(79, 6)
	fix.CourseDeg = p.number(85, 9)
	if fix.SpeedKn == speedNotAvailable {
		fix.SpeedKn = math.NaN()
	}
}

func (p payload) classAVessel() transit.Vessel {
	return transit.Vessel{
		IMO:      int(p.unsigned(40, 30)),
		CallSign: p.text(70, 7),
		Name:     p.text(112, 20),
		Type:     p.shipType(232),
		Antenna:  p.antenna(240),
		DraughtM: p.number(294, 8) / 10,
	}
}

func (p payload) staticPart() uint64 { return p.unsigned(38, 2) }

func (p payload) classBVessel(mmsi uint32) transit.Vessel {
	var vessel transit.Vessel
	switch p.staticPart() {
	case partA:
		vessel.Name = p.text(40, 20)
	case partB:
		vessel.Type = p.shipType(40)
		vessel.CallSign = p.text(90, 7)
		if !isAuxiliaryCraft(mmsi) { // a ship's boat sends its parent's MMSI in these bits
			vessel.Antenna = p.antenna(132)
		}
	}
	return vessel
}

func (p payload) antenna(start int) transit.Antenna {
	return transit.Antenna{
		BowM:       p.number(start, 9),
		SternM:     p.number(start+9, 9),
		PortM:      p.number(start+18, 6),
		StarboardM: p.number(start+24, 6),
	}
}

// shipType returns the ship type, or 0 for the reserved codes.
func (p payload) shipType(start int) int {
	code := int(p.unsigned(start, 8))
	if code > maxShipType {
		return 0
	}
	return code
}
