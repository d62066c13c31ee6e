package config

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/input/delimited"
)

// The range of believable sensitivities in dB re 1 V/µPa.
const lowestSensitivityDB, highestSensitivityDB = -280, -100

// Curve is a sensitivity over frequency.
type Curve struct {
	// Points hold the sensitivity in dB re 1 V/µPa, or in dB re 1 count/µPa if Counts is set.
	Points []spectrum.Point
	Counts bool
}

// ErrNotCurve is the error for a file that has no rows of two numbers.
var ErrNotCurve = errors.New("it holds no rows of a frequency and a sensitivity")

var (
	frequencyName   = regexp.MustCompile(`^(freq|f$|fk?hz$|k?hz$|cent(re|er)freq)`)
	sensitivityName = regexp.MustCompile(`sens|rvs|ocv|response|db|gain|level`)
)

// curveLayout says where a curve's numbers are.
type curveLayout struct {
	hz, level int
	scale     float64
	// headless is set if the row that was recognised holds numbers already.
	headless bool
}

func layoutOf(cells []string) (l curveLayout, ok bool) {
	l = curveLayout{hz: slices.IndexFunc(cells, func(c string) bool { return c != "" }), scale: 1}
	l.level = l.hz + 1
	if l.hz < 0 || l.level >= len(cells) {
		return l, false
	}
	if _, _, err := l.point(delimited.Point, []byte(cells[l.hz]), []byte(cells[l.level])); err == nil {
		l.headless = true
		return l, true
	}
	l.hz = slices.IndexFunc(cells, func(c string) bool { return frequencyName.MatchString(delimited.Key(c)) })
	for _, pattern := range []*regexp.Regexp{regexp.MustCompile("sens"), sensitivityName} {
		if l.level = slices.IndexFunc(cells, func(c string) bool { return pattern.MatchString(delimited.Key(c)) && l.hz >= 0 && c != cells[l.hz] }); l.level >= 0 {
			if strings.Contains(delimited.Key(cells[l.hz]), "khz") {
				l.scale = 1000
			}
			return l, true
		}
	}
	return l, false
}

// point reads two cells. RTsys writes G: in front of the second.
func (l curveLayout) point(d delimited.Decimal, hzCell, levelCell []byte) (hz, level float64, err error) {
	if hz, err = d.Number(hzCell); err == nil {
		level, err = d.Number([]byte(strings.TrimPrefix(string(levelCell), "G:")))
	}
	if err == nil && (!(hz >= 0) || math.IsNaN(level)) {
		err = errors.New("it lacks a frequency or a sensitivity")
	}
	return hz * l.scale, level, err
}

// ReadCurve reads a calibration curve.
func ReadCurve(file *io.SectionReader) (c Curve, err error) {
	var l curveLayout
	// A comment is no header, for it is seldom delimited like the numbers.
	t, err := openTable(file, ErrNotCurve, func(cells []string) (ok bool) {
		l, ok = layoutOf(cells)
		return ok && !strings.HasPrefix(cells[0], "#") && (l.headless || len(cells) < 3 || !slices.ContainsFunc(cells, isUnitWord))
	})
	if err != nil {
		return c, err
	}
	titles := strings.ToLower(strings.Join(slices.Concat(t.Preamble, t.Header), " "))
	add := func(hzCell, levelCell []byte) error {
		hz, level, err := l.point(t.Decimal, hzCell, levelCell)
		c.Points = append(c.Points, spectrum.Point{Hz: hz, Offset: acoustics.Level(level)})
		return err
	}
	if l.headless {
		if n := len(t.Preamble); n > 0 && kilohertzHeading.MatchString(t.Preamble[n-1]) {
			l.scale = 1000
		}
		if err := add([]byte(t.Header[l.hz]), []byte(t.Header[l.level])); err != nil {
			return c, err
		}
	}
	err = t.rows(func() error {
		return add(t.Field(l.hz), t.Field(l.level))
	})
	if err != nil {
		return c, err
	}
	c.Counts = strings.Contains(titles, "count")
	return c, c.check()
}

var kilohertzHeading = regexp.MustCompile(`(?i)^\W*(f|freq\w*)?\W*khz`)

// isUnitWord reports whether a cell is a unit alone, as when a heading was split at its spaces.
func isUnitWord(cell string) bool {
	return slices.Contains([]string{"re", "in"}, delimited.Key(cell)) || strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")
}

// check puts the points in order, and refuses a curve that cannot be a sensitivity.
func (c *Curve) check() error {
	slices.SortStableFunc(c.Points, func(a, b spectrum.Point) int { return cmp.Compare(a.Hz, b.Hz) })
	if c.Points = slices.Compact(c.Points); len(c.Points) < 2 {
		return errors.New("a curve needs two points or more; give a single value as sensitivity_db")
	}
	const lowestPerCount, highestPerCount = -160, 60
	for i, p := range c.Points {
		switch level := float64(p.Offset); {
		case i > 0 && p.Hz == c.Points[i-1].Hz:
			return fmt.Errorf("it gives two sensitivities at %v Hz; keep one", plain(p.Hz))
		case p.Hz < 5: // below every band, where a high-pass filter may leave anything
		case c.Counts && (level < lowestPerCount || level > highestPerCount):
			return fmt.Errorf("it speaks of counts, but %v dB at %v Hz is no sensitivity in dB re 1 count/µPa", level, plain(p.Hz))
		case !c.Counts && level > -highestSensitivityDB:
			return fmt.Errorf("it gives %v dB at %v Hz, but a sensitivity in dB re 1 V/µPa is negative; change the signs", level, plain(p.Hz))
		case !c.Counts && (level < lowestSensitivityDB || level > highestSensitivityDB):
			return fmt.Errorf("%v dB at %v Hz is no sensitivity in dB re 1 V/µPa; if it is per count, begin the file with the line \"# Hz, dB re counts²/µPa²\"", level, plain(p.Hz))
		}
	}
	return nil
}
