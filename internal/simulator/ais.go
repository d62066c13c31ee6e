package simulator

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	fixInterval   = 10 * time.Second
	trafficHeader = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,ROT,SOG,COG,Heading," +
		"IMO,Callsign,Name,Ship type,Cargo type,Width,Length,Type of position fixing device,Draught," +
		"Destination,ETA,Data source type,A,B,C,D\n"
)

// traffic returns the ships' reports in order of time, laid out as the Danish
// Maritime Authority does. One of each leg falls on the second of its CPA.
func (s *Scene) traffic() []byte {
	type fix struct {
		at   time.Time
		ship *Ship
	}
	var fixes []fix
	for i := range s.Ships {
		ship := &s.Ships[i]
		for since := -ship.Leg.Truncate(fixInterval); since <= ship.Leg; since += fixInterval {
			fixes = append(fixes, fix{ship.CPA.Truncate(time.Second).Add(since), ship})
		}
	}
	slices.SortStableFunc(fixes, func(a, b fix) int { return a.at.Compare(b.at) })

	text := []byte(trafficHeader)
	for _, f := range fixes {
		v := f.ship
		p := s.position(v.antenna(f.at))
		kind, cargo := typeWords(v.Type)
		text = fmt.Appendf(text, "%s,Class A,%d,%.6f,%.6f,Under way using engine,0.0,%.1f,%.1f,%.0f,"+
			"Unknown,Unknown,%s,%s,%s,%g,%g,GPS,%g,,,AIS,%g,%g,%g,%g\n",
			f.at.UTC().Format("02/01/2006 15:04:05"), v.MMSI, p.Latitude, p.Longitude,
			v.SpeedKn, bearing(v.CourseDeg, 10), bearing(v.CourseDeg, 1),
			cell(v.Name), kind, cargo, v.BeamM, v.LengthM, v.DraughtM,
			v.LengthM-v.AntennaSternM, v.AntennaSternM, v.AntennaPortM, v.BeamM-v.AntennaPortM)
	}
	return text
}

// bearing rounds an angle to so many parts of a degree, from 0° up to 360°.
func bearing(deg, parts float64) float64 {
	turn := 360 * parts
	return math.Mod(math.Mod(math.Round(deg*parts), turn)+turn, turn) / parts
}

// cell quotes text if CSV needs that.
func cell(text string) string {
	if !strings.ContainsAny(text, ",\"\r\n") {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

var (
	typeNames = map[int]string{
		30: "Fishing", 31: "Towing", 32: "Towing long/wide", 33: "Dredging", 34: "Diving", 35: "Military",
		36: "Sailing", 37: "Pleasure", 40: "HSC", 50: "Pilot", 51: "SAR", 52: "Tug", 53: "Port tender",
		54: "Anti-pollution", 55: "Law enforcement", 58: "Medical",
		60: "Passenger", 70: "Cargo", 80: "Tanker", 90: "Other",
	}
	cargoNames = [10]string{1: "Category X", 2: "Category Y", 3: "Category Z", 4: "Category OS"}
)

// typeWords returns the words for an AIS ship type, and for the cargo that its second digit may name.
func typeWords(code int) (kind, cargo string) {
	if code/10 == 4 || code >= 60 {
		code, cargo = code-code%10, cargoNames[code%10]
	}
	return cmp.Or(typeNames[code], "Undefined"), cargo
}
