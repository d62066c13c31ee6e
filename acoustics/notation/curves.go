package notation

import "github.com/passby/passby/acoustics/method"

// saturn tabulates its curves to 0.1 dB. The segments here are lines through those tables.
const saturn = "SATURN deliverable 2.2.1, Annex 1"

// All returns the published notations.
func All() []Notation {
	bv := society("bv", "Bureau Veritas, NR 614 DT R02 E, 2018", saturn, rnl(1, true), rnl(0.95, true))
	dnv := society("dnv", "DNVGL-RU-SHIP part 6, chapter 7, 2020", saturn, rnl(0.9, false))
	ccs := society("ccs", "China Classification Society, GD 28-2018", saturn, rnl(1, false), rnl(0.9, false))
	lr := society("lr", "Lloyd's Register, ShipRight procedure for underwater radiated noise, 2018", saturn, method.Metric{Quantity: method.SourceLevel, Exponent: 1})
	kr := society("kr", "Korean Register, GC-37-E, 2021, table 3.1", "", rnl(1, false), rnl(0.95, false))
	abs := society("abs", "ABS Guide for the Classification Notation Underwater Noise, 2018", saturn, rnl(1, false))
	rina := society("rina", "RINA Rules 2021, part F, chapter 13, section 25", saturn, rnl(1, false))
	return []Notation{
		bv("bv-controlled", "BV URN controlled vessel", []segment{{50, 167, -2, 10}, {50e3, 165.6, -20, 50}}),
		bv("bv-advanced", "BV URN advanced vessel", []segment{{50, 163, -11, 10}, {1e3, 155.3, -18, 50}, {50e3, 131.9, -22, 1e3}}),
		dnv("dnv-silent-e-transit", "DNV SILENT(E) transit", []segment{{1e3, 178, -5, 10}, {50e3, 168, -12, 1e3}}),
		dnv("dnv-silent-e-quiet", "DNV SILENT(E) quiet", []segment{{1e3, 168, -3, 10}, {50e3, 162, -12, 1e3}}),
		dnv("dnv-silent-r", "DNV SILENT(R) research", []segment{{25, 149.3, -22.5, 10}, {1e3, 153.6, 8.3, 1e3}, {100e3, 153.6, -12, 1e3}}),
		ccs("ccs-3", "CCS Underwater Noise 3", []segment{{315, 168, 0, 10}, {1e3, 160, -16, 1e3}, {100e3, 160, -12, 1e3}}),
		ccs("ccs-2", "CCS Underwater Noise 2", []segment{{100, 157, -6, 10}, {1e3, 151, 6, 100}, {100e3, 157, -12, 1e3}}),
		lr("lr-transit", "LR UWN transit", []segment{{100, 186, -15, 10}, {1e3, 171, -2, 100}, {10e3, 169, -13, 1e3}}),
		lr("lr-quiet", "LR UWN quiet", []segment{{100, 180, -15, 10}, {1e3, 165, -2, 100}, {10e3, 163, -13, 1e3}}),
		kr("kr-transit", "KR URN-T, normal operation", []segment{{100, 178, -5, 10}, {1e3, 173, -5, 100}, {50e3, 168, -12, 1e3}}).marked("URN-T(%.0f)"),
		kr("kr-quiet", "KR URN-Q, quiet operation", []segment{{100, 168, -3, 10}, {1e3, 165, -3, 100}, {50e3, 162, -12, 1e3}}).marked("URN-Q(%.0f)"),
		abs("abs-transit", "ABS UWN transit", []segment{{100, 177, -1.5, 10}, {1e3, 175.5, -6, 100}, {50e3, 169.5, -10, 1e3}}),
		abs("abs-quiet", "ABS UWN quiet", []segment{{100, 169, -1.5, 10}, {1e3, 167.5, -6, 100}, {50e3, 161.5, -10, 1e3}}),
		abs("abs-research", "ABS UWN research", []segment{{1e3, 137, 8.35, 10}, {100e3, 153.7, -12.05, 1e3}}),
		abs("abs-plus-transit", "ABS UWN+ transit", []segment{{100, 172, -1.5, 10}, {1e3, 170.5, -6, 100}, {50e3, 164.5, -10, 1e3}}),
		abs("abs-plus-quiet", "ABS UWN+ quiet", []segment{{100, 164, -1.5, 10}, {1e3, 162.5, -6, 100}, {50e3, 156.5, -10, 1e3}}),
		rina("rina-transit", "RINA DOLPHIN transit", []segment{{1e3, 177, -5, 10}, {50e3, 167, -12, 1e3}}),
		rina("rina-quiet", "RINA DOLPHIN quiet", []segment{{1e3, 169, -4, 10}, {50e3, 161, -12, 1e3}}),
		ices(),
	}
}

func rnl(exponent float64, perHertz bool) method.Metric {
	return method.Metric{Quantity: method.RNL, Exponent: exponent, PerHertz: perHertz}
}

// society returns a maker of the notations that share a procedure and an edition.
func society(procedure, edition, via string, metrics ...method.Metric) func(id, title string, segments []segment) Notation {
	return func(id, title string, segments []segment) Notation {
		m, _ := method.Named(procedure)
		return Notation{ID: id, Title: title, Edition: edition, Via: via, Metrics: metrics, Method: &m, Limits: curve(segments...)}
	}
}

func (n Notation) marked(format string) Notation {
	n.mark = format
	return n
}

func ices() Notation {
	n := society("iso17208-1", "ICES Cooperative Research Report 209, 1995", "its formula as others quote it, and the curve that comes with the levels of the Oscar Dyson", rnl(1, true))(
		"ices-209", "ICES 209, research vessels", []segment{{1e3, 135, -1.66, 1}, {100e3, 130, -22, 1e3}})
	m := n.Method
	m.Name, m.PerHertz, m.HighestHz = "iso17208-1-per-hertz", true, 100e3
	m.Assumptions = append(m.Assumptions, "ICES 209 is applied to the bands of ISO 17208-1, extended to 100 kHz, each less 10 lg of its width.")
	return n
}
