package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// tick is a mark on an axis. A minor one has no label.
type tick struct {
	value float64
	label string
}

// mark chooses ticks whose labels are some pixels apart or more.
func (r *ruler) mark(apart float64) {
	low, high := min(r.Min, r.Max), max(r.Min, r.Max)
	room := max(2, r.pixels()/apart)
	r.ticks = nil
	switch {
	case len(r.Names) > 0:
		for i, name := range r.Names {
			r.ticks = append(r.ticks, tick{float64(i), name})
		}
	case r.Scale == Time:
		r.ticks = timeTicks(low, high, max(2, room*0.7))
	case r.Scale == Log && high >= 5*low:
		r.ticks = logTicks(low, high, room)
	default:
		r.ticks = linearTicks(low, high, room)
	}
	r.ticks = slices.DeleteFunc(r.ticks, func(t tick) bool { return !r.shows(r.pixel(t.value)) })
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*decade >= x {
			return m * decade
		}
	}
	return 10 * decade
}

func multiples(low, high, step float64, label func(float64) string) []tick {
	var ticks []tick
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i <= (high-low)/step+1; i++ {
		v := (first + i) * step
		ticks = append(ticks, tick{v, label(v)})
	}
	return ticks
}

func linearTicks(low, high, room float64) []tick {
	step := roundStep((high - low) / room)
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	return multiples(low, high, step, func(v float64) string {
		return strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1)
	})
}

// logTicks labels 1, 2 and 5 of each decade where there is room, else 1.
func logTicks(low, high, room float64) []tick {
	dense := 2.5*math.Log10(high/low) <= room
	var ticks []tick
	for e := int(math.Floor(math.Log10(low))); e <= int(math.Ceil(math.Log10(high))); e++ {
		for m := 1; m <= 9; m++ {
			t := tick{value: float64(m) * math.Pow10(e)}
			if m == 1 || dense && (m == 2 || m == 5) {
				t.label = prefixed(t.value)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func prefixed(v float64) string {
	var prefix string
	switch {
	case v >= 1e6:
		v, prefix = v/1e6, "M"
	case v >= 1e3:
		v, prefix = v/1e3, "k"
	}
	return strconv.FormatFloat(v, 'g', 6, 64) + prefix
}

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	month  = 30.44 * day
)

func utc(seconds float64) time.Time { return time.Unix(int64(seconds), 0).UTC() }

func timeTicks(low, high, room float64) []tick {
	least := (high - low) / room
	for _, step := range []float64{
		1, 2, 5, 10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 14 * day,
	} {
		if step < least {
			continue
		}
		return multiples(low, high, step, func(v float64) string {
			switch {
			case step < minute:
				return utc(v).Format(time.TimeOnly)
			case math.Mod(v, day) == 0:
				return utc(v).Format("2 Jan")
			}
			return utc(v).Format("15:04")
		})
	}
	return monthTicks(low, high, least/month)
}

func monthTicks(low, high, leastMonths float64) []tick {
	step, layout := 12*int(roundStep(max(1, leastMonths/12))), "2006"
	for _, months := range []int{6, 3, 2, 1} {
		if float64(months) >= leastMonths {
			step, layout = months, "Jan 2006"
		}
	}
	var ticks []tick
	first := time.Date(utc(low).Year(), 1, 1, 0, 0, 0, 0, time.UTC)
	for i := range int((high-low)/month+12)/step + 1 {
		t := first.AddDate(0, i*step, 0)
		ticks = append(ticks, tick{Seconds(t), t.Format(layout)})
	}
	return ticks
}
