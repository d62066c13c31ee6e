// Package inspect says what passby understands of a file, and drafts a station file from a folder.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/ais"
	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/input/timestamp"
)

// Options are the settings of a station file that bear on how a file is read.
type Options struct {
	Timezone   string
	TimeFormat timestamp.Format
	DateOrder  timestamp.Order
	// enough, if set, ends the reading of a log after so many positions.
	enough int
}

// Check refuses options that make no sense.
func (o Options) Check() error {
	if o.DateOrder != "" && o.DateOrder != timestamp.DayFirst && o.DateOrder != timestamp.MonthFirst {
		return fmt.Errorf("the date order is %q; use day-first or month-first", o.DateOrder)
	}
	if err := o.TimeFormat.Check(); o.TimeFormat != "" && err != nil {
		return fmt.Errorf("the time format is %q; %w", o.TimeFormat, err)
	}
	_, err := timestamp.Zone(o.Timezone)
	return err
}

// Kind is a kind of input.
type Kind string

// The kinds.
const (
	Recording   Kind = "recording"
	AIS         Kind = "ais"
	Calibration Kind = "calibration"
	Register    Kind = "register"
	Environment Kind = "environment"
	Unknown     Kind = "unknown"
)

// Finding is what was understood of a file.
type Finding struct {
	Path string
	Kind Kind
	// Facts are in the order in which to show them.
	Facts    []Fact
	Warnings []string
	// Err says why the file cannot be used.
	Err error

	header    audio.Header
	start     time.Time
	needsMMSI bool
}

// Fact is a value, or nil if it is not known, under its name in JSON.
type Fact struct {
	Name  string
	Value any
}

func (f *Finding) add(name string, value any) {
	if t, ok := value.(time.Time); ok && t.IsZero() || value == "" {
		value = nil
	} else if ok {
		value = t.UTC().Format(time.RFC3339Nano)
	}
	f.Facts = append(f.Facts, Fact{name, value})
}

func (f *Finding) warn(text string) {
	if text != "" {
		f.Warnings = append(f.Warnings, text)
	}
}

var errUnknown = errors.New("it is no recording, AIS log, calibration curve, register or series that passby knows; if it is a table of positions, name its columns under columns")

// File reads a file as each kind in turn. Only a failure of the storage is returned as an error.
func File(ctx context.Context, name string, object blob.Object, o Options) (*Finding, error) {
	f := &Finding{Path: name}
	f.Err = blob.Read(ctx, object, func(file *io.SectionReader) error {
		if file.Size() == 0 {
			f.Kind = Unknown
			return errors.New("the file is empty")
		}
		for _, reader := range []struct {
			kind  Kind
			read  func(*io.SectionReader, Options) error
			other error
		}{
			{Recording, f.recording, audio.ErrNotAudio}, {AIS, f.log, ais.ErrNotAIS}, {Register, f.register, config.ErrNotRegister},
			{Environment, f.series, config.ErrNotSeries}, {Calibration, f.curve, config.ErrNotCurve},
		} {
			f.Kind = reader.kind
			if err := reader.read(file, o); !errors.Is(err, reader.other) {
				return err
			}
		}
		f.Kind = Unknown
		return errUnknown
	})
	if blob.IsTransient(f.Err) {
		return nil, f.Err
	} else if f.Kind == "" {
		f.Kind = Unknown
	}
	return f, nil
}

func (f *Finding) recording(file *io.SectionReader, o Options) (err error) {
	if f.header, err = audio.ReadHeader(file); err != nil {
		return err
	}
	h := &f.header
	start, err := timeline.Clock{Timezone: o.Timezone, TimeFormat: o.TimeFormat}.Start(f.Path, h)
	switch {
	case err != nil:
		f.warn(err.Error())
	case len(start.Times) > 1:
		f.warn("its start falls in the hour that the end of summer time repeats; a run takes the one at which the file before ends")
	default:
		f.start = start.Times[0]
	}
	f.add("start", f.start)
	f.add("start_source", start.Source)
	f.add("rate_hz", h.RateHz)
	f.add("channels", h.Channels)
	f.add("seconds", h.Seconds())
	f.add("format", h.Container+", "+h.Encoding.String())
	if n := len(h.Segments); n > 1 {
		f.add("segments", n)
		f.add("last_segment_after_s", h.Segments[n-1].After.Seconds())
	}
	if h.PeakVolts != 0 {
		f.add("sensitivity_db", h.SensitivityDB)
		f.add("peak_volts", h.PeakVolts)
	}
	f.warn(start.Warning)
	f.warn(h.Damage)
	return nil
}

var errEnough = errors.New("enough was read")

func (f *Finding) log(file *io.SectionReader, o Options) error {
	var first, last time.Time
	var positions int
	ships := map[uint32]bool{}
	options := ais.Options{Timezone: o.Timezone, TimeFormat: o.TimeFormat, DateOrder: o.DateOrder}
	emit := func(fix transit.Fix) error {
		if !fix.Position.Valid() {
			return nil
		}
		if ships[fix.MMSI] = true; first.IsZero() || fix.Time.Before(first) && !fix.Time.IsZero() {
			first = fix.Time
		}
		if fix.Time.After(last) {
			last = fix.Time
		}
		if positions++; positions == o.enough {
			return errEnough
		}
		return nil
	}
	summary, err := ais.Scan(file, options, emit)
	if errors.Is(err, ais.ErrNeedsMMSI) {
		options.MMSI = 1
		if summary, err = ais.Scan(file, options, emit); positions == 0 && err == nil {
			return ais.ErrNotAIS // some words only looked like a header
		}
		f.needsMMSI = true
		f.warn(ais.ErrNeedsMMSI.Error())
	}
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	f.add("format", summary.Format)
	f.add("vessels", len(ships))
	f.add("positions", positions)
	f.add("first", first)
	f.add("last", last)
	f.add("records", summary.Records)
	f.add("garbled", summary.Garbled)
	if summary.Garbled > 0 {
		f.add("first_garbled", summary.FirstGarbled)
	}
	if summary.Columns != nil {
		f.add("columns", summary.Columns)
	}
	f.warn(summary.Damage)
	return nil
}

func (f *Finding) register(file *io.SectionReader, _ Options) error {
	register, err := config.ReadRegister(file)
	if err != nil {
		return err
	}
	var classes, draughts int
	for _, v := range register {
		if v.Class != "" {
			classes++
		}
		if v.DraughtM > 0 {
			draughts++
		}
	}
	f.add("vessels", len(register))
	f.add("with_class", classes)
	f.add("with_draught", draughts)
	return nil
}

func (f *Finding) series(file *io.SectionReader, o Options) error {
	zone, err := timestamp.Zone(o.Timezone)
	var e method.Environment
	if err == nil {
		err = config.ReadSeries(file, config.Times{Zone: zone, Order: o.DateOrder, Format: o.TimeFormat}, &e)
	}
	all := slices.Concat(e.TideM, e.WindMPS, e.CurrentEastMPS)
	if err != nil || len(all) == 0 {
		return err
	}
	byTime := func(a, b method.Observation) int { return a.Time.Compare(b.Time) }
	f.add("first", slices.MinFunc(all, byTime).Time)
	f.add("last", slices.MaxFunc(all, byTime).Time)
	f.add("tide_values", len(e.TideM))
	f.add("wind_values", len(e.WindMPS))
	f.add("current_values", len(e.CurrentEastMPS))
	return nil
}

func (f *Finding) curve(file *io.SectionReader, _ Options) error {
	c, err := config.ReadCurve(file)
	if err != nil {
		return err
	}
	first, last := c.Points[0], c.Points[len(c.Points)-1]
	f.add("points", len(c.Points))
	f.add("unit", map[bool]string{false: "dB re 1 V/µPa", true: "dB re 1 count/µPa"}[c.Counts])
	f.add("first_hz", first.Hz)
	f.add("first_db", float64(first.Offset))
	f.add("last_hz", last.Hz)
	f.add("last_db", float64(last.Offset))
	return nil
}
