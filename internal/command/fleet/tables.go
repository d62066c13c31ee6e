package fleet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/dataset"
)

// median is the index of 50 in [fleetstats.Percents].
const median = 2

type tables struct {
	classes     []classSummary
	percentiles []percentileRow
	regressions []regressionRow
	ships       []shipRow
	differences []differenceRow
}

// Folder returns where the tables are saved.
func (s *Study) Folder() string { return blob.Join(s.Out, "fleet") }

// Save replaces the last study's tables. It writes the empty ones too, so that none is left over.
func (s *Study) Save(ctx context.Context) error {
	var t tables
	for _, c := range s.Classes {
		t.add(s, c)
	}
	path := func(table string) string { return blob.Join(s.Folder(), table+".parquet") }
	return errors.Join(
		dataset.WriteRows(ctx, path("classes"), t.classes, s.Request),
		dataset.WriteRows(ctx, path("percentiles"), t.percentiles, s.Request),
		dataset.WriteRows(ctx, path("regressions"), t.regressions, s.Request),
		dataset.WriteRows(ctx, path("ships"), t.ships, s.Request),
		dataset.WriteRows(ctx, path("differences"), t.differences, s.Request))
}

// WriteJSON writes a line for each class: its row of classes, with its rows of the other tables nested.
func (s *Study) WriteJSON(w io.Writer) error {
	for _, c := range s.Classes {
		var t tables
		var line bytes.Buffer
		t.add(s, c)
		if err := columnar.WriteJSON(&line, t.classes); err != nil {
			return err
		}
		line.Truncate(line.Len() - len("}\n"))
		if err := errors.Join(nest(&line, "regressions", t.regressions), nest(&line, "percentiles", t.percentiles),
			nest(&line, "ships", t.ships), nest(&line, "differences", t.differences)); err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s}\n", &line); err != nil {
			return err
		}
	}
	return nil
}

func nest[T any](line *bytes.Buffer, key string, rows []T) error {
	var lines bytes.Buffer
	err := columnar.WriteJSON(&lines, rows)
	fmt.Fprintf(line, ",%q:[%s]", key, bytes.ReplaceAll(bytes.TrimSpace(lines.Bytes()), []byte("\n"), []byte(",")))
	return err
}

func (t *tables) add(s *Study, c *Class) {
	name, r := string(c.Name), &c.Broadband.Regression
	summary := classSummary{
		Class: name, Transits: len(c.Passes), Ships: len(c.Ships), Slope: r.Speed.Value, Cause: r.Cause,
		Method: s.Method, Metric: s.Metric.String(), BroadbandMetric: s.BroadbandMetric().String(),
		SpeedBasis: c.SpeedBasis(), MeanKn: c.MeanKn, ReferenceKn: c.ReferenceKn,
		Scaling: c.Scaling.Value, ScalingFitted: c.ScalingFitted, BaselinePasses: c.BaselinePasses, BaselineKn: c.BaselineKn,
	}
	if s.HasRange {
		summary.LowestHz, summary.HighestHz = s.Range.First.NominalHz(), s.Range.Last.NominalHz()
	}
	t.classes = append(t.classes, summary)
	t.addBand(name, math.NaN(), &c.Broadband)
	for i, b := range c.Bands {
		t.addBand(name, b.Band.NominalHz(), &c.Bands[i].Statistics)
	}
	for _, v := range c.Ships {
		excess := v.Excess.LevelsDB[median]
		t.ships = append(t.ships, shipRow{name, v.Ship, v.Name, v.Rank, v.Measured, v.UpperLimits, v.Invalid, v.Missing,
			v.ScaledDB.Value, v.ScaledDB.Low, v.ScaledDB.High, v.Percentile.Value, v.Percentile.Low, v.Percentile.High,
			excess.Value, excess.Low, excess.High})
	}
}

func (t *tables) addBand(class string, hz float64, s *Statistics) {
	t.addPercentiles(class, hz, "level", &s.Levels)
	t.addPercentiles(class, hz, "jomopans_excess", &s.Excess)
	t.addDifference(class, hz, "periods", s.Change)
	t.addDifference(class, hz, "methods", s.Versus)
	r := &s.Regression
	t.regressions = append(t.regressions, regressionRow{class, hz, r.Measured, r.UpperLimits, r.Invalid, r.Missing,
		r.Passes, r.Ships, r.TheseShipsOnly, r.Cause, r.LevelDB.Value, r.LevelDB.Low, r.LevelDB.High,
		r.Speed.Value, r.Speed.Low, r.Speed.High, r.Speed.Reference,
		r.Draught.Value, r.Draught.Low, r.Draught.High, r.Draught.Reference,
		r.Length.Value, r.Length.Low, r.Length.High, r.Length.Reference, leftOut(r), r.ScatterDB})
}

func (t *tables) addPercentiles(class string, hz float64, quantity string, d *fleetstats.Distribution) {
	for i, e := range d.LevelsDB {
		t.percentiles = append(t.percentiles, percentileRow{class, hz, quantity, d.Measured, d.UpperLimits, d.Invalid, d.Missing,
			fleetstats.Percents[i], e.Value, e.Low, e.High})
	}
}

func (t *tables) addDifference(class string, hz float64, comparison string, d *fleetstats.Difference) {
	if d != nil {
		t.differences = append(t.differences, differenceRow{class, hz, comparison, d.Measured, d.UpperLimits, d.Invalid, d.Missing,
			d.Passes, d.Ships, d.TheseShipsOnly, d.Cause, d.DB.Value, d.DB.Low, d.DB.High})
	}
}

type namedTerm struct {
	name string
	fleetstats.Term
}

func terms(r *fleetstats.Regression) []namedTerm {
	return []namedTerm{{"speed", r.Speed}, {"draught", r.Draught}, {"length", r.Length}}
}

func leftOut(r *fleetstats.Regression) (phrases []string) {
	for _, t := range terms(r) {
		if t.LeftOut != "" {
			phrases = append(phrases, t.name+" "+t.LeftOut)
		}
	}
	return phrases
}
