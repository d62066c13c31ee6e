package ais

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
)

// vessel reads the ship's particulars from the current row. A value that cannot be parsed is left
// unknown, so that the row's position can still be used.
func (t *table) vessel() transit.Vessel {
	metres := func(f field) float64 {
		x, _ := t.number(f)
		return x
	}
	return transit.Vessel{
		Name:     trimPadding(delimited.String(t.cell(nameField))),
		CallSign: trimPadding(delimited.String(t.cell(callSignField))),
		IMO:      ParseIMO(t.cell(imoField)),
		Type:     parseShipType(t.cell(typeField), t.cell(cargoField)),
		LengthM:  metres(lengthField),
		BeamM:    metres(beamField),
		DraughtM: metres(draughtField),
		Antenna: transit.Antenna{
			BowM:       metres(bowField),
			SternM:     metres(sternField),
			PortM:      metres(portField),
			StarboardM: metres(starboardField),
		},
	}
}

// trimPadding removes the spaces and @ signs with which AIS pads text.
func trimPadding(text string) string { return strings.TrimSpace(strings.TrimRight(text, "@ ")) }

// maxShipType is the highest AIS ship type.
const maxShipType = 99

// shipTypeWords gives the AIS ship type for a word in a provider's description. The first match wins.
var shipTypeWords = []struct {
	word string
	code int
}{
	{"tanker", 80}, {"container", 71}, {"passenger", 60}, {"ferry", 60}, {"cruise", 60},
	{"cargo", 70}, {"bulk", 70}, {"fishing", 30}, {"towing", 31}, {"dredg", 33},
	{"diving", 34}, {"military", 35}, {"sailing", 36}, {"pleasure", 37}, {"hsc", 40},
	{"highspeed", 40}, {"pilot", 50}, {"searchandrescue", 51}, {"tug", 52}, {"porttender", 53},
	{"antipollution", 54}, {"lawenforce", 55}, {"medical", 58}, {"sar", 51}, {"wig", 20},
	{"other", 90},
}

// marineCadastreTypes translates the four-digit vessel types of MarineCadastre's files for 2015 to 2017.
var marineCadastreTypes = map[int]int{
	1001: 30, 1002: 30, 1003: 70, 1004: 70, 1012: 60,
	1013: 60, 1014: 60, 1015: 60, 1016: 70, 1017: 80,
	1019: 37, 1021: 35, 1023: 52, 1024: 80, 1025: 52,
}

// parseShipType returns the AIS ship type for a code or a description, or 0. The Danish Maritime
// Authority gives the type's second digit in a column of its own, as a category of cargo.
func parseShipType(typeCell, cargoCell []byte) int {
	if code, err := strconv.ParseFloat(strings.Replace(string(typeCell), ",", ".", 1), 64); err == nil {
		if code >= 1 && code <= maxShipType {
			return int(code)
		}
		return marineCadastreTypes[int(code)]
	}
	description := delimited.Key(string(typeCell))
	for _, entry := range shipTypeWords {
		if !strings.Contains(description, entry.word) {
			continue
		}
		takesHazardDigit := entry.code >= 60 && entry.code%10 == 0 // passenger, cargo, tanker or other
		if takesHazardDigit {
			return entry.code + hazardDigit(description+delimited.Key(string(cargoCell)))
		}
		return entry.code
	}
	return 0
}

var hazardCategory = regexp.MustCompile(`(?:category|hazard)(os|[a-dxyz])(?:$|major|minor|recogni)`)

// hazardDigits gives the second digit of a ship type for each category of cargo
// (ITU-R M.1371-5, annex 8, table 53). X, Y, Z and OS were once called A to D.
var hazardDigits = map[string]int{
	"x": 1, "y": 2, "z": 3, "os": 4,
	"a": 1, "b": 2, "c": 3, "d": 4,
}

// hazardDigit returns the digit for the category of cargo that a description names, or 0.
func hazardDigit(description string) int {
	match := hazardCategory.FindStringSubmatch(description)
	if match == nil {
		return 0
	}
	return hazardDigits[match[1]]
}
