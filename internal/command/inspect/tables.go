package inspect

import (
	"io"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timestamp"
)

// readRegister summarises a table of ships' particulars.
func (s *Summary) readRegister(file *io.SectionReader, _ Options) error {
	register, err := config.ReadRegister(file)
	if err != nil {
		return err
	}
	var withClass, withDraught int
	for _, vessel := range register {
		if vessel.Class != "" {
			withClass++
		}
		if vessel.DraughtM > 0 {
			withDraught++
		}
	}
	s.add("vessels", len(register))
	s.add("with_class", withClass)
	s.add("with_draught", withDraught)
	return nil
}

// readSeries summarises a series of tide, wind or current.
func (s *Summary) readSeries(file *io.SectionReader, options Options) error {
	zone, err := timestamp.Zone(options.Timezone)
	if err != nil {
		return err
	}
	times := config.TimeOptions{Zone: zone, Order: options.DateOrder, Format: options.TimeFormat}
	var environment method.Environment
	if err := config.ReadSeries(file, times, &environment); err != nil {
		return err
	}
	observations := slices.Concat(environment.TideM, environment.WindMPS, environment.CurrentEastMPS)
	if len(observations) == 0 {
		return nil
	}
	byTime := func(a, b method.Observation) int { return a.Time.Compare(b.Time) }
	s.addTime("first", slices.MinFunc(observations, byTime).Time)
	s.addTime("last", slices.MaxFunc(observations, byTime).Time)
	s.add("tide_values", len(environment.TideM))
	s.add("wind_values", len(environment.WindMPS))
	s.add("current_values", len(environment.CurrentEastMPS))
	return nil
}

// readCurve summarises a calibration curve.
func (s *Summary) readCurve(file *io.SectionReader, _ Options) error {
	curve, err := config.ReadCurve(file)
	if err != nil {
		return err
	}
	unit := "dB re 1 V/µPa"
	if curve.Counts {
		unit = "dB re 1 count/µPa"
	}
	first := curve.Points[0]
	last := curve.Points[len(curve.Points)-1]
	s.add("points", len(curve.Points))
	s.add("unit", unit)
	s.add("first_hz", first.Hz)
	s.add("first_db", float64(first.Offset))
	s.add("last_hz", last.Hz)
	s.add("last_db", float64(last.Offset))
	return nil
}
