package propagation

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/passby/passby/acoustics"
)

// Table is loss that was measured, or that an outside model gave. Unlike a
// model's, it includes absorption. It is interpolated, and never extrapolated.
type Table struct {
	// SourceDepthM is the depth for which it holds, or 0 if that is not stated.
	SourceDepthM float64 `json:"source_depth_m"`
	Curves       []Curve `json:"curves"`
}

// Curve is the loss of one band to one hydrophone, at ascending horizontal ranges.
type Curve struct {
	// Hydrophone is empty if the curve holds for all.
	Hydrophone string            `json:"hydrophone"`
	Band       acoustics.Band    `json:"band"`
	RangesM    []float64         `json:"ranges_m"`
	LossDB     []acoustics.Level `json:"loss_db"`
}

// Loss is that of the mean power over the path's sweep, with straight lines in decibels between the table's ranges.
func (t Table) Loss(_ Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	i := slices.IndexFunc(t.Curves, func(c Curve) bool { return c.Band == b && c.Hydrophone == p.Hydrophone })
	if i < 0 {
		i = slices.IndexFunc(t.Curves, func(c Curve) bool { return c.Band == b && c.Hydrophone == "" })
	}
	if i < 0 {
		return acoustics.Unknown(), fmt.Errorf("%w for hydrophone %s at %v", ErrNoLoss, p.Hydrophone, b)
	}
	c := t.Curves[i]
	return meanLoss(p, 0, func(rangeM, _ float64) (float64, error) {
		next := sort.SearchFloat64s(c.RangesM, rangeM)
		switch {
		case next < len(c.RangesM) && c.RangesM[next] == rangeM:
			return float64((-c.LossDB[next]).Power()), nil
		case next == 0 || next == len(c.RangesM):
			return math.NaN(), fmt.Errorf("%w for hydrophone %s at %v and %.0f m", ErrNoLoss, p.Hydrophone, b, rangeM)
		}
		share := acoustics.Level((rangeM - c.RangesM[next-1]) / (c.RangesM[next] - c.RangesM[next-1]))
		return float64((-c.LossDB[next-1] - share*(c.LossDB[next]-c.LossDB[next-1])).Power()), nil
	})
}
