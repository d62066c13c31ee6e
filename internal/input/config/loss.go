package config

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// ReadLossTable reads rows of range_m, band_hz and loss_db, with hydrophone and
// source_depth_m if it has them. A row without a loss is passed over.
func ReadLossTable(file *io.SectionReader) (table propagation.Table, err error) {
	const bandNames, lossNames = "bandhz band frequencyhz frequency", "lossdb loss"
	missing := errors.New("it has no rows under the column names range_m, band_hz and loss_db")
	t, err := openTable(file, missing, func(cells []string) bool { return min(columnIn(cells, bandNames), columnIn(cells, lossNames)) >= 0 })
	if err != nil {
		return table, err
	}
	distance, errRange := t.quantity("range", map[string]float64{"m": 1, "km": 1000}, 1)
	frequency, errBand := t.quantity("band frequency", map[string]float64{"hz": 1, "khz": 1000}, 1)
	depth, errDepth := t.quantity("sourcedepth", metres, 1)
	if err := cmp.Or(errRange, errBand, errDepth); err != nil {
		return table, err
	}
	loss, hydrophone := quantity{columnIn(t.Header, lossNames), 1}, columnIn(t.Header, "hydrophone")
	err = t.rows(func() error {
		rangeM, errRange := t.value(distance, 0, 100_000)
		hz, errBand := t.value(frequency, 9, 110_000)
		lossDB, errLoss := t.value(loss, 0, 250)
		depthM, errDepth := t.value(depth, 0.1, 100)
		band, _ := acoustics.BandAt(hz)
		switch err := cmp.Or(errRange, errBand, errLoss, errDepth); {
		case err != nil, math.IsNaN(lossDB):
			return err
		case math.IsNaN(rangeM):
			return errors.New("it has no range_m")
		case !(math.Abs(hz/band.CentreHz()-1) <= 0.02):
			return fmt.Errorf("%v Hz is not the centre of a decidecade band; give the loss of each band's mean power", hz)
		case depthM > 0 && table.SourceDepthM > 0 && depthM != table.SourceDepthM:
			return errors.New("it has a second source depth; keep one to a table")
		case depthM > 0:
			table.SourceDepthM = depthM
		}
		id := strings.TrimPrefix(t.text(hydrophone), "'") // which keeps a spreadsheet from taking it for a formula
		return addLoss(&table, id, band, rangeM, acoustics.Level(lossDB))
	})
	if err == nil && len(table.Curves) == 0 {
		err = missing
	}
	return table, err
}

func addLoss(table *propagation.Table, hydrophone string, band acoustics.Band, rangeM float64, loss acoustics.Level) error {
	i := slices.IndexFunc(table.Curves, func(c propagation.Curve) bool { return c.Hydrophone == hydrophone && c.Band == band })
	if i < 0 {
		i, table.Curves = len(table.Curves), append(table.Curves, propagation.Curve{Hydrophone: hydrophone, Band: band})
	}
	c := &table.Curves[i]
	at, twice := slices.BinarySearch(c.RangesM, rangeM)
	if twice {
		return fmt.Errorf("%v at %v m is there twice", band, rangeM)
	}
	c.RangesM, c.LossDB = slices.Insert(c.RangesM, at, rangeM), slices.Insert(c.LossDB, at, loss)
	return nil
}
