package method

import (
	"strconv"

	"github.com/passby/passby/acoustics"
)

// Quantity is a definition of how loud a ship is.
type Quantity string

// The quantities.
const (
	// RNL is the radiated noise level: the received level plus a law of distance alone.
	RNL Quantity = "rnl"
	// SourceLevel is that of a monopole at the source depth.
	SourceLevel Quantity = "source_level"
	// EquivalentRNL is the RNL that ISO 17208-1 would find in deep water for a
	// source level (JASCO/VFPA 2023, equation 13).
	EquivalentRNL Quantity = "equivalent_rnl"
)

// Metric is a quantity with its reference value.
type Metric struct {
	Quantity Quantity
	// Exponent is the power of the metre in the reference value: 1 for 20 lg r, 0.9 for 18 lg r.
	Exponent float64
	// PerHertz is set for a band's level less 10 lg of its width.
	PerHertz bool
}

// String returns the name and the reference value, as in "modified RNL re 1 µPa m^0.9".
func (m Metric) String() string {
	name := map[Quantity]string{RNL: "RNL", SourceLevel: "source level", EquivalentRNL: "equivalent RNL"}[m.Quantity]
	reference := " re 1 µPa m"
	if m.Exponent != 1 {
		name, reference = "modified "+name, reference+"^"+strconv.FormatFloat(m.Exponent, 'f', -1, 64)
	}
	if m.PerHertz {
		name, reference = name+" density", reference+"/√Hz"
	}
	return name + reference
}

// Comparable reports whether levels in m and n can be compared: they have one
// reference value and one definition. Equivalent RNL is defined to stand for RNL.
func (m Metric) Comparable(n Metric) bool {
	return m.Exponent == n.Exponent && m.PerHertz == n.PerHertz && (m.Quantity == SourceLevel) == (n.Quantity == SourceLevel)
}

// MetricAt returns the method's metric in water of some depth.
func (m *Method) MetricAt(depthM float64) Metric {
	metric := Metric{m.Metric, 1, m.PerHertz}
	if m.Metric == RNL {
		metric.Exponent = m.Distance.factorAt(depthM) / 20
	}
	return metric
}

func (d DistanceLaw) factorAt(depthM float64) float64 {
	if depthM < d.ShallowUnderM {
		return d.ShallowFactor
	}
	return d.Factor
}

// Uncertainty returns what the procedure states for a band, or an unknown level if it states nothing.
func (m *Method) Uncertainty(b acoustics.Band) acoustics.Level {
	switch hz := b.NominalHz(); {
	case len(m.UncertaintyDB) == 0:
		return acoustics.Unknown()
	case hz <= 100 || len(m.UncertaintyDB) == 1:
		return m.UncertaintyDB[0]
	case hz <= 16000:
		return m.UncertaintyDB[1]
	}
	return m.UncertaintyDB[2]
}
