package method

import (
	"fmt"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// distanceModel is a method's distance law with its seabed adjustment, for one ship.
type distanceModel struct {
	*Method
	referenceDepthM float64
}

func (d distanceModel) Loss(w propagation.Water, p propagation.Path, _ acoustics.Band) (acoustics.Level, error) {
	loss := acoustics.Level(d.Distance.factorAt(w.DepthM) * math.Log10(math.Hypot(p.RangeM, p.ReceiverDepthM-d.referenceDepthM)))
	if !exceeds(w.DepthM-p.ReceiverDepthM, d.Seabed.WithinM) {
		loss -= d.Seabed.DB
	}
	return loss, nil
}

// model returns what gives the loss of a pass that some views heard, and says it in words.
func (m *Method) model(p *Pass, views []View) (model propagation.Model, formula string) {
	name := m.Propagation
	if name == ByGeometry {
		if name = "iso-a8"; len(views) == len(isoAnglesDeg) && atAngles(views, isoAnglesDeg, m.Conditions.AngleToleranceDeg) {
			name = "iso-3"
		}
	}
	if model, formula = propagation.Named(name), name; name == ByDistance {
		model, formula = distanceModel{m, m.ReferenceDepth * p.draughtM()}, fmt.Sprintf("%v lg r", m.Distance.factorAt(p.Water.DepthM))
		if s := m.Seabed; s.DB > 0 && s.WithinM == 0 {
			formula += fmt.Sprintf(" − %v dB", s.DB)
		} else if s.DB > 0 {
			formula += fmt.Sprintf(", − %v dB within %v m of the seabed", s.DB, s.WithinM)
		}
	} else if words, ok := formulas[name]; ok {
		formula = words
	}
	if m.Absorption != "none" {
		formula += ", with absorption"
	}
	return model, formula
}

var formulas = map[string]string{
	"sca": "seabed critical angle method", "ssci": "smoothed semi-coherent images", "iso-3": "ISO 17208-2, formula 3",
	"iso-a6": "ISO 17208-2, formula A.6", "iso-a7": "ISO 17208-2, formula A.7", "iso-a8": "ISO 17208-2, formula A.8", "iso-a9": "ISO 17208-2, formula A.9",
}

// absorption returns the loss to the water along a path.
func (m *Method) absorption(p propagation.Path, b acoustics.Band) acoustics.Level {
	if m.Absorption == "none" {
		return 0
	}
	return acoustics.Level(propagation.AinslieAbsorption(b.CentreHz()) * p.SlantRangeM())
}
