package method

import (
	"errors"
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
func (m *Method) model(w propagation.Water, draughtM float64, views []View) (model propagation.Model, formula string) {
	name := m.Propagation
	if name == ByGeometry {
		if name = "iso-a8"; len(views) == len(isoAnglesDeg) && atAngles(views, isoAnglesDeg, m.Conditions.AngleToleranceDeg) {
			name = "iso-3"
		}
	}
	if model, formula = m.Model.apply(propagation.Named(name)), name; name == ByDistance {
		model, formula = distanceModel{m, m.ReferenceDepth * draughtM}, fmt.Sprintf("%v lg r", m.Distance.factorAt(w.DepthM))
		if s := m.Seabed; s.DB > 0 && s.WithinM == 0 {
			formula += fmt.Sprintf(" − %v dB", s.DB)
		} else if s.DB > 0 {
			formula += fmt.Sprintf(", − %v dB within %v m of the seabed", s.DB, s.WithinM)
		}
	} else if words, ok := formulas[name]; ok {
		formula = words
	}
	if m.absorbs() {
		formula += ", with absorption"
	}
	return model, formula
}

// apply returns a model with the settings that it takes.
func (r ModelRule) apply(model propagation.Model) propagation.Model {
	images := propagation.Images{DepthSpread: r.DepthSpread, Rough: r.RoughSurface}
	switch model.(type) {
	case propagation.Images:
		return images
	case propagation.Wavenumber:
		return propagation.Wavenumber{DepthSpread: r.DepthSpread}
	case propagation.Hybrid:
		return propagation.Hybrid{Images: images, CrossoverHz: r.CrossoverHz}
	case propagation.Table:
		return r.Table
	}
	return model
}

// tideM rounds the tide for the full wave, so that a few fields serve all passes.
func (m *Method) tideM(observedM float64) float64 {
	const stepM = 0.5
	if m.Propagation == "wavenumber" || m.Propagation == "hybrid" {
		return stepM * math.Round(observedM/stepM)
	}
	return observedM
}

// sourceDepthM returns the method's share of the draught, or the depth for which its table holds.
func (m *Method) sourceDepthM(p *Pass) float64 {
	if depthM := m.Model.Table.SourceDepthM; m.Propagation == "table" && depthM > 0 {
		return depthM
	}
	return m.SourceDepth * p.draughtM()
}

// Loss returns the method's loss over one path, with its absorption. Under
// [ByGeometry] that is formula A.8, and a distance law is from the surface.
func (m *Method) Loss(w propagation.Water, p propagation.Path, b acoustics.Band) (acoustics.Level, error) {
	m = m.At(w.DepthM)
	model, _ := m.model(w, 0, nil)
	return m.loss(model, w, p, b)
}

var formulas = map[string]string{
	"sca": "seabed critical angle method", "ssci": "smoothed semi-coherent images", "iso-3": "ISO 17208-2, formula 3",
	"images": "coherent images", "wavenumber": "wavenumber integration", "hybrid": "wavenumber integration and coherent images", "table": "a table",
	"iso-a6": "ISO 17208-2, formula A.6", "iso-a7": "ISO 17208-2, formula A.7", "iso-a8": "ISO 17208-2, formula A.8", "iso-a9": "ISO 17208-2, formula A.9",
}

// absorbs reports whether absorption is to be added. A table has its own.
func (m *Method) absorbs() bool { return m.Absorption != "none" && m.Propagation != "table" }

// loss adds the absorption along the slant range to a model's loss.
func (m *Method) loss(model propagation.Model, w propagation.Water, p propagation.Path, b acoustics.Band) (acoustics.Level, error) {
	var perMetre float64
	switch {
	case model == nil:
		return 0, fmt.Errorf("this program has no propagation model %q", m.Propagation)
	case !m.absorbs():
	case m.Absorption == "ainslie":
		perMetre = propagation.AinslieAbsorption(b.CentreHz())
	case w.Chemistry == propagation.Chemistry{}:
		return 0, errors.New("absorption by Francois and Garrison needs temperature_c and salinity_psu under water in the station file")
	default:
		perMetre = w.Chemistry.Absorption(b.CentreHz(), p.ReceiverDepthM/2)
	}
	loss, err := model.Loss(w, p, b)
	return loss + acoustics.Level(perMetre*p.SlantRangeM()), err
}
