package ais

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/passby/passby/internal/input/delimited"
)

// identifierLimit bounds MMSIs and IMO numbers, for which AIS has 30 bits.
const identifierLimit = 1 << 30

// ParseMMSI reads an MMSI, even one that has been stored as a floating-point number.
func ParseMMSI(cell []byte) (uint32, error) {
	x, err := parseIdentifier(cell)
	if err == nil && !math.IsNaN(x) && hasLostDigits(cell) {
		return 0, fmt.Errorf("the MMSI %q has lost digits, as when a spreadsheet saves it; format the column as text",
			cell)
	}
	inRange := x >= 0 && x < identifierLimit
	if err != nil || !inRange || x != math.Trunc(x) {
		return 0, fmt.Errorf("%q is not an MMSI", delimited.String(cell))
	}
	return uint32(x), nil
}

// hasLostDigits reports whether an MMSI has been rounded to be written with an exponent.
func hasLostDigits(number []byte) bool {
	exponent := bytes.IndexAny(number, "eE")
	if exponent < 0 || exponent >= len("1.23456789") {
		return false
	}
	// R writes an exponent, in lower case, only where that is both exact and shorter.
	writtenByR := number[exponent] == 'e' && len(number) < len("123456789")
	return !writtenByR
}

// ParseIMO reads an IMO number with or without its prefix, and returns 0 for anything else.
func ParseIMO(cell []byte) int {
	x, _ := parseIdentifier(bytes.TrimLeft(cell, "IMOimo "))
	if x > 0 && x < identifierLimit {
		return int(x)
	}
	return 0
}

// parseIdentifier reads a number of many digits with either decimal mark.
func parseIdentifier(cell []byte) (float64, error) {
	if x, err := delimited.Point.Number(cell); err == nil {
		return x, nil
	}
	return delimited.Comma.Number(cell)
}

// isShip tells ships from base stations, aircraft, aids to navigation and distress beacons.
// It goes by a provider's word for the type of station, and by the form of the MMSI (ITU-R M.585-9).
func isShip(mmsi uint32, stationType []byte) bool {
	word := delimited.Key(string(stationType))
	if word == "basestation" || word == "aton" || strings.Contains(word, "airborne") {
		return false
	}
	baseStation := isPrefixAndCountry(mmsi/1e4, 0)      // 00MIDxxxx
	aircraft := isPrefixAndCountry(mmsi/1e3, 111)       // 111MIDxxx
	aidToNavigation := isPrefixAndCountry(mmsi/1e4, 99) // 99MIDxxxx
	return !baseStation && !aircraft && !aidToNavigation && !isBeacon(mmsi)
}

// isPrefixAndCountry reports whether the leading digits of an MMSI are a prefix, followed by the
// three maritime identification digits (MID) of a country.
func isPrefixAndCountry(digits, prefix uint32) bool {
	const (
		firstMID = 201
		lastMID  = 775
	)
	mid := digits % 1000
	return digits/1000 == prefix && mid >= firstMID && mid <= lastMID
}

// isBeacon reports whether an MMSI is that of a distress beacon: 970, 972 or 974 and six digits.
func isBeacon(mmsi uint32) bool {
	prefix := mmsi / 1e6
	return prefix == 970 || prefix == 972 || prefix == 974
}

// isAuxiliaryCraft reports whether an MMSI is that of a ship's boat: 98MIDxxxx.
func isAuxiliaryCraft(mmsi uint32) bool { return mmsi/1e7 == 98 }
