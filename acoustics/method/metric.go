package method

import "strconv"

// Quantity is a definition of how loud a ship is.
type Quantity string

// The quantities.
const (
	// RNL is the radiated noise level: the received level plus a loss that depends only on distance.
	RNL Quantity = "rnl"
	// SourceLevel is the level of the equivalent monopole at the source depth.
	SourceLevel Quantity = "source_level"
	// EquivalentRNL is the RNL that ISO 17208-1 would measure in deep water,
	// computed from the source level (JASCO/VFPA 2023, equation 13).
	EquivalentRNL Quantity = "equivalent_rnl"
)

var quantityNames = map[Quantity]string{
	RNL:           "RNL",
	SourceLevel:   "source level",
	EquivalentRNL: "equivalent RNL",
}

// Metric is a quantity with its reference value.
type Metric struct {
	Quantity Quantity
	// Exponent is the power of the metre in the reference value: 1 for 20 lg r, 0.9 for 18 lg r.
	Exponent float64
	// PerHertz is set if 10 lg of the band's width in hertz has been subtracted from each level.
	PerHertz bool
}

// MetricAt returns the method's metric in water of the given depth.
func (m *Method) MetricAt(depthM float64) Metric {
	metric := Metric{Quantity: m.Metric, Exponent: 1, PerHertz: m.PerHertz}
	if m.Metric == RNL {
		metric.Exponent = m.Distance.factorAt(depthM) / sphericalFactor
	}
	return metric
}

// String returns the name and the reference value, as in "modified RNL re 1 µPa m^0.9".
func (m Metric) String() string {
	name := quantityNames[m.Quantity]
	reference := "1 µPa m"
	if m.Exponent != 1 {
		name = "modified " + name
		reference += "^" + strconv.FormatFloat(m.Exponent, 'f', -1, 64)
	}
	if m.PerHertz {
		name += " density"
		reference += "/√Hz"
	}
	return name + " re " + reference
}

// Comparable reports whether levels in m and n can be compared, which needs the same reference
// value and the same definition. Equivalent RNL is defined to be comparable with RNL.
func (m Metric) Comparable(n Metric) bool {
	sameReference := m.Exponent == n.Exponent && m.PerHertz == n.PerHertz
	sameDefinition := (m.Quantity == SourceLevel) == (n.Quantity == SourceLevel)
	return sameReference && sameDefinition
}
