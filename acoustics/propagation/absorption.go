package propagation

import "math"

// AinslieAbsorption returns the absorption in dB/m of sea water at 10 °C and
// salinity 35 (JASCO/VFPA 2023, equation 10).
func AinslieAbsorption(hz float64) float64 {
	const relaxationKHz = 76.5
	kHz := hz / 1000
	return 0.0485 * kHz * kHz / (relaxationKHz*relaxationKHz + kHz*kHz)
}

// Chemistry holds the properties of sea water that determine its absorption.
type Chemistry struct {
	TemperatureC float64 `json:"TemperatureC"`
	SalinityPSU  float64 `json:"SalinityPSU"`
	PH           float64 `json:"PH"`
}

// Absorption returns the absorption in dB/m at a depth, by boric acid, magnesium
// sulphate and pure water (Francois and Garrison, J. Acoust. Soc. Am. 72, 1879, 1982).
func (c Chemistry) Absorption(hz, depthM float64) float64 {
	kHz := hz / 1000
	t := c.TemperatureC
	kelvin := 273 + t
	soundSpeedMPS := 1412 + 3.21*t + 1.19*c.SalinityPSU + 0.0167*depthM
	relaxation := func(relaxationKHz float64) float64 {
		return relaxationKHz * kHz * kHz / (relaxationKHz*relaxationKHz + kHz*kHz)
	}

	// The names are the paper's: A is a term's coefficient, P its pressure
	// correction, and f its relaxation frequency in kHz. The terms are in dB/km.
	a1 := 8.86 / soundSpeedMPS * math.Pow(10, 0.78*c.PH-5)
	f1 := 2.8 * math.Sqrt(c.SalinityPSU/35) * math.Pow(10, 4-1245/kelvin)
	boricAcid := a1 * relaxation(f1)

	a2 := 21.44 * c.SalinityPSU / soundSpeedMPS * (1 + 0.025*t)
	p2 := 1 - 1.37e-4*depthM + 6.2e-9*depthM*depthM
	f2 := 8.17 * math.Pow(10, 8-1990/kelvin) / (1 + 0.0018*(c.SalinityPSU-35))
	magnesiumSulphate := a2 * p2 * relaxation(f2)

	a3 := 4.937e-4 + t*(-2.59e-5+t*(9.11e-7-t*1.50e-8))
	if t > 20 {
		a3 = 3.964e-4 + t*(-1.146e-5+t*(1.45e-7-t*6.5e-10))
	}
	p3 := 1 - 3.83e-5*depthM + 4.9e-10*depthM*depthM
	pureWater := a3 * p3 * kHz * kHz

	return (boricAcid + magnesiumSulphate + pureWater) / 1000
}
