package health

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// maxOffsetS covers every time zone.
	maxOffsetS = 14*3600 + 600
	// matchS is how far an event may lie from its pass, once the offset is removed.
	matchS = 15
	// clockToleranceS is how well events show an offset. A ship that is louder astern is heard late.
	clockToleranceS = 45
)

// pairing is an event, and a pass that may have caused it.
type pairing struct {
	event, pass int
	lagS        float64
	// widthS is the event's width, and widthRatio the logarithm of its ratio to that of the pass.
	widthS, widthRatio float64
}

// alignment holds the pairings that have about the same lag, in order of lag. No event or pass is in it twice.
type alignment []pairing

// offsetS returns the median lag, or NaN if there are no pairings.
func (a alignment) offsetS() float64 {
	if len(a) == 0 {
		return math.NaN()
	}
	return (a[(len(a)-1)/2].lagS + a[len(a)/2].lagS) / 2
}

// onTime reports whether the offset is too small to show a wrong clock. Long events are less exact.
func (a alignment) onTime() bool {
	var widthsS []float64
	for _, p := range a {
		widthsS = append(widthsS, p.widthS)
	}
	return abs(a.offsetS()) <= max(clockToleranceS, median(widthsS)/3)
}

// misfit is small if the long events are those of the far and slow ships, as they are at the true offset.
func (a alignment) misfit() float64 {
	var ratios []float64
	for _, p := range a {
		ratios = append(ratios, p.widthRatio)
	}
	middle := median(ratios)
	var sum float64
	for _, ratio := range ratios {
		sum += abs(ratio - middle)
	}
	return sum / float64(len(a)-1)
}

// alignClock matches a day's events with the passes around that day, which must be in order of time.
// It returns nil if they do not show the clock's offset. The recording lasts from first to last.
func alignClock(events []event, passes []pass, first, last float64) alignment {
	const minToOverrule = 6
	passes = slices.DeleteFunc(slices.Clone(passes), func(p pass) bool { return p.RangeM > nearM })
	pairings := pairAll(events, passes)
	rivals := bestAlignments(pairings)
	if len(rivals) == 0 {
		return nil
	}
	best := rivals[0]
	// Traffic on a timetable matches at many offsets. Only the events' widths can tell those apart.
	fitsBest := bestByWidth(rivals)
	if i := slices.IndexFunc(rivals, alignment.onTime); i >= 0 {
		if len(fitsBest) < max(minToOverrule, len(best)*3/4) {
			return rivals[i]
		}
	}
	recorded := func(offsetS float64) int { return countPasses(passes, first-offsetS, last-offsetS) }
	switch {
	case fitsBest != nil:
		best = fitsBest
	case recorded(0) < 2 && 2*len(rivals[1]) > len(best):
		return nil // the clock may be right, with AIS for one part of the timetable and audio for another
	}
	explainsMost := 2*len(best) >= min(len(events), recorded(best.offsetS()))
	if best.onTime() || (explainsMost && !best.couldBeChance(len(events), passes, len(pairings))) {
		return best
	}
	return nil
}

// pairAll pairs each event with each pass within maxOffsetS of it, and returns the pairings in order of lag.
func pairAll(events []event, passes []pass) []pairing {
	var pairings []pairing
	for i, e := range events {
		for j, p := range passes {
			if lagS := e.Time - p.Time; abs(lagS) <= maxOffsetS {
				ratio := math.Log(max(e.WidthS, blockS) / p.WidthS)
				pairings = append(pairings, pairing{event: i, pass: j, lagS: lagS, widthS: e.WidthS, widthRatio: ratio})
			}
		}
	}
	slices.SortStableFunc(pairings, func(a, b pairing) int { return cmp.Compare(a.lagS, b.lagS) })
	return pairings
}

// bestAlignments returns the distinct alignments that are at least half as long as the longest.
// The longest come first, and among those the one with the smallest offset.
func bestAlignments(pairings []pairing) []alignment {
	var all []alignment
	longest := 0
	for i, first := range pairings {
		var a alignment
		for _, p := range pairings[i:] {
			if p.lagS-first.lagS > 2*matchS {
				break
			}
			if !slices.ContainsFunc(a, func(q pairing) bool { return q.event == p.event || q.pass == p.pass }) {
				a = append(a, p)
			}
		}
		longest = max(longest, len(a))
		if 2*len(a) >= longest {
			all = append(all, a)
		}
	}
	slices.SortStableFunc(all, func(a, b alignment) int {
		return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(abs(a.offsetS()), abs(b.offsetS())))
	})
	var distinct []alignment
	for _, a := range all {
		overlaps := func(b alignment) bool { return abs(a.offsetS()-b.offsetS()) <= 2*matchS }
		// A single pairing matches at any lag, so it says something only if it is on time.
		if 2*len(a) >= longest && (len(a) > 1 || a.onTime()) && !slices.ContainsFunc(distinct, overlaps) {
			distinct = append(distinct, a)
		}
	}
	return distinct
}

// bestByWidth returns the only alignment, or the one whose widths fit clearly better than all others', or else nil.
func bestByWidth(rivals []alignment) alignment {
	const (
		factor = 1.5
		noise  = 0.02
	)
	byMisfit := slices.SortedStableFunc(slices.Values(rivals), func(a, b alignment) int {
		return cmp.Compare(a.misfit(), b.misfit())
	})
	if len(rivals) == 1 || byMisfit[1].misfit() > factor*byMisfit[0].misfit()+noise {
		return byMisfit[0]
	}
	return nil
}

func countPasses(passes []pass, from, to float64) int {
	count := 0
	for _, p := range passes {
		if p.Time >= from && p.Time <= to {
			count++
		}
	}
	return count
}

// couldBeChance reports whether events at random times might match the passes as well, at one of the lags tried.
// Each lag pairs one event with a pass, and the number of other events that then meet a pass is binomial.
func (a alignment) couldBeChance(events int, passes []pass, lagsTried int) bool {
	const (
		maxExpected = 0.01
		minSpanS    = 6 * 3600
	)
	first, last := math.Inf(1), math.Inf(-1)
	for _, p := range a {
		first = min(first, passes[p.pass].Time)
		last = max(last, passes[p.pass].Time)
	}
	margin := max(0, minSpanS-(last-first)) / 2
	passesPerS := float64(countPasses(passes, first-margin, last+margin)) / (last - first + 2*margin)
	spreadS := max(blockS, a[len(a)-1].lagS-a[0].lagS)
	others := distuv.Binomial{N: float64(events - 1), P: 1 - math.Exp(-2*spreadS*passesPerS)}
	return float64(lagsTried)*others.Survival(float64(len(a)-2)) > maxExpected
}
