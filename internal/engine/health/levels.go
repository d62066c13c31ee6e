package health

import (
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// octaves holds a level, or a change of level, for each octave band from 16 Hz to 63 kHz.
type octaves [13]decibels

// The indices of some octave bands.
const (
	octave16Hz  = 0
	octave31Hz  = 1
	octave63Hz  = 2
	octave125Hz = 3
	octave2kHz  = 7
)

// decibels is a level that can be stored as JSON: to 0.01 dB, and as null if it is NaN.
type decibels float64

func (d decibels) MarshalJSON() ([]byte, error) {
	if !known(d) {
		return []byte("null"), nil
	}
	return json.Marshal(round(d))
}

func (d *decibels) UnmarshalJSON(data []byte) error {
	*d = decibels(math.NaN()) // null leaves the value as it is
	return json.Unmarshal(data, (*float64)(d))
}

func known[T ~float64](x T) bool { return !math.IsNaN(float64(x)) }

func abs[T ~float64](x T) T { return max(x, -x) }

// round keeps two decimals.
func round[T ~float64](x T) float64 { return math.Round(float64(x)*100) / 100 }

// minus returns the difference in each octave.
func (o octaves) minus(other octaves) octaves {
	for i := range o {
		o[i] -= other[i]
	}
	return o
}

// shipLevel returns the mean level of the octaves from 63 Hz to 2 kHz, where ships stand out most.
func (o octaves) shipLevel() decibels {
	var levels []float64
	for _, level := range o[octave63Hz : octave2kHz+1] {
		if known(level) {
			levels = append(levels, float64(level))
		}
	}
	return decibels(stat.Mean(levels, nil))
}

// sortedKnown returns the values that are not NaN, in order.
func sortedKnown[T ~float64](values []T) []T {
	sorted := slices.DeleteFunc(slices.Clone(values), func(x T) bool { return !known(x) })
	slices.Sort(sorted)
	return sorted
}

// quantile returns the value that a fraction of the known values do not exceed, or NaN if none is known.
func quantile[T ~float64](values []T, fraction float64) T {
	sorted := sortedKnown(values)
	if len(sorted) == 0 {
		return T(math.NaN())
	}
	position := fraction * float64(len(sorted)-1)
	below := sorted[int(position)]
	above := sorted[int(math.Ceil(position))]
	return below + (above-below)*T(position-math.Floor(position))
}

func median[T ~float64](values []T) T { return quantile(values, 0.5) }

// quantiles returns a quantile of each octave of some spectra.
func quantiles(spectra []octaves, fraction float64) octaves {
	var result octaves
	levels := make([]decibels, len(spectra))
	for octave := range result {
		for i := range spectra {
			levels[i] = spectra[i][octave]
		}
		result[octave] = quantile(levels, fraction)
	}
	return result
}
