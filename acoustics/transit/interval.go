package transit

import (
	"math"
	"slices"
	"time"
)

// Interval is the time from Start up to, but not including, End.
type Interval struct {
	Start time.Time `json:"Start"`
	End   time.Time `json:"End"`
}

// Seconds returns the duration of s seconds, rounded to the nanosecond.
func Seconds(s float64) time.Duration { return time.Duration(math.Round(s * float64(time.Second))) }

// Duration returns the length of i, which is negative if it ends before it starts.
func (i Interval) Duration() time.Duration { return i.End.Sub(i.Start) }

// Middle returns the central time of i.
func (i Interval) Middle() time.Time { return i.Start.Add(i.Duration() / 2) }

// Contains reports whether t is in i, which includes its start but not its end.
func (i Interval) Contains(t time.Time) bool { return !t.Before(i.Start) && t.Before(i.End) }

// Overlaps reports whether i and j share some time.
func (i Interval) Overlaps(j Interval) bool { return i.Intersect(j).Duration() > 0 }

// Shift returns i moved later by d.
func (i Interval) Shift(d time.Duration) Interval {
	return Interval{Start: i.Start.Add(d), End: i.End.Add(d)}
}

// Widen returns i made longer by d at each end.
func (i Interval) Widen(d time.Duration) Interval {
	return Interval{Start: i.Start.Add(-d), End: i.End.Add(d)}
}

// Intersect returns the time that i and j share. Its duration is not positive if there is none.
func (i Interval) Intersect(j Interval) Interval {
	if j.Start.After(i.Start) {
		i.Start = j.Start
	}
	if j.End.Before(i.End) {
		i.End = j.End
	}
	return i
}

// Hull returns the shortest interval that contains both i and j.
func (i Interval) Hull(j Interval) Interval {
	if j.Start.Before(i.Start) {
		i.Start = j.Start
	}
	if j.End.After(i.End) {
		i.End = j.End
	}
	return i
}

// Without returns, in order, the parts of i that lie outside all of the holes.
func (i Interval) Without(holes []Interval) []Interval {
	// An empty hole at the end makes the loop emit the part after the last real hole.
	holes = append(Union(holes), Interval{Start: i.End, End: i.End})
	var parts []Interval
	rest := i
	for _, hole := range holes {
		beforeHole := rest.Intersect(Interval{Start: rest.Start, End: hole.Start})
		if beforeHole.Duration() > 0 {
			parts = append(parts, beforeHole)
		}
		rest = rest.Intersect(Interval{Start: hole.End, End: rest.End})
	}
	return parts
}

// Union returns the time that intervals cover, as disjoint intervals in order.
func Union(intervals []Interval) []Interval {
	sorted := slices.SortedFunc(slices.Values(intervals), func(a, b Interval) int { return a.Start.Compare(b.Start) })
	var union []Interval
	for _, interval := range sorted {
		union = appendMerged(union, interval)
	}
	return union
}

// appendMerged appends next to a sorted list, or merges it into the last interval if the two
// touch or overlap. next must start no earlier than any interval in the list.
func appendMerged(sorted []Interval, next Interval) []Interval {
	last := len(sorted) - 1
	if last < 0 || next.Start.After(sorted[last].End) {
		return append(sorted, next)
	}
	sorted[last] = sorted[last].Hull(next)
	return sorted
}
