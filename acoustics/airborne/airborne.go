// Package airborne predicts the sound of a small craft passing at 25 m from
// its speed, its length and seven levels measured at its stern, by
// ISO 14509-3:2009, whose clauses the comments cite.
//
// Unlike elsewhere in passby, levels are in dB re 20 µPa.
package airborne

import (
	"errors"
	"fmt"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Positions is the number of microphone positions (B.1.2).
const Positions = 7

const (
	// maxHullLengthM and minFroude are the scope of the standard (1).
	maxHullLengthM = 24
	minFroude      = 1.1
	// maxSpeedKn is the top of the tolerance on a throttled speed (B.1.3.3).
	maxSpeedKn = 38.88
	// minValidatedLengthM is the shortest hull on which the method was validated (Introduction).
	minValidatedLengthM = 11
)

// A level on board outside this range is a typing or calibration error.
const (
	minLevelDB = 30
	maxLevelDB = 150
)

// The attenuation T25 depends on where the exhaust is.
const (
	exhaustUnderWaterDB = 16 // equation B.2
	exhaustAboveWaterDB = 22 // equation B.3
)

// Craft is a powered monohull, other than a personal watercraft, during the test.
type Craft struct {
	SpeedKn     float64
	HullLengthM float64
	// WaterlineLengthM is 0 if it is not known. The hull's length is then used
	// instead, which can only lower the Froude number.
	WaterlineLengthM float64
	// ExhaustAboveWater is false in case of doubt (B.3).
	ExhaustAboveWater bool
}

// Froude returns the Froude number (equation 1). A craft throttled to the
// speed cap is in scope at any length, so the speed of the test is used as its top speed.
func (c Craft) Froude() float64 {
	const gravityMPS2 = 9.8
	lengthM := c.WaterlineLengthM
	if lengthM == 0 {
		lengthM = c.HullLengthM
	}
	return c.SpeedKn * transit.Knot / math.Sqrt(gravityMPS2*lengthM)
}

// Validated reports whether the method was validated on hulls as long as this one (Introduction).
func (c Craft) Validated() bool { return c.HullLengthM >= minValidatedLengthM }

// Check returns why the standard does not apply to c, or nil.
func (c Craft) Check() error {
	switch {
	case !(c.SpeedKn > 0 && c.HullLengthM > 0):
		return errors.New("the speed and the length of the hull must be positive")
	case !(c.WaterlineLengthM >= 0 && c.WaterlineLengthM <= c.HullLengthM):
		return fmt.Errorf("a waterline of %g m does not fit a hull of %g m", c.WaterlineLengthM, c.HullLengthM)
	case c.HullLengthM > maxHullLengthM:
		return fmt.Errorf("the hull is %g m long, and ISO 14509-3 applies up to %d m", c.HullLengthM, maxHullLengthM)
	case c.SpeedKn > maxSpeedKn:
		return fmt.Errorf("%g kn is above the cap of 37.8 ± 1.08 kn; throttle back to it and measure again", c.SpeedKn)
	case c.Froude() <= minFroude:
		advice := "measure a pass-by to ISO 14509-1"
		if c.WaterlineLengthM == 0 {
			advice = "give the length of the waterline, or " + advice
		}
		return fmt.Errorf("the Froude number is %.3f, and ISO 14509-3 applies above %g; %s",
			c.Froude(), minFroude, advice)
	}
	return nil
}

// Assessment is the result with its terms. The levels are A-weighted.
type Assessment struct {
	OnBoard     acoustics.Level // LpOB
	Attenuation acoustics.Level // T25, from the stern to 25 m
	Exhaust     acoustics.Level // LpOB − T25
	HullForm    acoustics.Level // LpHF
	Maximum     acoustics.Level // LpAmax, the result
}

// Assess combines the hull's sound with the exhaust's, from the level of B.2
// at each position. It refuses a craft that fails [Craft.Check], and a level
// outside 30 to 150 dB.
func Assess(c Craft, levels [Positions]acoustics.Level) (Assessment, error) {
	if err := c.Check(); err != nil {
		return Assessment{}, err
	}
	for i, level := range levels {
		if !(level >= minLevelDB && level <= maxLevelDB) {
			return Assessment{}, fmt.Errorf("position %d: %.1f dB re 20 µPa is not between %d and %d dB; "+
				"check the level and its calibration", i+1, level, minLevelDB, maxLevelDB)
		}
	}
	a := Assessment{
		OnBoard:     acoustics.PowerMean(levels[:]), // equation B.1
		Attenuation: exhaustUnderWaterDB,
		// Equation A.1. Its form in knots, A.2, rounds the constant down by 0.04 dB.
		HullForm: acoustics.Level(30*math.Log10(c.SpeedKn*transit.Knot) + 5*math.Log10(c.HullLengthM) + 28.7),
	}
	if c.ExhaustAboveWater {
		a.Attenuation = exhaustAboveWaterDB
	}
	a.Exhaust = a.OnBoard - a.Attenuation
	a.Maximum = (a.HullForm.Power() + a.Exhaust.Power()).Level() // equation 2
	return a, nil
}
