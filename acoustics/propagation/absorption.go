package propagation

import "math"

// AinslieAbsorption returns the absorption in dB/m of sea water at 10 °C and
// salinity 35 (JASCO/VFPA 2023, equation 10).
func AinslieAbsorption(hz float64) float64 {
	f := hz / 1000
	return 0.0485 * f * f / (76.5*76.5 + f*f)
}

// Chemistry is what decides how sea water absorbs sound.
type Chemistry struct {
	TemperatureC float64 `json:"TemperatureC"`
	SalinityPSU  float64 `json:"SalinityPSU"`
	PH           float64 `json:"PH"`
}

// Absorption returns the absorption in dB/m at a depth, by boric acid, magnesium
// sulphate and pure water (Francois and Garrison, J. Acoust. Soc. Am. 72, 1879, 1982).
func (c Chemistry) Absorption(hz, depthM float64) float64 {
	f, t, s, d := hz/1000, c.TemperatureC, c.SalinityPSU, depthM
	speed, kelvin := 1412+3.21*t+1.19*s+0.0167*d, 273+t
	relaxation := func(kHz float64) float64 { return kHz * f * f / (kHz*kHz + f*f) }
	boric := 8.86 / speed * math.Pow(10, 0.78*c.PH-5) * relaxation(2.8*math.Sqrt(s/35)*math.Pow(10, 4-1245/kelvin))
	sulphate := 21.44 * s / speed * (1 + 0.025*t) * (1 - 1.37e-4*d + 6.2e-9*d*d) * relaxation(8.17*math.Pow(10, 8-1990/kelvin)/(1+0.0018*(s-35)))
	pure := 4.937e-4 + t*(-2.59e-5+t*(9.11e-7-t*1.50e-8))
	if t > 20 {
		pure = 3.964e-4 + t*(-1.146e-5+t*(1.45e-7-t*6.5e-10))
	}
	return (boric + sulphate + pure*(1-3.83e-5*d+4.9e-10*d*d)*f*f) / 1000
}
