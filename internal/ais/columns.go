package ais

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/delimited"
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
	speedUnits = map[string]float64{"kn": 1, "kt": 1, "kts": 1, "knots": 1, "0.1kn": 0.1,
		"m/s": 1 / transit.Knot, "km/h": 1 / 1.852, "mph": 1609.344 / 1852}
	lengthUnits = map[string]float64{"m": 1, "metres": 1, "meters": 1, "dm": 0.1, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
	angleUnits  = map[string]float64{"deg": 1, "degrees": 1, "°": 1, "0.1deg": 0.1}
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
	return slices.Sorted(maps.Keys(vocabulary[slices.Index(Fields(), name)].units))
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

// layoutOf recognises the columns of a header. It also returns the first doubt it has about them.
func (o *Options) layoutOf(header []string) (l layout, doubt error) {
	for f, v := range vocabulary {
		aliases := strings.Fields(v.aliases)
		mapped, isMapped := o.Columns[v.name]
		if isMapped {
			aliases = []string{delimited.Key(mapped)}
		}
		for _, alias := range aliases {
			for i, name := range header {
				key, unit := delimited.SplitUnit(name)
				if key != alias && delimited.Key(name) != alias || !isMapped && o.maps(name) {
					continue
				}
				c := column{index: i, scale: 1, utc: strings.Contains(delimited.Key(name), "utc")}
				if given, ok := o.Units[v.name]; ok {
					unit = given
				}
				if scale, ok := v.units[unit]; ok {
					c.scale = scale
				} else if unit != "" && v.units != nil && doubt == nil {
					doubt = fmt.Errorf("the unit of column %q is not known; give it under units", name)
				}
				l[f] = append(l[f], c)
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
