// Package loss compares propagation models, and measures propagation loss with a towed source.
package loss

import (
	"context"
	"errors"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/internal/usage"
)

const maxRangeM = 100e3

// Request says which losses to compare.
type Request struct {
	// Models holds names of propagation models, names of methods, and paths of method files.
	Models []string
	// RangesM are horizontal.
	RangesM      []float64
	SourceDepthM float64
	HighestHz    float64
	// LoadMethod loads those of Models that are not propagation models.
	LoadMethod func(ctx context.Context, nameOrFile string) (method.Method, error)
}

// Comparison is the propagation loss of several methods over the same paths.
type Comparison struct {
	Site        *method.Site
	Methods     []method.Method
	Paths       []Path
	HighestBand acoustics.Band
}

// Path is a propagation path with its loss under each method.
type Path struct {
	propagation.Path
	Losses []acoustics.Spectrum
}

// Compare computes the loss from each range to each of a site's hydrophones.
func Compare(ctx context.Context, site *method.Site, r Request) (*Comparison, error) {
	highestBand, isBand := acoustics.BandAt(r.HighestHz)
	if !isBand || !r.hasValidGeometry(site.Water) {
		return nil, usage.Errorf(
			"give a band from 10 Hz to 100 kHz, a source that is in the water, and ranges of up to 100 km")
	}
	c := &Comparison{Site: site, HighestBand: highestBand}
	for _, name := range r.Models {
		m, err := r.methodFor(ctx, name)
		if err != nil {
			return nil, err
		}
		c.Methods = append(c.Methods, m)
	}
	for _, hydrophone := range site.Hydrophones {
		for _, rangeM := range r.RangesM {
			path := propagation.Path{
				RangeM:         rangeM,
				SourceDepthM:   r.SourceDepthM,
				ReceiverDepthM: hydrophone.DepthM,
				Hydrophone:     hydrophone.ID,
			}
			if err := c.addPath(path); err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

// hasValidGeometry reports whether the source is in the water and every range is allowed. NaN is not valid.
func (r *Request) hasValidGeometry(water propagation.Water) bool {
	for _, rangeM := range r.RangesM {
		if !(rangeM >= 0 && rangeM <= maxRangeM) {
			return false
		}
	}
	return r.SourceDepthM > 0 && r.SourceDepthM < water.DepthM
}

// methodFor returns the method for one of r.Models. A propagation model gets the other settings of method echo.
func (r *Request) methodFor(ctx context.Context, name string) (method.Method, error) {
	if propagation.Named(name) == nil {
		return r.LoadMethod(ctx, name)
	}
	m := method.Echo()
	m.Name = name
	m.Propagation = name
	if err := m.Validate(); err != nil {
		return method.Method{}, usage.Errorf("%v, in a method file", err)
	}
	return m, nil
}

// addPath adds a path with its loss under each method.
func (c *Comparison) addPath(path propagation.Path) error {
	var losses []acoustics.Spectrum
	for _, m := range c.Methods {
		loss, err := c.lossSpectrum(&m, path)
		if err != nil {
			return err
		}
		losses = append(losses, loss)
	}
	c.Paths = append(c.Paths, Path{Path: path, Losses: losses})
	return nil
}

// lossSpectrum returns a method's loss in each band. It is unknown where the method's model gives none.
func (c *Comparison) lossSpectrum(m *method.Method, path propagation.Path) (acoustics.Spectrum, error) {
	water := c.Site.Water
	water.WindMPS = m.Model.WindMPS
	losses := acoustics.UnknownSpectrum()
	for band := range c.HighestBand + 1 {
		loss, err := m.Loss(water, path, band)
		if errors.Is(err, propagation.ErrNoLoss) {
			continue
		}
		if err != nil {
			return losses, err
		}
		losses[band] = loss
	}
	return losses, nil
}
