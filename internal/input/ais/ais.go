// Package ais reads ships' reports from logs: tables from any provider as
// delimited text, JSON Lines or Parquet, raw NMEA, and the GPX or NMEA track of
// one ship; plain or in gzip, zip or zstd. It goes by contents, not by names.
//
// The NMEA decoder is our own. Most of the work is in finding each message's
// time among the habits of loggers, which no library does, and only eight of
// the message types are needed.
package ais

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

// Options say how to read a log. The zero value suits most.
type Options struct {
	// Timezone holds for times without a zone. The default is UTC.
	Timezone   string           `json:"Timezone,omitempty"`
	DateOrder  timestamp.Order  `json:"DateOrder,omitempty"`
	TimeFormat timestamp.Format `json:"TimeFormat,omitempty"`
	// Columns gives, for some of [Fields], the name of the column that holds it.
	Columns map[string]string `json:"Columns,omitempty"`
	// Units gives, for some of [Fields], one of its [Units].
	Units map[string]string `json:"Units,omitempty"`
	// MMSI is the ship whose own track the log holds.
	MMSI uint32 `json:"MMSI,omitempty"`
	// Within, if set, drops the positions outside it.
	Within *Box `json:"Within,omitempty"`
}

// Box is an area between two parallels and two meridians.
type Box struct {
	Centre        transit.Position `json:"Centre"`
	HalfHeightDeg float64          `json:"HalfHeightDeg"`
	HalfWidthDeg  float64          `json:"HalfWidthDeg"`
}

// Around returns a box that holds everything within radiusM of centre.
func Around(centre transit.Position, radiusM float64) *Box {
	const shortestDegreeM = 110_574
	height := radiusM / shortestDegreeM
	return &Box{centre, height, min(180, height/math.Cos(min(90, math.Abs(centre.Latitude)+height)*math.Pi/180))}
}

func (b *Box) hasLatitude(deg float64) bool {
	return b == nil || math.Abs(deg-b.Centre.Latitude) <= b.HalfHeightDeg
}

func (b *Box) contains(p transit.Position) bool {
	return b == nil || b.hasLatitude(p.Latitude) && math.Abs(math.Remainder(p.Longitude-b.Centre.Longitude, 360)) <= b.HalfWidthDeg
}

// Summary says what a log held.
type Summary struct {
	Format string `json:"Format"`
	// Columns gives the column from which each field of a table was read.
	Columns map[string]string `json:"Columns,omitempty"`
	// Records counts lines or rows, and Garbled those that made no sense.
	Records      int    `json:"Records"`
	Garbled      int    `json:"Garbled"`
	FirstGarbled string `json:"FirstGarbled,omitempty"`
	// Positions counts ships' positions within the box, and Untimed those of them that have no time.
	Positions int `json:"Positions"`
	Untimed   int `json:"Untimed"`
	// Damage, if not empty, says why a part of the log could not be used.
	Damage string `json:"Damage,omitempty"`
}

// Errors for a file that [Scan] cannot read as it is.
var (
	ErrNotAIS    = errors.New("it holds neither NMEA sentences nor a table with a time, a latitude and a longitude; if it is such a table, name its columns under columns")
	ErrNeedsMMSI = errors.New("it holds positions but no ship's identity; set mmsi if it is the track of one ship, or name the MMSI's column under columns")
)

// scanner is the state of one Scan.
type scanner struct {
	Options
	zone    *time.Location
	emit    func(transit.Fix) error
	summary Summary
	// misread counts the garbled records whose position lay within the box.
	misread int
	// timed says that some position, within the box or not, has a time.
	timed    bool
	lastTime time.Time
	sanity   sanity
	// stopped is the error of emit.
	stopped error
}

// Scan calls emit with each report of a ship in a log. A report of particulars
// alone has no valid position, and one whose time is not known has the zero
// time. If Scan returns an error, none of the reports can be trusted. An
// error of emit ends the scan and is returned as it is.
func Scan(file *io.SectionReader, o Options, emit func(transit.Fix) error) (Summary, error) {
	zone, err := timestamp.Zone(o.Timezone)
	if err != nil {
		return Summary{}, err
	}
	s := &scanner{Options: o, zone: zone, emit: emit}
	err = s.unpack(file)
	if s.stopped != nil {
		return s.summary, s.stopped
	}
	if err = s.salvage(err); err == nil {
		err = s.sanity.verdict(s.summary.Format != formatNMEA)
	}
	if s.summary.Damage == "" {
		s.summary.Damage = s.heavyLoss()
	}
	return s.summary, err
}

// brokenOff is a failure to read on, which does not discredit what came before.
type brokenOff struct{ error }

func (b *brokenOff) Unwrap() error { return b.error }

// endOf turns the error that ended a reading loop into its result.
func endOf(err error) error {
	switch {
	case err == io.EOF: //nolint:errorlint // io.EOF is never wrapped
		return nil
	case errors.Is(err, errExpansion):
		return err
	case failsChecksum(err):
		return fmt.Errorf("it was changed after it was packed: %w", err)
	}
	return &brokenOff{fmt.Errorf("it breaks off: %w", err)}
}

// salvage turns a break that follows some records into damage, and returns any other error.
func (s *scanner) salvage(err error) error {
	if broken := (*brokenOff)(nil); errors.As(err, &broken) && s.summary.Records > 0 {
		s.summary.Damage = fmt.Sprintf("%v; the %d records before were used", err, s.summary.Records)
		return nil
	}
	return err
}

// heavyLoss describes a loss that is more than a radio link explains.
func (s *scanner) heavyLoss() string {
	const few, share = 10, 10
	many := func(lost, all int) bool { return lost > few && lost > all/share }
	heavy := func(lost, all int) bool { return lost > 0 && lost == all || many(lost, all) }
	switch sum := &s.summary; {
	case heavy(sum.Garbled, sum.Records), heavy(s.misread, s.misread+sum.Positions):
		return fmt.Sprintf("%d of its %d records are garbled, as in %s", sum.Garbled, sum.Records, sum.FirstGarbled)
	case sum.Untimed > 0 && !s.timed, many(sum.Untimed, sum.Positions):
		return fmt.Sprintf("%d of its %d positions have no time: AIS messages carry none, so the logger must add it", sum.Untimed, sum.Positions)
	}
	return ""
}

func (s *scanner) garbled(line int, cause error) {
	if s.summary.Garbled++; s.summary.FirstGarbled == "" {
		s.summary.FirstGarbled = fmt.Sprintf("line %d: %v", line, cause)
	}
}

// text reads one file of text, which it may have to open twice.
func (s *scanner) text(open func() (*delimited.Lines, error)) error {
	const gpxWithin, jsonWithin = 50, 3 // lines
	lines, err := open()
	if err != nil {
		return err
	}
	sample := slices.DeleteFunc(lines.Peek(), func(line []byte) bool { return len(bytes.TrimSpace(line)) == 0 })
	among := func(n int, is func([]byte) bool) bool { return slices.ContainsFunc(sample[:min(len(sample), n)], is) }
	switch {
	case len(sample) == 0:
		return s.nmea(lines) // an empty log is that of a quiet day
	case among(1, isTar):
		return errPacking
	case among(gpxWithin, isGPX):
		return s.gpx(lines.Rest())
	}
	table := func() (*table, error) {
		lines, err := open()
		if err != nil {
			return nil, err
		}
		if among(jsonWithin, isJSON) {
			return s.jsonTable(lines)
		}
		return s.delimitedTable(lines)
	}
	before := s.summary.Records
	err = s.table(table)
	if noTable := errors.Is(err, ErrNotAIS) || errors.As(err, new(*brokenOff)); noTable && s.summary.Records == before && among(len(sample), isNMEA) {
		return s.nmea(lines)
	}
	return err
}

// blankFix returns a report in which nothing is known.
func blankFix() transit.Fix {
	nan := math.NaN()
	return transit.Fix{Position: transit.Position{Latitude: nan, Longitude: nan}, SpeedKn: nan, CourseDeg: nan, HeadingDeg: nan}
}

// report removes the values that mean "not available" (ITU-R M.1371-5, annex 8)
// and emits what is left, if it is of use.
func (s *scanner) report(f transit.Fix) error {
	const deepestM, longestM = 30, 500
	below := func(x *float64, limit, unknown float64) {
		if !(*x >= 0 && *x < limit) {
			*x = unknown
		}
	}
	below(&f.SpeedKn, 102.15, math.NaN())
	below(&f.CourseDeg, 359.99, math.NaN())
	below(&f.HeadingDeg, 360, math.NaN())
	v, a := &f.Vessel, &f.Vessel.Antenna
	for _, x := range []*float64{&a.BowM, &a.SternM, &a.PortM, &a.StarboardM, &v.LengthM, &v.BeamM} {
		below(x, longestM, 0)
	}
	below(&v.DraughtM, deepestM, 0)
	*v = v.Or(transit.Vessel{LengthM: a.BowM + a.SternM, BeamM: a.PortM + a.StarboardM})
	f.Time = f.Time.Round(time.Microsecond) // as tables store it
	s.timed = s.timed || f.Position.Valid() && !f.Time.IsZero()

	switch {
	case !f.Position.Valid() || f.Position == transit.Position{}:
		if f.Position = blankFix().Position; *v == (transit.Vessel{}) {
			return nil
		}
	case !s.Within.contains(f.Position):
		return nil
	case f.Time.IsZero():
		s.summary.Positions++
		s.summary.Untimed++
	default:
		s.summary.Positions++
		s.sanity.observe(&f)
	}
	s.stopped = s.emit(f)
	return s.stopped
}
