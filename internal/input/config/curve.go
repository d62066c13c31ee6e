package config

import (
	"bytes"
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

// The range of plausible sensitivities in dB re 1 V/µPa.
const (
	minSensitivityDB = -280
	maxSensitivityDB = -100
)

// The range of plausible sensitivities in dB re 1 count/µPa.
const (
	minCountSensitivityDB = -160
	maxCountSensitivityDB = 60
)

// Curve is a sensitivity as a function of frequency.
type Curve struct {
	// Points hold the sensitivity in dB re 1 V/µPa, or in dB re 1 count/µPa if Counts is set.
	Points []spectrum.Point
	Counts bool
}

// ErrNotCurve is the error for a file that has no rows of two numbers.
var ErrNotCurve = errors.New("it holds no rows of a frequency and a sensitivity")

var (
	// frequencyHeading matches the [delimited.Key] of a column of frequencies.
	frequencyHeading = regexp.MustCompile(`^(freq|f$|fk?hz$|k?hz$|cent(re|er)freq)`)
	// sensitivityHeadings match the [delimited.Key] of a column of sensitivities, in order of preference.
	sensitivityHeadings = []*regexp.Regexp{
		regexp.MustCompile(`sens`),
		regexp.MustCompile(`rvs|ocv|response|db|gain|level`),
	}
	// kilohertzTitle matches a line above a curve without a header that says its frequencies are in kHz.
	kilohertzTitle = regexp.MustCompile(`(?i)^\W*(f|freq\w*)?\W*khz`)
)

// ReadCurve reads a calibration curve.
func ReadCurve(file *io.SectionReader) (Curve, error) {
	var layout curveLayout
	t, err := openTable(file, ErrNotCurve, func(cells []string) bool {
		var ok bool
		layout, ok = detectCurveLayout(cells)
		return ok
	})
	if err != nil {
		return Curve{}, err
	}
	points, err := readCurvePoints(t, layout)
	if err != nil {
		return Curve{}, err
	}
	slices.SortStableFunc(points, func(a, b spectrum.Point) int { return cmp.Compare(a.Hz, b.Hz) })
	titles := strings.Join(slices.Concat(t.Preamble, t.Header), " ")
	curve := Curve{
		Points: slices.Compact(points),
		Counts: strings.Contains(strings.ToLower(titles), "count"),
	}
	return curve, curve.check()
}

// curveLayout says where the numbers of a curve are.
type curveLayout struct {
	frequencyColumn, sensitivityColumn int
	kilohertz                          bool
	// headerIsData is set if the table has no column names, so that the row taken for its header is the first point.
	headerIsData bool
}

// detectCurveLayout returns the layout of a curve that begins with a row, and whether a curve can begin with it.
func detectCurveLayout(cells []string) (curveLayout, bool) {
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	if first < 0 || first+1 >= len(cells) {
		return curveLayout{}, false
	}
	if strings.HasPrefix(cells[0], "#") {
		// A comment is not used as the header, because it seldom has the same delimiter as the numbers.
		return curveLayout{}, false
	}
	layout := curveLayout{frequencyColumn: first, sensitivityColumn: first + 1, headerIsData: true}
	if _, err := layout.parsePoint(delimited.Point, []byte(cells[first]), []byte(cells[first+1])); err == nil {
		return layout, true
	}
	splitInsideHeadings := len(cells) > 2 && slices.ContainsFunc(cells, isPartOfUnit)
	if splitInsideHeadings {
		return curveLayout{}, false
	}
	return curveLayoutFromHeader(cells)
}

// isPartOfUnit reports whether a cell is a piece of a unit, as when a heading was split at its spaces.
func isPartOfUnit(cell string) bool {
	key := delimited.Key(cell)
	return key == "re" || key == "in" || strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")
}

// curveLayoutFromHeader finds the columns of a curve by their names, and reports whether both are there.
func curveLayoutFromHeader(header []string) (curveLayout, bool) {
	frequency := slices.IndexFunc(header, func(heading string) bool {
		return frequencyHeading.MatchString(delimited.Key(heading))
	})
	if frequency < 0 {
		return curveLayout{}, false
	}
	for _, pattern := range sensitivityHeadings {
		sensitivity := slices.IndexFunc(header, func(heading string) bool {
			return heading != header[frequency] && pattern.MatchString(delimited.Key(heading))
		})
		if sensitivity >= 0 {
			return curveLayout{
				frequencyColumn:   frequency,
				sensitivityColumn: sensitivity,
				kilohertz:         strings.Contains(delimited.Key(header[frequency]), "khz"),
			}, true
		}
	}
	return curveLayout{}, false
}

// readCurvePoints returns the points of a curve in the order of the file.
func readCurvePoints(t table, layout curveLayout) ([]spectrum.Point, error) {
	var points []spectrum.Point
	if layout.headerIsData {
		layout.kilohertz = len(t.Preamble) > 0 && kilohertzTitle.MatchString(t.Preamble[len(t.Preamble)-1])
		frequency := []byte(t.Header[layout.frequencyColumn])
		sensitivity := []byte(t.Header[layout.sensitivityColumn])
		point, err := layout.parsePoint(t.Decimal, frequency, sensitivity)
		if err != nil {
			return nil, err
		}
		points = append(points, point)
	}
	err := t.forEachRow(func() error {
		point, err := layout.parsePoint(t.Decimal, t.Field(layout.frequencyColumn), t.Field(layout.sensitivityColumn))
		if err != nil {
			return err
		}
		points = append(points, point)
		return nil
	})
	return points, err
}

// parsePoint reads a frequency and a sensitivity from their cells.
func (l curveLayout) parsePoint(mark delimited.Decimal, frequency, sensitivity []byte) (spectrum.Point, error) {
	hz, err := mark.Number(frequency)
	if err != nil {
		return spectrum.Point{}, err
	}
	// RTsys writes G: in front of the sensitivity.
	levelDB, err := mark.Number(bytes.TrimPrefix(sensitivity, []byte("G:")))
	if err != nil {
		return spectrum.Point{}, err
	}
	if !(hz >= 0) || math.IsNaN(levelDB) {
		return spectrum.Point{}, errors.New("it lacks a frequency or a sensitivity")
	}
	if l.kilohertz {
		hz *= 1000
	}
	return spectrum.Point{Hz: hz, Offset: acoustics.Level(levelDB)}, nil
}

// check refuses a curve that cannot be a sensitivity. The points must be sorted by frequency.
func (c Curve) check() error {
	// Lower frequencies lie below every band, and a high-pass filter may give them any sensitivity.
	const lowestCheckedHz = 5
	if len(c.Points) < 2 {
		return errors.New("a curve needs two points or more; give a single value as sensitivity_db")
	}
	for i, point := range c.Points {
		if i > 0 && point.Hz == c.Points[i-1].Hz {
			return fmt.Errorf("it gives two sensitivities at %v Hz; keep one", formatNumber(point.Hz))
		}
		if point.Hz < lowestCheckedHz {
			continue
		}
		if err := c.checkSensitivity(point); err != nil {
			return err
		}
	}
	return nil
}

// checkSensitivity refuses a point whose sensitivity is not plausible in the curve's unit.
func (c Curve) checkSensitivity(point spectrum.Point) error {
	levelDB := float64(point.Offset)
	hz := formatNumber(point.Hz)
	switch {
	case c.Counts && (levelDB < minCountSensitivityDB || levelDB > maxCountSensitivityDB):
		return fmt.Errorf("it speaks of counts, but %v dB at %v Hz is no sensitivity in dB re 1 count/µPa", levelDB, hz)
	case !c.Counts && levelDB > -maxSensitivityDB:
		return fmt.Errorf("it gives %v dB at %v Hz, but a sensitivity in dB re 1 V/µPa is negative; change the signs",
			levelDB, hz)
	case !c.Counts && (levelDB < minSensitivityDB || levelDB > maxSensitivityDB):
		return fmt.Errorf("%v dB at %v Hz is no sensitivity in dB re 1 V/µPa; "+
			`if it is per count, begin the file with the line "# Hz, dB re counts²/µPa²"`, levelDB, hz)
	default:
		return nil
	}
}
