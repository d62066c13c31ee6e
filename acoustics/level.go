package acoustics

import "math"

// Level is a level, or a difference of levels, in decibels.
// NaN stands for a level that is not known.
type Level float64

// Power is a quantity proportional to power, such as mean-square sound
// pressure, as a ratio to its reference value.
type Power float64

// Unknown returns NaN, the level that stands for "not known".
func Unknown() Level { return Level(math.NaN()) }

// Known reports whether l is a finite level.
func (l Level) Known() bool { return math.Abs(float64(l)) <= math.MaxFloat64 }

// Power returns 10^(l/10).
func (l Level) Power() Power { return Power(math.Exp(float64(l) * (math.Ln10 / 10))) }

// Level returns 10 lg p. It is unknown unless p is positive and finite.
func (p Power) Level() Level {
	if !(p > 0 && p <= math.MaxFloat64) {
		return Unknown()
	}
	return Level(math.Log(float64(p)) * (10 / math.Ln10))
}

// PowerMean returns the energy average of levels, which is the level of their mean power.
// It is unknown if there are no levels or one of them is unknown.
func PowerMean(levels []Level) Level {
	var sum Power
	for _, l := range levels {
		sum += l.Power()
	}
	mean := sum / Power(len(levels))
	return mean.Level()
}

// LevelMean returns the arithmetic mean of levels, the "decibel average" of
// the standards. It is unknown if there are no levels or one of them is unknown.
func LevelMean(levels []Level) Level {
	var sum Level
	for _, l := range levels {
		sum += l
	}
	return sum / Level(len(levels))
}
