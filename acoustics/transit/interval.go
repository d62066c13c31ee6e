package transit

import (
	"math"
	"slices"
	"time"
)

// Interval is the time from Start up to End.
type Interval struct {
	Start time.Time `json:"Start"`
	End   time.Time `json:"End"`
}

// Seconds returns the duration of s seconds.
func Seconds(s float64) time.Duration { return time.Duration(math.Round(s * float64(time.Second))) }

// Duration returns the length of i, which is negative if it ends before it starts.
func (i Interval) Duration() time.Duration { return i.End.Sub(i.Start) }

// Middle returns the central time of i.
func (i Interval) Middle() time.Time { return i.Start.Add(i.Duration() / 2) }

// Contains reports whether t is in i. The end is not.
func (i Interval) Contains(t time.Time) bool { return !t.Before(i.Start) && t.Before(i.End) }

// Overlaps reports whether i and j share some time.
func (i Interval) Overlaps(j Interval) bool { return i.Intersect(j).Duration() > 0 }

// Shift returns i moved later by d.
func (i Interval) Shift(d time.Duration) Interval { return Interval{i.Start.Add(d), i.End.Add(d)} }

// Widen returns i made longer by d at each end.
func (i Interval) Widen(d time.Duration) Interval { return Interval{i.Start.Add(-d), i.End.Add(d)} }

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

// Hull returns the shortest interval that holds both i and j.
func (i Interval) Hull(j Interval) Interval {
	if j.Start.Before(i.Start) {
		i.Start = j.Start
	}
	if j.End.After(i.End) {
		i.End = j.End
	}
	return i
}

// Without returns, in order, the parts of i that none of holes covers.
func (i Interval) Without(holes []Interval) []Interval {
	var parts []Interval
	for _, hole := range append(Union(holes), Interval{i.End, i.End}) {
		if part := i.Intersect(Interval{i.Start, hole.Start}); part.Duration() > 0 {
			parts = append(parts, part)
		}
		i = i.Intersect(Interval{hole.End, i.End})
	}
	return parts
}

// Union returns the time that intervals cover, as disjoint intervals in order.
func Union(intervals []Interval) []Interval {
	var union []Interval
	for _, i := range slices.SortedFunc(slices.Values(intervals), func(a, b Interval) int { return a.Start.Compare(b.Start) }) {
		union = extend(union, i)
	}
	return union
}

// extend adds i, which starts no earlier than any of sorted, joining it to the last if they touch.
func extend(sorted []Interval, i Interval) []Interval {
	if n := len(sorted); n > 0 && !i.Start.After(sorted[n-1].End) {
		sorted[n-1] = sorted[n-1].Hull(i)
		return sorted
	}
	return append(sorted, i)
}
