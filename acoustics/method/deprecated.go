package method

import (
	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Alone returns the level in one band from a single hydrophone.
//
// Deprecated: Use [Method.HydrophoneLevel].
func (m *Method) Alone(p *Pass, r Reception, b acoustics.Band) BandLevel {
	return m.HydrophoneLevel(p, r, b)
}

// Heard returns the data window.
//
// Deprecated: Use [View.DataWindow].
func (v *View) Heard() transit.Interval { return v.DataWindow() }
