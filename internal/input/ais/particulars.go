package ais

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
)

// identity reads a number of many digits under either decimal mark.
func identity(cell []byte) (float64, error) {
	if x, err := delimited.Point.Number(cell); err == nil {
		return x, nil
	}
	return delimited.Comma.Number(cell)
}

// ParseMMSI reads an MMSI, also one that has passed through a floating-point column.
func ParseMMSI(cell []byte) (uint32, error) {
	x, err := identity(cell)
	// R writes an exponent, in lower case, only where that is both exact and shorter.
	if e := bytes.IndexAny(cell, "eE"); err == nil && !math.IsNaN(x) && e >= 0 && e < len("1.23456789") && (cell[e] == 'E' || len(cell) >= len("123456789")) {
		return 0, fmt.Errorf("the MMSI %q has lost digits, as when a spreadsheet saves it; format the column as text", cell)
	}
	if err != nil || !(x >= 0 && x < 1<<30) || x != math.Trunc(x) {
		return 0, fmt.Errorf("%q is not an MMSI", delimited.String(cell))
	}
	return uint32(x), nil
}

// isShip tells ships from base stations, aircraft, aids to navigation and
// distress beacons, by a provider's word for the station or else by the form of
// its MMSI (ITU-R M.585-9).
func isShip(mmsi uint32, station []byte) bool {
	if kind := delimited.Key(string(station)); kind == "basestation" || kind == "aton" || strings.Contains(kind, "airborne") {
		return false
	}
	country := func(digits uint32) bool { return digits >= 201 && digits <= 775 }
	base, aircraft, aid := mmsi/1e4, mmsi/1e3-111e3, mmsi/1e4-99e3
	return !country(base) && !country(aircraft) && !country(aid) && !isBeacon(mmsi)
}

func isBeacon(mmsi uint32) bool { return mmsi/1e6 == 970 || mmsi/1e6 == 972 || mmsi/1e6 == 974 }

// vessel reads a row's particulars. One that makes no sense is unknown, and costs no position.
func (t *table) vessel() transit.Vessel {
	size := func(f field) float64 {
		x, _ := t.number(f)
		return x
	}
	return transit.Vessel{
		Name:     cleanText(delimited.String(t.cell(nameField))),
		CallSign: cleanText(delimited.String(t.cell(callSignField))),
		IMO:      ParseIMO(t.cell(imoField)),
		Type:     shipType(t.cell(typeField), t.cell(cargoField)),
		LengthM:  size(lengthField), BeamM: size(beamField), DraughtM: size(draughtField),
		Antenna: transit.Antenna{BowM: size(bowField), SternM: size(sternField), PortM: size(portField), StarboardM: size(starboardField)},
	}
}

// cleanText drops the padding of AIS text.
func cleanText(text string) string { return strings.TrimSpace(strings.TrimRight(text, "@ ")) }

// ParseIMO reads an IMO number with or without its prefix, and returns 0 for anything else.
func ParseIMO(cell []byte) int {
	x, _ := identity(bytes.TrimLeft(cell, "IMOimo "))
	if !(x > 0 && x < 1<<30) {
		return 0
	}
	return int(x)
}

// typeWords gives the AIS ship type for a word in a provider's description. The first match holds.
var typeWords = []struct {
	word string
	code int
}{
	{"tanker", 80}, {"container", 71}, {"passenger", 60}, {"ferry", 60}, {"cruise", 60}, {"cargo", 70}, {"bulk", 70},
	{"fishing", 30}, {"towing", 31}, {"dredg", 33}, {"diving", 34}, {"military", 35}, {"sailing", 36}, {"pleasure", 37},
	{"hsc", 40}, {"highspeed", 40}, {"pilot", 50}, {"searchandrescue", 51}, {"tug", 52}, {"porttender", 53},
	{"antipollution", 54}, {"lawenforce", 55}, {"medical", 58}, {"sar", 51}, {"wig", 20}, {"other", 90},
}

// marineCadastreTypes translates the four-digit vessel types of its files for 2015 to 2017.
var marineCadastreTypes = map[int]int{1001: 30, 1002: 30, 1003: 70, 1004: 70, 1012: 60, 1013: 60, 1014: 60, 1015: 60,
	1016: 70, 1017: 80, 1019: 37, 1021: 35, 1023: 52, 1024: 80, 1025: 52}

var hazardWords = regexp.MustCompile(`(?:category|hazard)(os|[a-dxyz])(?:$|major|minor|recogni)`)

// hazard returns the second digit of a ship type for the category of its cargo
// (ITU-R M.1371-5, annex 8, table 53). X, Y, Z and OS were once A to D.
func hazard(description string) int {
	if m := hazardWords.FindStringSubmatch(description); m != nil {
		return 1 + strings.IndexByte("abcdxyzo", m[1][0])%4
	}
	return 0
}

// shipType returns the AIS ship type for a code or a description, or 0. The
// Danish Maritime Authority gives the second digit as a cargo category.
func shipType(cell, cargo []byte) int {
	if x, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64); err == nil {
		if x >= 1 && x <= 99 {
			return int(x)
		}
		return marineCadastreTypes[int(x)]
	}
	description := delimited.Key(string(cell))
	for _, w := range typeWords {
		if strings.Contains(description, w.word) {
			if w.code%10 == 0 && w.code >= 60 {
				return w.code + hazard(description+delimited.Key(string(cargo)))
			}
			return w.code
		}
	}
	return 0
}
