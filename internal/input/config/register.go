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

// ErrNotRegister is the error for a file that is no table of ships.
var ErrNotRegister = errors.New("it has no row of column names with mmsi and a particular")

// ReadRegister reads a table of ships' particulars. An empty cell leaves what AIS says.
func ReadRegister(file *io.SectionReader) (map[uint32]transit.Vessel, error) {
	t, err := openTable(file, ErrNotRegister, func(cells []string) bool { return columnIn(cells, "mmsi") >= 0 })
	if err != nil {
		return nil, err
	}
	var v transit.Vessel
	sizes := []struct {
		names   string
		largest float64
		value   *float64
		quantity
	}{
		{names: "length loa lengthoverall", largest: 500, value: &v.LengthM},
		{names: "beam breadth width", largest: 130, value: &v.BeamM},
		{names: "draught draft", largest: 30, value: &v.DraughtM},
		{names: "tobow", largest: 500, value: &v.Antenna.BowM},
		{names: "tostern", largest: 500, value: &v.Antenna.SternM},
		{names: "toport", largest: 130, value: &v.Antenna.PortM},
		{names: "tostarboard", largest: 130, value: &v.Antenna.StarboardM},
	}
	column := func(names string) int { return columnIn(t.Header, names) }
	mmsi, name, imo, callSign := column("mmsi"), column("vesselname shipname name"), column("imo imonumber"), column("callsign")
	class, aisType := column("vesselclass class"), column("aistype shiptype vesseltype type")
	found := max(name, imo, callSign, class, aisType)
	for i := range sizes {
		if sizes[i].quantity, err = t.quantity(sizes[i].names, metres, 1); err != nil {
			return nil, err
		}
		found = max(found, sizes[i].column)
	}
	if found < 0 {
		return nil, errors.New("it has no column of particulars; name one vessel_name, vessel_class, length_m, beam_m or draught_m")
	}
	register := map[uint32]transit.Vessel{}
	return register, t.rows(func() error {
		id, err := ais.ParseMMSI(t.Field(mmsi))
		if err != nil {
			return err
		}
		v = transit.Vessel{Name: t.text(name), CallSign: t.text(callSign), IMO: ais.ParseIMO(t.Field(imo))}
		for _, s := range sizes {
			if *s.value, err = t.value(s.quantity, 0, s.largest); err != nil {
				return err
			} else if math.IsNaN(*s.value) {
				*s.value = 0
			}
		}
		if v.Class, err = classNamed(t.text(class)); err != nil {
			return err
		}
		if text := t.text(aisType); text != "" {
			if v.Type, err = strconv.Atoi(text); err != nil || v.Type < 0 || v.Type > 99 {
				return fmt.Errorf("%q is not an AIS ship type from 1 to 99; put a class in a column named vessel_class", text)
			}
		}
		if earlier, twice := register[id]; twice && earlier != v {
			return fmt.Errorf("MMSI %d is listed twice with different particulars; keep one row", id)
		}
		register[id] = v
		return nil
	})
}

// text returns a cell, or "" if it says that it has no value.
func (t table) text(column int) string {
	if delimited.Absent(t.Field(column)) {
		return ""
	}
	return delimited.String(t.Field(column))
}

func classNamed(name string) (transit.Class, error) {
	var names []string
	for _, c := range transit.Classes() {
		if names = append(names, string(c)); delimited.Key(name) == delimited.Key(string(c)) {
			return c, nil
		}
	}
	if name == "" {
		return "", nil
	}
	return "", fmt.Errorf("%q is not a vessel class; %s", name, Suggest(name, names))
}
