package propagation

import (
	"fmt"
	"sync"

	"github.com/passby/passby/acoustics"
)

// Wavenumber is the full wave field, by wavenumber integration, in water with a
// sound-speed profile over a layered fluid seabed. The surface is flat.
//
// A band's field is computed once for each water and hydrophone depth, at all
// ranges and source depths, and is cached for the life of the process. The model
// returns [ErrNoLoss] beyond 1,600 m, for a source deeper than 24 m, and above the
// 1 kHz band, because its cost grows with the square of the frequency.
type Wavenumber struct {
	// DepthSpread is the standard deviation of the source's depth, as a fraction of that depth.
	DepthSpread float64
}

// The limits of [Wavenumber].
const (
	maxRangeM       = 1600
	maxSourceDepthM = 24
	maxFullWaveBand = acoustics.Band(20)
)

// Loss returns the loss of the mean power over the band and over the path's sweep.
func (m Wavenumber) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	if b > maxFullWaveBand {
		return acoustics.Unknown(), fmt.Errorf("%w above the %v band", ErrNoLoss, maxFullWaveBand)
	}
	return meanLoss(p, m.DepthSpread, cachedField(w, p.ReceiverDepthM, b).powerAt)
}

// fieldCache maps the arguments of cachedField, as text, to a func() *field that computes the field once.
var fieldCache sync.Map

func cachedField(w Water, receiverM float64, b acoustics.Band) *field {
	w.WindMPS = 0 // the field does not depend on the wind, so the key must not either
	compute := sync.OnceValue(func() *field { return newField(w, min(receiverM, w.DepthM), b) })
	cached, _ := fieldCache.LoadOrStore(fmt.Sprint(w, receiverM, b), compute)
	return cached.(func() *field)()
}
