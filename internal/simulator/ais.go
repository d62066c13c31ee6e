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
	fixInterval = 10 * time.Second
	aisHeader   = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,ROT,SOG,COG,Heading," +
		"IMO,Callsign,Name,Ship type,Cargo type,Width,Length,Type of position fixing device,Draught," +
		"Destination,ETA,Data source type,A,B,C,D\n"
)

// fix is one AIS report, of where a ship was at a time.
type fix struct {
	at   time.Time
	ship *Ship
}

// stamp returns the time that the log gives the report.
func (f fix) stamp() time.Time { return f.at.Add(f.ship.AISDelay) }

// fixes returns the reports of all the ships in order of time. One report of each leg falls on the second of its CPA.
func (s *Scene) fixes() []fix {
	var fixes []fix
	for i := range s.Ships {
		ship := &s.Ships[i]
		if ship.NoAIS {
			continue
		}
		cpa := ship.CPA.Truncate(time.Second)
		for offset := -ship.Leg.Truncate(fixInterval); offset <= ship.Leg; offset += fixInterval {
			fixes = append(fixes, fix{at: cpa.Add(offset), ship: ship})
		}
	}
	slices.SortStableFunc(fixes, func(a, b fix) int { return a.stamp().Compare(b.stamp()) })
	return fixes
}

// aisLog returns the ships' reports in the CSV format of the Danish Maritime Authority.
func (s *Scene) aisLog() []byte {
	text := []byte(aisHeader)
	for _, f := range s.fixes() {
		ship := f.ship
		position := s.position(ship.antennaAt(f.at))
		shipType, cargo := describeType(ship.Type)
		toBowM := ship.LengthM - ship.AntennaSternM
		toStarboardM := ship.BeamM - ship.AntennaPortM

		text = fmt.Appendf(text, "%s,Class A,%d,%.6f,%.6f,",
			f.stamp().UTC().Format("02/01/2006 15:04:05"), ship.MMSI, position.Latitude, position.Longitude)
		text = fmt.Appendf(text, "Under way using engine,0.0,%.1f,%.1f,%.0f,",
			ship.SpeedKn, roundBearing(ship.CourseDeg, 10), roundBearing(ship.CourseDeg, 1))
		text = fmt.Appendf(text, "Unknown,Unknown,%s,%s,%s,%g,%g,GPS,%g,",
			quoteCSV(ship.Name), shipType, cargo, ship.BeamM, ship.LengthM, ship.DraughtM)
		text = fmt.Appendf(text, ",,AIS,%g,%g,%g,%g\n", toBowM, ship.AntennaSternM, ship.AntennaPortM, toStarboardM)
	}
	return text
}

// roundBearing rounds an angle to a whole number of steps, and wraps it to at least 0° and less than 360°.
func roundBearing(deg, stepsPerDegree float64) float64 {
	turn := 360 * stepsPerDegree
	steps := math.Mod(math.Round(deg*stepsPerDegree), turn)
	return math.Mod(steps+turn, turn) / stepsPerDegree
}

// quoteCSV quotes a field if it needs quoting.
func quoteCSV(text string) string {
	if !strings.ContainsAny(text, ",\"\r\n") {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

var (
	typeNames = map[int]string{
		30: "Fishing",
		31: "Towing",
		32: "Towing long/wide",
		33: "Dredging",
		34: "Diving",
		35: "Military",
		36: "Sailing",
		37: "Pleasure",
		40: "HSC",
		50: "Pilot",
		51: "SAR",
		52: "Tug",
		53: "Port tender",
		54: "Anti-pollution",
		55: "Law enforcement",
		58: "Medical",
		60: "Passenger",
		70: "Cargo",
		80: "Tanker",
		90: "Other",
	}
	cargoNames = [10]string{1: "Category X", 2: "Category Y", 3: "Category Z", 4: "Category OS"}
)

// describeType returns the name of an AIS ship type, and of the cargo that its second digit may give.
func describeType(code int) (shipType, cargo string) {
	isHighSpeedCraft := code/10 == 4
	if isHighSpeedCraft || code >= 60 {
		cargo = cargoNames[code%10]
		code -= code % 10
	}
	return cmp.Or(typeNames[code], "Undefined"), cargo
}
