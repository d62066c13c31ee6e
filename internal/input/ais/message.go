package ais

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/passby/passby/acoustics/transit"
)

// bits is the payload of a message, six bits to a character.
type bits string

func sixBits(c byte) uint64 {
	if c -= '0'; c > 40 {
		c -= 8
	}
	return uint64(c)
}

// unsigned returns a field. Bits past the end are zero.
func (b bits) unsigned(start, width int) (x uint64) {
	last := (start + width - 1) / 6
	for i := start / 6; i <= last; i++ {
		if x <<= 6; i < len(b) {
			x |= sixBits(b[i])
		}
	}
	return x >> (6*(last+1) - start - width) & (1<<width - 1)
}

func (b bits) number(start, width int) float64 { return float64(b.unsigned(start, width)) }

func (b bits) signed(start, width int) float64 {
	return float64(int64(b.unsigned(start, width)<<(64-width)) >> (64 - width)) //nolint:gosec // sign extension
}

// text reads characters of six-bit ASCII, up to the first @.
func (b bits) text(start, length int) string {
	var text []byte
	for i := range length {
		c := byte(b.unsigned(start+6*i, 6))
		if c == 0 {
			break
		} else if c < 32 {
			c += 64
		}
		text = append(text, c)
	}
	return strings.TrimSpace(string(text))
}

// motion reads the run of fields that class A and class B reports share.
func (b bits) motion(f *transit.Fix, start int) {
	f.SpeedKn = b.number(start, 10) / 10
	f.Position = transit.Position{Longitude: b.signed(start+11, 28) / 600_000, Latitude: b.signed(start+39, 27) / 600_000}
	f.CourseDeg, f.HeadingDeg = b.number(start+66, 12)/10, b.number(start+78, 9)
}

func (b bits) antenna(start int) transit.Antenna {
	return transit.Antenna{BowM: b.number(start, 9), SternM: b.number(start+9, 9), PortM: b.number(start+18, 6), StarboardM: b.number(start+24, 6)}
}

func (b bits) shipType(start int) int {
	if t := int(b.number(start, 8)); t <= 99 {
		return t
	}
	return 0
}

// messageBits gives the shortest and longest lengths that transmitters give
// each type. A message that was pieced together wrongly seldom keeps within them.
var messageBits = map[uint64][2]int{1: {162, 174}, 2: {162, 174}, 3: {162, 174}, 5: {418, 432}, 18: {162, 174}, 19: {306, 318}, 24: {160, 174}, 27: {96, 168}}

// decode decodes a message (ITU-R M.1371-5, annex 8), and reports whether its
// type tells of a ship.
func decode(payload string, fillBits int) (f transit.Fix, ok bool, err error) {
	if payload == "" || strings.ContainsFunc(payload, func(c rune) bool { return c < '0' || c > 'w' || c > 'W' && c < '`' }) {
		return f, false, errors.New("its payload is not six-bit text")
	}
	b := bits(payload)
	kind, length := b.unsigned(0, 6), 6*len(b)-fillBits
	limits, known := messageBits[kind]
	if !known {
		return f, false, nil
	}
	if kind == 24 && b.unsigned(38, 2) == 1 {
		limits[0] = 162 // part B
	}
	if 6*len(b) < limits[0] || length > limits[1] { // receivers miscount the fill bits
		return f, false, fmt.Errorf("a message of type %d has %d bits", kind, length)
	}
	f = blankFix()
	f.MMSI = uint32(b.number(8, 30))
	switch v := &f.Vessel; kind {
	case 1, 2, 3:
		b.motion(&f, 50)
	case 5:
		v.IMO, v.CallSign, v.Name = int(b.number(40, 30)), b.text(70, 7), b.text(112, 20)
		v.Type, v.Antenna, v.DraughtM = b.shipType(232), b.antenna(240), b.number(294, 8)/10
	case 18:
		b.motion(&f, 46)
	case 19:
		b.motion(&f, 46)
		v.Name, v.Type, v.Antenna = b.text(143, 20), b.shipType(263), b.antenna(271)
	case 24:
		if part := b.unsigned(38, 2); part == 0 {
			v.Name = b.text(40, 20)
		} else if part == 1 {
			v.Type, v.CallSign = b.shipType(40), b.text(90, 7)
			if f.MMSI/1e7 != 98 { // a ship's boat sends its parent's MMSI there
				v.Antenna = b.antenna(132)
			}
		}
	case 27:
		f.Coarse, f.Position = true, transit.Position{Longitude: b.signed(44, 18) / 600, Latitude: b.signed(62, 17) / 600}
		if f.SpeedKn, f.CourseDeg = b.number(79, 6), b.number(85, 9); f.SpeedKn == 63 {
			f.SpeedKn = math.NaN()
		}
	}
	return f, true, nil
}
