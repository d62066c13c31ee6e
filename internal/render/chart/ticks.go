package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// roundingTolerance keeps a result that should be a whole number from being rounded to the next one.
const roundingTolerance = 1e-9

// tick is a mark on an axis. A major tick has a label, and a minor one has none.
type tick struct {
	value float64
	label string
}

func (t tick) isMajor() bool { return t.label != "" }

// length returns the length of the tick in pixels.
func (t tick) length() float64 {
	if t.isMajor() {
		return 5
	}
	return 2.5
}

// chooseTicks sets the ticks of the axis. It aims to keep their labels at least spacing pixels apart.
func (a *axisLayout) chooseTicks(spacing float64) {
	const (
		minIntervals = 2
		// timeDensity thins out the ticks of a time axis, whose labels are longer.
		timeDensity = 0.7
		// minLogRatio is the least ratio of its ends for which a logarithmic axis gets logarithmic ticks.
		minLogRatio = 5
	)
	low := min(a.Min, a.Max)
	high := max(a.Min, a.Max)
	maxIntervals := max(minIntervals, a.length()/spacing)
	var ticks []tick
	switch {
	case len(a.Names) > 0:
		for i, name := range a.Names {
			ticks = append(ticks, tick{value: float64(i), label: name})
		}
	case a.Scale == Time:
		ticks = timeTicks(low, high, max(minIntervals, maxIntervals*timeDensity))
	case a.Scale == Log && high >= minLogRatio*low:
		ticks = logTicks(low, high, maxIntervals)
	default:
		ticks = linearTicks(low, high, maxIntervals)
	}
	a.ticks = slices.DeleteFunc(ticks, func(t tick) bool { return !a.contains(a.pixel(t.value)) })
}

// roundStep returns the smallest number that is at least x, and is 1, 2 or 5 times a power of ten.
func roundStep(x float64) float64 {
	powerOfTen := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*powerOfTen >= x {
			return factor * powerOfTen
		}
	}
	return 10 * powerOfTen
}

// ticksAtMultiples returns a tick at each multiple of step from low to high. The last ones may lie beyond high.
func ticksAtMultiples(low, high, step float64, label func(float64) string) []tick {
	var ticks []tick
	first := math.Ceil(low/step - roundingTolerance)
	for i := 0.0; i <= (high-low)/step+1; i++ {
		value := (first + i) * step
		ticks = append(ticks, tick{value: value, label: label(value)})
	}
	return ticks
}

// linearTicks returns ticks at round numbers, which divide the range into maxIntervals or fewer.
func linearTicks(low, high, maxIntervals float64) []tick {
	const minusSign = "−"
	step := roundStep((high - low) / maxIntervals)
	exponent := int(math.Floor(math.Log10(step) + roundingTolerance))
	decimals := max(0, -exponent)
	return ticksAtMultiples(low, high, step, func(value float64) string {
		return strings.Replace(strconv.FormatFloat(value, 'f', decimals, 64), "-", minusSign, 1)
	})
}

// logTicks returns ticks at 1 to 9 times each power of ten. It labels 1, and also 2 and 5 if there is room.
func logTicks(low, high, maxIntervals float64) []tick {
	const intervalsForThreeLabels = 2.5 // the room that one decade needs
	decades := math.Log10(high / low)
	labelTwoAndFive := intervalsForThreeLabels*decades <= maxIntervals
	firstExponent := int(math.Floor(math.Log10(low)))
	lastExponent := int(math.Ceil(math.Log10(high)))
	var ticks []tick
	for exponent := firstExponent; exponent <= lastExponent; exponent++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{value: float64(digit) * math.Pow10(exponent)}
			isTwoOrFive := digit == 2 || digit == 5
			if digit == 1 || (isTwoOrFive && labelTwoAndFive) {
				t.label = formatSI(t.value)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// formatSI formats a number, with the prefix k or M if it is large enough.
func formatSI(value float64) string {
	format := func(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
	switch {
	case value >= 1e6:
		return format(value/1e6) + "M"
	case value >= 1e3:
		return format(value/1e3) + "k"
	default:
		return format(value)
	}
}

// Durations in seconds.
const (
	minute    = 60
	hour      = 60 * minute
	day       = 24 * hour
	meanMonth = 30.44 * day
)

// timeSteps lists the distances in seconds that the ticks of a time axis may have, short of a month.
var timeSteps = []float64{
	1, 2, 5, 10, 15, 30,
	minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
	hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour,
	day, 2 * day, 7 * day, 14 * day,
}

func toUTC(seconds float64) time.Time { return time.Unix(int64(seconds), 0).UTC() }

// timeTicks returns ticks at round times, which divide the range into maxIntervals or fewer.
func timeTicks(low, high, maxIntervals float64) []tick {
	minStep := (high - low) / maxIntervals
	for _, step := range timeSteps {
		if step >= minStep {
			return ticksAtMultiples(low, high, step, func(seconds float64) string { return timeLabel(seconds, step) })
		}
	}
	return monthTicks(low, high, minStep/meanMonth)
}

// timeLabel returns the label of one of the ticks that are step seconds apart.
func timeLabel(seconds, step float64) string {
	isMidnight := math.Mod(seconds, day) == 0
	switch {
	case step < minute:
		return toUTC(seconds).Format(time.TimeOnly)
	case isMidnight:
		return toUTC(seconds).Format("2 Jan")
	default:
		return toUTC(seconds).Format("15:04")
	}
}

// monthTicks returns ticks at the starts of months or years, at least minMonths apart.
// They are counted from January of the first year, so some may lie outside the range.
func monthTicks(low, high, minMonths float64) []tick {
	stepMonths, layout := monthStep(minMonths)
	january := time.Date(toUTC(low).Year(), time.January, 1, 0, 0, 0, 0, time.UTC)
	months := int((high-low)/meanMonth + 12) // January is up to 12 months before low
	var ticks []tick
	for i := range months/stepMonths + 1 {
		t := january.AddDate(0, i*stepMonths, 0)
		ticks = append(ticks, tick{value: Seconds(t), label: t.Format(layout)})
	}
	return ticks
}

// monthStep returns the smallest round number of months that is at least minMonths, and the layout of its labels.
func monthStep(minMonths float64) (months int, layout string) {
	for _, months := range []int{1, 2, 3, 6} {
		if float64(months) >= minMonths {
			return months, "Jan 2006"
		}
	}
	years := int(roundStep(max(1, minMonths/12)))
	return 12 * years, "2006"
}
