package method

import "github.com/passby/passby/acoustics"

// Alone returns what one reception of a measured pass gives in a band, without the other hydrophones.
func (m *Method) Alone(p *Pass, r Reception, b acoustics.Band) BandLevel {
	l, _ := m.At(p.Water.DepthM).average(p, []Reception{r}, b)
	return l
}
