package config

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/ais"
	"github.com/passby/passby/internal/input/delimited"
)

// ErrNotRegister is the error for a file that is not a table of ships.
var ErrNotRegister = errors.New("it has no row of column names with mmsi and a particular")

// The largest plausible dimensions of a ship.
const (
	maxLengthM  = 500
	maxBeamM    = 130
	maxDraughtM = 30
)

// dimensions lists the lengths that a register may give, each with its column names and its field of a vessel.
var dimensions = [...]struct {
	names []string
	maxM  float64
	field func(*transit.Vessel) *float64
}{
	{[]string{"length", "loa", "lengthoverall"}, maxLengthM, func(v *transit.Vessel) *float64 { return &v.LengthM }},
	{[]string{"beam", "breadth", "width"}, maxBeamM, func(v *transit.Vessel) *float64 { return &v.BeamM }},
	{[]string{"draught", "draft"}, maxDraughtM, func(v *transit.Vessel) *float64 { return &v.DraughtM }},
	{[]string{"tobow"}, maxLengthM, func(v *transit.Vessel) *float64 { return &v.Antenna.BowM }},
	{[]string{"tostern"}, maxLengthM, func(v *transit.Vessel) *float64 { return &v.Antenna.SternM }},
	{[]string{"toport"}, maxBeamM, func(v *transit.Vessel) *float64 { return &v.Antenna.PortM }},
	{[]string{"tostarboard"}, maxBeamM, func(v *transit.Vessel) *float64 { return &v.Antenna.StarboardM }},
}

// registerColumns holds the columns of a register. Any but mmsi may be noColumn.
type registerColumns struct {
	mmsi, name, imo, callSign, class, aisType int
	dimensions                                [len(dimensions)]numberColumn
}

// ReadRegister reads a table of ships' particulars. An empty cell gives a zero, which leaves the value from AIS in use.
func ReadRegister(file *io.SectionReader) (map[uint32]transit.Vessel, error) {
	t, err := openTable(file, ErrNotRegister, func(cells []string) bool { return hasColumn(cells, "mmsi") })
	if err != nil {
		return nil, err
	}
	columns, err := findRegisterColumns(t)
	if err != nil {
		return nil, err
	}
	register := map[uint32]transit.Vessel{}
	err = t.forEachRow(func() error {
		mmsi, err := ais.ParseMMSI(t.Field(columns.mmsi))
		if err != nil {
			return err
		}
		vessel, err := readVessel(t, columns)
		if err != nil {
			return err
		}
		if earlier, ok := register[mmsi]; ok && earlier != vessel {
			return fmt.Errorf("MMSI %d is listed twice with different particulars; keep one row", mmsi)
		}
		register[mmsi] = vessel
		return nil
	})
	return register, err
}

// findRegisterColumns finds the columns of a register. It refuses a table in which only mmsi is recognised.
func findRegisterColumns(t table) (registerColumns, error) {
	columns := registerColumns{
		mmsi:     findColumn(t.Header, "mmsi"),
		name:     findColumn(t.Header, "vesselname", "shipname", "name"),
		imo:      findColumn(t.Header, "imo", "imonumber"),
		callSign: findColumn(t.Header, "callsign"),
		class:    findColumn(t.Header, "vesselclass", "class"),
		aisType:  findColumn(t.Header, "aistype", "shiptype", "vesseltype", "type"),
	}
	hasParticular := max(columns.name, columns.imo, columns.callSign, columns.class, columns.aisType) != noColumn
	for i, dimension := range dimensions {
		column, err := t.findQuantity(quantity{names: dimension.names, units: toMetres, high: dimension.maxM})
		if err != nil {
			return columns, err
		}
		columns.dimensions[i] = column
		hasParticular = hasParticular || column.present()
	}
	if !hasParticular {
		return columns, errors.New(
			"it has no column of particulars; name one vessel_name, vessel_class, length_m, beam_m or draught_m")
	}
	return columns, nil
}

// readVessel reads the particulars in the current row.
func readVessel(t table, columns registerColumns) (transit.Vessel, error) {
	vessel := transit.Vessel{
		Name:     t.text(columns.name),
		CallSign: t.text(columns.callSign),
		IMO:      ais.ParseIMO(t.Field(columns.imo)),
	}
	for i, dimension := range dimensions {
		metres, err := t.number(columns.dimensions[i])
		if err != nil {
			return vessel, err
		}
		if !math.IsNaN(metres) {
			*dimension.field(&vessel) = metres
		}
	}
	var err error
	vessel.Class, err = parseClass(t.text(columns.class))
	if err != nil {
		return vessel, err
	}
	vessel.Type, err = parseShipType(t.text(columns.aisType))
	return vessel, err
}

// parseClass returns the vessel class with a name, ignoring case and punctuation. An empty name gives no class.
func parseClass(name string) (transit.Class, error) {
	if name == "" {
		return "", nil
	}
	var known []string
	for _, class := range transit.Classes() {
		if delimited.Key(name) == delimited.Key(string(class)) {
			return class, nil
		}
		known = append(known, string(class))
	}
	return "", fmt.Errorf("%q is not a vessel class; %s", name, Suggest(name, known))
}

// parseShipType reads the number of an AIS ship type. Empty text gives 0, which AIS uses for an unknown type.
func parseShipType(text string) (int, error) {
	const maxShipType = 99
	if text == "" {
		return 0, nil
	}
	shipType, err := strconv.Atoi(text)
	if err != nil || shipType < 0 || shipType > maxShipType {
		return 0, fmt.Errorf(
			"%q is not an AIS ship type from 1 to 99; put a class in a column named vessel_class", text)
	}
	return shipType, nil
}
