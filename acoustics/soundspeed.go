package acoustics

// SoundSpeedMPS returns the speed of sound in sea water by Mackenzie's
// nine-term equation (J. Acoust. Soc. Am. 70, 807, 1981), which was fitted
// for 2 to 30 °C, salinities of 25 to 40 and depths to 8,000 m.
func SoundSpeedMPS(temperatureC, salinityPSU, depthM float64) float64 {
	// These are the symbols of the paper, except that s is its S − 35.
	t := temperatureC
	s := salinityPSU - 35
	d := depthM
	return 1448.96 + t*(4.591+t*(-5.304e-2+t*2.374e-4)) + 1.340*s +
		d*(1.630e-2+d*1.675e-7) - 1.025e-2*t*s - 7.139e-13*t*d*d*d
}
