package config

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/blob"
)

// ReadNotation reads a user's limit curve: a table of frequencies and limits,
// under lines that state its metric and perhaps its title and method.
func ReadNotation(ctx context.Context, file string) (n notation.Notation, err error) {
	name := path.Base(strings.ReplaceAll(file, `\`, "/"))
	n = notation.Notation{ID: name, Title: name, Edition: "the user's file " + name}
	o, err := blob.Stat(ctx, file)
	if err != nil {
		return n, err
	}
	if err := blob.Read(ctx, o, func(r *io.SectionReader) error { return readLimits(r, &n) }); err != nil {
		return n, fmt.Errorf("%s: %w", file, err)
	}
	return n, nil
}

func readLimits(file *io.SectionReader, n *notation.Notation) error {
	const lowestDB, highestDB = 40, 260
	t, err := openTable(file, errors.New("it has no header such as band_hz,limit_db"), func(cells []string) bool {
		return len(cells) > 1 && !strings.HasPrefix(cells[0], "#") && columnIn(cells, "limitdb limit") >= 0
	})
	if err != nil {
		return err
	}
	if err := readStatements(t.Preamble, n); err != nil {
		return err
	}
	frequency, err := t.quantity("band frequency freq f", map[string]float64{"hz": 1, "khz": 1000}, 0)
	if err != nil || frequency.column < 0 {
		return errors.New("it has no column of frequencies with a unit; name it band_hz or frequency_khz")
	}
	var points []notation.Point
	err = t.rows(func() error {
		hz, errHz := t.Decimal.Number(t.Field(frequency.column))
		db, errDB := t.Decimal.Number(t.Field(columnIn(t.Header, "limitdb limit")))
		if err := errors.Join(errHz, errDB); err != nil {
			return err
		}
		if !(hz > 0 && db >= lowestDB && db <= highestDB) {
			return fmt.Errorf("it needs a positive frequency, and a limit from %d to %d dB", lowestDB, highestDB)
		}
		points = append(points, notation.Point{Hz: math.Round(hz*frequency.scale*1e6) / 1e6, Limit: acoustics.Level(db)})
		return nil
	})
	if err == nil {
		n.Limits, err = notation.Through(points)
	}
	return err
}

var statement = regexp.MustCompile(`(?i)^[\s#"]*(metric|method|title)\s*[:=,;\t][\s"]*(.*?)[\s",;]*$`)

func readStatements(lines []string, n *notation.Notation) error {
	for _, line := range lines {
		found := statement.FindStringSubmatch(line)
		if found == nil {
			continue
		}
		switch value := found[2]; strings.ToLower(found[1]) {
		case "title":
			n.Title = value
		case "method":
			m, ok := method.Named(value)
			if !ok {
				return fmt.Errorf("there is no method %q; %s", value, Suggest(value, MethodNames()))
			}
			n.Method = &m
		default:
			for words := range strings.SplitSeq(value, " or ") {
				metric, ok := metricNamed(words)
				if !ok {
					return fmt.Errorf("the metric %q is not known; write it as passby notations does, such as \"RNL re 1 uPa m\" or \"source level re 1 uPa m\"", words)
				}
				n.Metrics = append(n.Metrics, metric)
			}
		}
	}
	if n.Metrics == nil {
		return errors.New(`it does not state its metric; begin it with a line such as "# metric: RNL re 1 uPa m"`)
	}
	return nil
}

// metricNamed reads what [method.Metric.String] writes, or the same in ASCII.
func metricNamed(words string) (method.Metric, bool) {
	spelling := strings.NewReplacer(" ", "", "µ", "u", "μ", "u", "√hz", "sqrt(hz)", "db", "", "·", "")
	implied := strings.NewReplacer("modified", "", "density", "") // by the reference value
	key := func(s string) string { return spelling.Replace(strings.ToLower(s)) }
	for _, q := range []method.Quantity{method.RNL, method.EquivalentRNL, method.SourceLevel} {
		for _, exponent := range []float64{1, 0.95, 0.9} {
			for _, perHertz := range []bool{false, true} {
				m := method.Metric{Quantity: q, Exponent: exponent, PerHertz: perHertz}
				if name := key(m.String()); key(words) == name || key(words) == implied.Replace(name) {
					return m, true
				}
			}
		}
	}
	return method.Metric{}, false
}
