package fleet

import "math"

// Reading bounds a level. A measurement has equal bounds, an upper limit has
// LowDB −∞, and an invalid level has HighDB +∞. What was not recorded is NaN.
type Reading struct{ LowDB, HighDB float32 }

// Between returns the reading with the given bounds.
func Between(lowDB, highDB float64) Reading { return Reading{float32(lowDB), float32(highDB)} }

// Measured reports whether the level is known.
func (r Reading) Measured() bool { return r.LowDB == r.HighDB }

// Bounded reports whether the level is known or has an upper limit.
func (r Reading) Bounded() bool { return r.HighDB <= math.MaxFloat32 }

// Recorded reports whether there was sound to measure.
func (r Reading) Recorded() bool { return r.LowDB <= r.HighDB }

// Plus returns the reading raised by some decibels.
func (r Reading) Plus(db float64) Reading {
	return Reading{r.LowDB + float32(db), r.HighDB + float32(db)}
}

func (r Reading) bounds() (lowDB, highDB float64) { return float64(r.LowDB), float64(r.HighDB) }

// Counts says how many readings are of each kind.
type Counts struct{ Measured, UpperLimits, Invalid, Missing int }

// Add counts a reading.
func (c *Counts) Add(r Reading) {
	switch {
	case r.Measured():
		c.Measured++
	case r.Bounded():
		c.UpperLimits++
	case r.Recorded():
		c.Invalid++
	default:
		c.Missing++
	}
}
