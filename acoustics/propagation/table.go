package propagation

import (
	"fmt"
	"math"
	"sort"

	"github.com/passby/passby/acoustics"
)

// Table holds losses that were measured, or that an outside model computed. Unlike
// the other models, it includes absorption. It is interpolated, and never extrapolated.
type Table struct {
	// SourceDepthM is the source depth for which the table holds, or 0 if that is not stated.
	SourceDepthM float64 `json:"source_depth_m"`
	Curves       []Curve `json:"curves"`
}

// Curve is the loss of one band to one hydrophone, at ascending horizontal ranges.
type Curve struct {
	// Hydrophone is empty if the curve holds for all hydrophones.
	Hydrophone string            `json:"hydrophone"`
	Band       acoustics.Band    `json:"band"`
	RangesM    []float64         `json:"ranges_m"`
	LossDB     []acoustics.Level `json:"loss_db"`
}

// Loss returns the loss of the mean power over the path's sweep. Between the
// table's ranges it interpolates linearly in decibels.
func (t Table) Loss(_ Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	curve, ok := t.curve(p.Hydrophone, b)
	if !ok {
		curve, ok = t.curve("", b)
	}
	if !ok {
		return acoustics.Unknown(), fmt.Errorf("%w for hydrophone %s at %v", ErrNoLoss, p.Hydrophone, b)
	}
	return meanLoss(p, 0, func(rangeM, _ float64) (float64, error) {
		loss, ok := curve.interpolate(rangeM)
		if !ok {
			return math.NaN(), fmt.Errorf("%w for hydrophone %s at %v and %.0f m", ErrNoLoss, p.Hydrophone, b, rangeM)
		}
		return float64((-loss).Power()), nil
	})
}

// curve returns the first curve of a hydrophone and a band, and whether there is one.
func (t Table) curve(hydrophone string, b acoustics.Band) (Curve, bool) {
	for _, c := range t.Curves {
		if c.Band == b && c.Hydrophone == hydrophone {
			return c, true
		}
	}
	return Curve{}, false
}

// interpolate returns the loss at a range, and whether the curve covers that range.
func (c Curve) interpolate(rangeM float64) (acoustics.Level, bool) {
	next := sort.SearchFloat64s(c.RangesM, rangeM)
	if next < len(c.RangesM) && c.RangesM[next] == rangeM {
		return c.LossDB[next], true
	}
	if next == 0 || next == len(c.RangesM) {
		return acoustics.Unknown(), false
	}
	previous := next - 1
	fraction := acoustics.Level((rangeM - c.RangesM[previous]) / (c.RangesM[next] - c.RangesM[previous]))
	return c.LossDB[previous] + fraction*(c.LossDB[next]-c.LossDB[previous]), true
}
