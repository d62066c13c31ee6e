package ais

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
)

// field is something that a column can hold.
type field int

const (
	timeField field = iota
	dateField
	mmsiField
	latitudeField
	longitudeField
	speedField
	courseField
	headingField
	nameField
	imoField
	callSignField
	typeField
	cargoField
	lengthField
	beamField
	draughtField
	bowField
	sternField
	portField
	starboardField
	stationField
	fields
)

var (
	speedUnits = map[string]float64{"kn": 1, "kt": 1, "kts": 1, "knot": 1, "knots": 1, "0.1kn": 0.1,
		"m/s": 1 / transit.Knot, "km/h": 1 / 1.852, "kph": 1 / 1.852, "mph": 1609.344 / 1852}
	lengthUnits = map[string]float64{"m": 1, "metres": 1, "meters": 1, "dm": 0.1, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
	angleUnits  = map[string]float64{"deg": 1, "degrees": 1, "°": 1, "°t": 1, "true": 1, "0.1deg": 0.1}
)

// vocabulary gives each field's name in a station file, its units, and the
// usual names of its column as [delimited.Key]s, the surest first.
var vocabulary = [fields]struct {
	name    string
	units   map[string]float64
	aliases string
}{
	timeField: {"time", nil, "basedatetime timestamputc datetimeutc timeutc utctime utc timestamp datetime msgtime positiontimestamp " +
		"dtposutc tsposutc time epoch unixtime unixtimestamp timestampexternal rxtime receivedat received tagblocktimestamp tstamp ts t"},
	dateField:      {"date", nil, "date dateutc"},
	mmsiField:      {"mmsi", nil, "mmsi sourcemmsi ssvid mmsinumber mmsino vesselmmsi shipmmsi userid"},
	latitudeField:  {"latitude", nil, "latitude lat latitudedeg latdeg latitudedd latdd y"},
	longitudeField: {"longitude", nil, "longitude lon long lng longitudedeg londeg longitudedd londd x"},
	speedField:     {"speed", speedUnits, "sog speedoverground sogkn sogknots sogkts speedkn speedknots speed"},
	courseField:    {"course", angleUnits, "cog courseoverground cogdeg coursedeg course"},
	headingField:   {"heading", angleUnits, "heading trueheading headingdeg hdg"},
	nameField:      {"name", nil, "vesselname shipname name"},
	imoField:       {"imo", nil, "imo imonumber imono imonr"},
	callSignField:  {"call_sign", nil, "callsign"},
	typeField:      {"type", nil, "shipandcargotype vesseltypecode shiptypecode shiptype vesseltype typeandcargo aistype"},
	cargoField:     {"cargo", nil, "cargotype"},
	lengthField:    {"length", lengthUnits, "length lengthm shiplength vessellength lengthoverall loa"},
	beamField:      {"beam", lengthUnits, "width beam breadth widthm beamm shipwidth vesselwidth"},
	draughtField:   {"draught", lengthUnits, "draught draft draughtm draftm maximumstaticdraught maxdraught"},
	bowField:       {"to_bow", lengthUnits, "tobow tobowm dimbow dimensiontobow dima dimensiona sizea a"},
	sternField:     {"to_stern", lengthUnits, "tostern tosternm dimstern dimensiontostern dimb dimensionb sizeb b"},
	portField:      {"to_port", lengthUnits, "toport toportm dimport dimensiontoport dimc dimensionc sizec c"},
	starboardField: {"to_starboard", lengthUnits, "tostarboard tostarboardm dimstarboard dimensiontostarboard dimd dimensiond sized d"},
	stationField:   {"station_type", nil, "typeofmobile mobiletype stationtype"},
}

// Fields returns the names by which [Options] map columns.
func Fields() (names []string) {
	for _, v := range vocabulary {
		names = append(names, v.name)
	}
	return names
}

// Units returns the units that a field can have.
func Units(name string) []string {
	if f := slices.Index(Fields(), name); f >= 0 {
		return slices.Sorted(maps.Keys(vocabulary[f].units))
	}
	return nil
}

// column is a place where a field can be found.
type column struct {
	index int
	// scale turns its numbers into knots, metres or degrees.
	scale float64
	utc   bool
}

// layout gives the columns of each field. A row's value is that of the first which has one.
type layout [fields][]column

// otherZone matches a column's name that tells of a zone: "Time (UTC+2)", "Time (CET)", "Time (local)".
var otherZone = regexp.MustCompile(`(?i)(utc|gmt) ?[+-] ?0?[1-9]|local|[(\[] *([a-z]{1,3}[sd]t|[cew]et|lt) *[)\]]`)

// layoutOf recognises the columns of a header. It also returns the first doubt it has about them.
func (o *Options) layoutOf(header []string) (l layout, doubt error) {
	named := map[string][]int{}
	for i, name := range header {
		whole := delimited.Key(name)
		named[whole] = append(named[whole], i)
		if key, _ := delimited.SplitUnit(name); key != whole {
			named[key] = append(named[key], i)
		}
	}
	for f, v := range vocabulary {
		aliases := strings.Fields(v.aliases)
		mapped, isMapped := o.Columns[v.name]
		if isMapped {
			aliases = []string{delimited.Key(mapped)}
		}
		for _, alias := range aliases {
			for _, i := range named[alias] {
				if isMapped || !o.maps(header[i]) {
					c, err := o.column(field(f), i, header[i])
					l[f], doubt = append(l[f], c), cmp.Or(doubt, err)
				}
			}
		}
		if isMapped && l[f] == nil && doubt == nil {
			doubt = fmt.Errorf("it has no column %q, which columns gives for %s", mapped, v.name)
		}
	}
	if l[timeField] == nil {
		l[timeField], l[dateField] = l[dateField], nil
	}
	return l, doubt
}

// column reads the unit or the zone of a column from its name.
func (o *Options) column(f field, index int, name string) (column, error) {
	c := column{index: index, scale: 1}
	if f == timeField || f == dateField {
		if !otherZone.MatchString(name) {
			c.utc = strings.Contains(delimited.Key(name), "utc") || strings.Contains(delimited.Key(name), "gmt")
		} else if o.Timezone == "" {
			return c, fmt.Errorf("the times in column %q are not UTC; set timezone", name)
		}
		return c, nil
	}
	v := &vocabulary[f]
	_, unit := delimited.SplitUnit(name)
	unit = cmp.Or(o.Units[v.name], unit)
	if scale, ok := v.units[unit]; ok {
		c.scale = scale
	} else if unit != "" && v.units != nil {
		return c, fmt.Errorf("the unit %q of column %q is not known; give one of %s under units", unit, name, strings.Join(Units(v.name), ", "))
	}
	return c, nil
}

// isHeader reports whether cells name at least three of time, MMSI, latitude and longitude.
func (o *Options) isHeader(cells []string) bool {
	l, _ := o.layoutOf(cells)
	found := 0
	for _, f := range []field{timeField, mmsiField, latitudeField, longitudeField} {
		found += min(1, len(l[f]))
	}
	return found >= 3
}

// maps reports whether the user has given a column its meaning.
func (o *Options) maps(name string) bool {
	for _, mapped := range o.Columns {
		if delimited.Key(mapped) == delimited.Key(name) {
			return true
		}
	}
	return false
}

// placesShips reports whether l has a time and a position.
func (l *layout) placesShips() bool {
	return l[timeField] != nil && l[latitudeField] != nil && l[longitudeField] != nil
}

// names returns the column that is first in line for each field.
func (l *layout) names(header []string) map[string]string {
	names := map[string]string{}
	for f, columns := range l {
		if columns != nil {
			names[vocabulary[f].name] = header[columns[0].index]
		}
	}
	return names
}
