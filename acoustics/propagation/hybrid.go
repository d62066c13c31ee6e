package propagation

import "github.com/passby/passby/acoustics"

// Hybrid uses [Wavenumber] in the low bands and [Images] in the high ones, and
// blends them in decibels. The weight of Images is a half in the band of
// CrossoverHz, a quarter in the band below, and three quarters in the band above.
type Hybrid struct {
	Images
	CrossoverHz float64
}

// Loss returns the loss of the mean power over the band and over the path's sweep.
func (m Hybrid) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	crossover, _ := acoustics.BandAt(m.CrossoverHz)
	imagesWeight := min(max(0.5+acoustics.Level(b-crossover)/4, 0), 1)
	if imagesWeight == 1 {
		return m.Images.Loss(w, p, b)
	}
	fullWave, err := Wavenumber{DepthSpread: m.DepthSpread}.Loss(w, p, b)
	if err != nil || imagesWeight == 0 {
		return fullWave, err
	}
	images, err := m.Images.Loss(w, p, b)
	return fullWave + imagesWeight*(images-fullWave), err
}
