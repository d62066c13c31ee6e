package method

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/passby/passby/acoustics/propagation"
)

// SettingError is a setting that a method cannot have.
type SettingError struct {
	// Key is the setting's path in a method file, such as window.count.
	Key     string
	Problem string
}

func (e *SettingError) Error() string { return e.Key + " " + e.Problem }

// Validate returns a [*SettingError] for the first setting that makes no sense.
func (m *Method) Validate() error {
	const longestName = 64
	if m.Name == "" || len(m.Name) > longestName || strings.ContainsFunc(m.Name, unicode.IsControl) {
		return &SettingError{"name", fmt.Sprintf("must be 1 to %d bytes on one line", longestName)}
	}
	if err := inRange("", reflect.ValueOf(*m), ""); err != nil {
		return err
	}
	if err := m.consistent(); err != nil {
		return err
	}
	err := m.At(0).consistent()
	if err != nil {
		err.Key = "shallow." + err.Key
		return err
	}
	return nil
}

func (m *Method) consistent() *SettingError {
	names := append([]string{ByDistance, ByGeometry}, propagation.Names()...)
	switch w := m.Window; {
	case !slices.Contains(names, m.Propagation):
		return &SettingError{"propagation", fmt.Sprintf("is %q; use one of %s", m.Propagation, strings.Join(names, ", "))}
	case m.Metric == RNL && m.Propagation != ByDistance:
		return &SettingError{"propagation", "gives a source level, which is no RNL; set metric to source_level or equivalent_rnl"}
	case m.Metric != RNL && m.Propagation == ByDistance:
		return &SettingError{"propagation", "is a distance law, which gives no source level; set metric to rnl"}
	case m.Propagation == "table" && len(m.Model.Table.Curves) == 0:
		return &SettingError{"propagation", "is table, but there is none; name its file under model, as table"}
	case m.CPA.From == "acoustic" && m.CPA.SearchS == 0:
		return &SettingError{"cpa.search_s", "is 0, so no acoustic CPA would be found"}
	case m.LowestHz > m.HighestHz:
		return &SettingError{"highest_hz", "is below lowest_hz"}
	case len(m.UncertaintyDB) == 2 || len(m.UncertaintyDB) > 3:
		return &SettingError{"uncertainty_db", "must have one value or three"}
	case w.AngleDeg+w.LengthM+w.ShipLengths == 0:
		return &SettingError{"window", "has no length; give angle_deg, length_m or ship_lengths"}
	case w.StepDeg*float64(w.Count-1) > 160:
		return &SettingError{"window.step_deg", "takes the windows beyond 80° from CPA"}
	}
	return nil
}

// inRange checks a value against its field's tag, which gives the least and the
// greatest number, or the words to choose from.
func inRange(key string, v reflect.Value, tag reflect.StructTag) error {
	allowed := strings.Fields(tag.Get("range"))
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			f := v.Type().Field(i)
			name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			if strings.HasSuffix(f.Tag.Get("json"), ",omitzero") && v.Field(i).IsZero() {
				continue
			}
			if err := inRange(strings.TrimPrefix(key+"."+name, "."), v.Field(i), f.Tag); err != nil {
				return err
			}
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			if err := inRange(key, v.Index(i), tag); err != nil {
				return err
			}
		}
	case len(allowed) == 0:
	case v.Kind() == reflect.String:
		if !strings.Contains(" "+tag.Get("range")+" ", " "+v.String()+" ") || strings.Contains(v.String(), " ") {
			return &SettingError{key, fmt.Sprintf("is %q; use one of %s", v, strings.Join(allowed, ", "))}
		}
	default:
		low, _ := strconv.ParseFloat(allowed[0], 64)
		high, _ := strconv.ParseFloat(allowed[1], 64)
		if x := v.Convert(reflect.TypeFor[float64]()).Float(); !(x >= low && x <= high) {
			return &SettingError{key, fmt.Sprintf("is %v; it must lie between %s and %s", x, allowed[0], allowed[1])}
		}
	}
	return nil
}
