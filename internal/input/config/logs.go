package config

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/ais"
)

// Logs is a set of AIS logs that are read with the same options.
type Logs struct {
	Files   []blob.Pattern
	Options ais.Options
}

// trackingRangeM is how far from the hydrophones ships are followed. It leaves
// room for a method's clearances, and for a fix or two beyond them.
const trackingRangeM = 10_000

// readAIS reads the section ais of a station file.
func (l *loader) readAIS(section *node) {
	if section.isEmptyList() {
		section.errorf("ais is empty; list at least one set of logs")
	}
	for _, entry := range section.items() {
		l.Logs = append(l.Logs, l.readLogs(entry))
	}
}

// readLogs reads one entry of the section ais.
func (l *loader) readLogs(entry *node) Logs {
	entry = entry.expandBareGlob()
	entry = entry.allowKeys("files", "timezone", "date_order", "time_format", "columns", "units", "mmsi")
	options := ais.Options{
		Timezone:   entry.get("timezone").timezone(),
		DateOrder:  entry.get("date_order").dateOrder(),
		TimeFormat: entry.get("time_format").timeFormat(),
		MMSI:       entry.get("mmsi").mmsi(),
		Columns:    readLogColumns(entry.get("columns")),
		Units:      readLogUnits(entry.get("units")),
	}
	if len(l.Site.Hydrophones) > 0 {
		options.Within = ais.Around(trackingArea(l.Site.Hydrophones))
	}
	files := l.readPatterns(entry.require("files", "a glob such as ais/*.csv"))
	return Logs{Files: files, Options: options}
}

// readLogColumns returns the column name that n gives for each AIS field.
func readLogColumns(n *node) map[string]string {
	columns := map[string]string{}
	for _, field := range n.allowKeys(ais.Fields()...).members {
		columns[field.name] = field.string()
	}
	return columns
}

// readLogUnits returns the unit that n gives for each AIS field.
func readLogUnits(n *node) map[string]string {
	fieldsWithUnits := slices.DeleteFunc(ais.Fields(), func(field string) bool { return len(ais.Units(field)) == 0 })
	units := map[string]string{}
	for _, field := range n.allowKeys(fieldsWithUnits...).members {
		if slices.Contains(fieldsWithUnits, field.name) {
			units[field.name] = field.choice(ais.Units(field.name)...)
		}
	}
	return units
}

// trackingArea returns the circle in which ships are followed. Its centre and radius are rounded
// coarsely, so that a small correction to a hydrophone's position does not make every log stale.
func trackingArea(hydrophones []method.Hydrophone) (centre transit.Position, radiusM float64) {
	const (
		centreStepDeg = 0.02
		radiusStepM   = 2000
	)
	centre = hydrophones[0].Position
	centre.Latitude = centreStepDeg * math.Round(centre.Latitude/centreStepDeg)
	centre.Longitude = centreStepDeg * math.Round(centre.Longitude/centreStepDeg)
	var farthestM float64
	for _, hydrophone := range hydrophones {
		farthestM = max(farthestM, centre.DistanceM(hydrophone.Position))
	}
	return centre, trackingRangeM + radiusStepM*(1+math.Floor(farthestM/radiusStepM))
}
