package fleet

import (
	"math"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/dataset"
)

// tables holds the results of a study as rows.
type tables struct {
	classes     []dataset.ClassRow
	percentiles []dataset.PercentileRow
	regressions []dataset.RegressionRow
	ships       []dataset.ShipRow
	differences []dataset.DifferenceRow
}

// addClass adds a class's rows to every table.
func (t *tables) addClass(s *Study, class *Class) {
	name := dataset.ClassColumn{Class: string(class.Name)}
	t.classes = append(t.classes, newClassRow(name, s, class))
	t.addBand(dataset.BandColumns{ClassColumn: name, BandHz: math.NaN()}, &class.Broadband)
	for _, band := range class.Bands {
		t.addBand(dataset.BandColumns{ClassColumn: name, BandHz: band.Band.NominalHz()}, &band.Statistics)
	}
	for _, ship := range class.Ships {
		t.ships = append(t.ships, newShipRow(name, &ship))
	}
}

func (t *tables) addBand(band dataset.BandColumns, stats *Statistics) {
	t.addPercentiles(band, "level", &stats.Levels)
	t.addPercentiles(band, "jomopans_excess", &stats.Excess)
	if stats.Change != nil {
		t.differences = append(t.differences, newDifferenceRow(band, "periods", stats.Change))
	}
	if stats.Versus != nil {
		t.differences = append(t.differences, newDifferenceRow(band, "methods", stats.Versus))
	}
	t.regressions = append(t.regressions, newRegressionRow(band, &stats.Regression))
}

func (t *tables) addPercentiles(band dataset.BandColumns, quantity string, distribution *fleetstats.Distribution) {
	for i, level := range distribution.LevelsDB {
		t.percentiles = append(t.percentiles, dataset.PercentileRow{
			BandColumns:  band,
			Quantity:     quantity,
			CountColumns: dataset.CountColumns(distribution.Counts),
			Percent:      fleetstats.Percents[i],
			Level:        level.Value,
			LevelLow:     level.Low,
			LevelHigh:    level.High,
		})
	}
}

func newClassRow(name dataset.ClassColumn, s *Study, class *Class) dataset.ClassRow {
	row := dataset.ClassRow{
		ClassColumn:     name,
		Transits:        len(class.Passes),
		Ships:           len(class.Ships),
		Slope:           class.Broadband.Regression.Speed.Value,
		Cause:           class.Broadband.Regression.Cause,
		Method:          s.Method,
		Metric:          s.Metric.String(),
		BroadbandMetric: s.BroadbandMetric().String(),
		SpeedBasis:      class.SpeedBasis(),
		MeanKn:          class.MeanKn,
		ReferenceKn:     class.ReferenceKn,
		Scaling:         class.Scaling.Value,
		ScalingFitted:   class.ScalingFitted,
		BaselinePasses:  class.BaselinePasses,
		BaselineKn:      class.BaselineKn,
	}
	if s.HasRange {
		row.LowestHz = s.Range.First.NominalHz()
		row.HighestHz = s.Range.Last.NominalHz()
	}
	return row
}

func newShipRow(class dataset.ClassColumn, ship *Ship) dataset.ShipRow {
	excess := ship.Excess.LevelsDB[Median]
	return dataset.ShipRow{
		ClassColumn:    class,
		MMSI:           ship.Ship,
		Name:           ship.Name,
		Rank:           ship.Rank,
		CountColumns:   dataset.CountColumns(ship.Counts),
		Scaled:         ship.ScaledDB.Value,
		ScaledLow:      ship.ScaledDB.Low,
		ScaledHigh:     ship.ScaledDB.High,
		Percentile:     ship.Percentile.Value,
		PercentileLow:  ship.Percentile.Low,
		PercentileHigh: ship.Percentile.High,
		Excess:         excess.Value,
		ExcessLow:      excess.Low,
		ExcessHigh:     excess.High,
	}
}

func newRegressionRow(band dataset.BandColumns, fit *fleetstats.Regression) dataset.RegressionRow {
	return dataset.RegressionRow{
		BandColumns:      band,
		SampleColumns:    newSampleColumns(&fit.Sample),
		Level:            fit.LevelDB.Value,
		LevelLow:         fit.LevelDB.Low,
		LevelHigh:        fit.LevelDB.High,
		Speed:            fit.Speed.Value,
		SpeedLow:         fit.Speed.Low,
		SpeedHigh:        fit.Speed.High,
		SpeedReference:   fit.Speed.Reference,
		Draught:          fit.Draught.Value,
		DraughtLow:       fit.Draught.Low,
		DraughtHigh:      fit.Draught.High,
		DraughtReference: fit.Draught.Reference,
		Length:           fit.Length.Value,
		LengthLow:        fit.Length.Low,
		LengthHigh:       fit.Length.High,
		LengthReference:  fit.Length.Reference,
		LeftOut:          termsLeftOut(fit),
		Scatter:          fit.ScatterDB,
	}
}

func newDifferenceRow(
	band dataset.BandColumns, comparison string, difference *fleetstats.Difference,
) dataset.DifferenceRow {
	return dataset.DifferenceRow{
		BandColumns:    band,
		Comparison:     comparison,
		SampleColumns:  newSampleColumns(&difference.Sample),
		Difference:     difference.DB.Value,
		DifferenceLow:  difference.DB.Low,
		DifferenceHigh: difference.DB.High,
	}
}

func newSampleColumns(sample *fleetstats.Sample) dataset.SampleColumns {
	return dataset.SampleColumns{
		CountColumns:   dataset.CountColumns(sample.Counts),
		Passes:         sample.Passes,
		Ships:          sample.Ships,
		TheseShipsOnly: sample.TheseShipsOnly,
		Cause:          sample.Cause,
	}
}
