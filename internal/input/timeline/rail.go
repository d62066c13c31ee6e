package timeline

import "slices"

// A rail is a limit in the amplifier. The samples that would have passed it pile up there, at one end of the
// frame's range. To find such a pile, the range is divided into zones, and the samples in each are counted.
const (
	zones = 400
	// outerZones is how far from the end the pile may lie, since noise that is added later spreads it.
	outerZones = zones / 20

	// A glance at a few samples clears nearly all frames. The others get a close look.
	glanceSamples    = 1000
	closeLookSamples = 8000
	minGlanceCount   = 3

	// minContrast is how many times denser than the zones below it a pile must be. The crest of a sine has 3.
	minContrast = 8
	// A slow wave can linger at its crest by chance, so a pile from fewer than minVisits needs sureContrast.
	minVisits    = 4
	sureContrast = 50
)

// railed reports whether the samples that have these extremes are clipped at either of them.
// If the frame has dropouts, its zeros are left out.
func (e extremes) railed(samples []float32, hasDropouts bool) bool {
	const minRange = 1e-30 // which single precision can still divide into zones
	if e.high-e.low < minRange || !e.oftenNear(samples) {
		return false
	}
	glance := e.histogram(samples, glanceSamples, hasDropouts)
	if glance.mayHaveRail() && e.railedAtHigh(samples, hasDropouts) {
		return true
	}
	slices.Reverse(glance[:])
	upsideDown := extremes{low: e.high, high: e.low}
	return glance.mayHaveRail() && upsideDown.railedAtHigh(samples, hasDropouts)
}

// oftenNear reports whether a glance finds enough samples for a pile in the outer zones. In plain noise it does not.
func (e extremes) oftenNear(samples []float32) bool {
	margin := (e.high - e.low) / (zones / outerZones)
	above, below := e.high-margin, e.low+margin
	stride := strideFor(samples, glanceSamples)
	near := 0
	for i := 0; i < len(samples); i += stride {
		if samples[i] >= above || samples[i] <= below {
			near++
		}
	}
	return near >= minGlanceCount
}

// railedAtHigh takes the close look at one end of the range.
func (e extremes) railedAtHigh(samples []float32, hasDropouts bool) bool {
	const (
		minCount = 16
		// minFlatTop is a number of successive samples. A tone with a short period has fewer at its crest.
		minFlatTop = 4
	)
	counts := e.histogram(samples, closeLookSamples, hasDropouts)
	p := counts.pile()
	// A pile of most of the samples is where the signal rests between one-sided pulses.
	if p.peak < minCount || p.peak < minContrast*p.below || p.share > 0.5 {
		return false
	}
	visits, inPile := e.visits(samples, p.width)
	if p.mayBeCrest() && inPile < minFlatTop*visits {
		return false
	}
	return visits >= minVisits || p.peak >= sureContrast*p.below
}

// histogram holds the number of samples in each zone, from the highest zone down.
type histogram [zones]int32

// histogram counts about n of the samples.
func (e extremes) histogram(samples []float32, n int, skipZeros bool) (counts histogram) {
	scale := e.zonesPerUnit()
	stride := strideFor(samples, n)
	for i := 0; i < len(samples); i += stride {
		if !skipZeros || samples[i] != 0 {
			counts[int((e.high-samples[i])*scale)]++
		}
	}
	return counts
}

// zonesPerUnit is such that the lowest sample falls just inside the last zone.
func (e extremes) zonesPerUnit() float32 { return (zones - 0.001) / (e.high - e.low) }

// strideFor returns the stride that picks about n samples. It is odd, so as not to keep step with common tones.
func strideFor(samples []float32, n int) int { return len(samples)/n | 1 }

// visits returns how often the signal comes up to a pile from well below it, and how many samples are in the pile.
func (e extremes) visits(samples []float32, width int) (visits, inPile int) {
	scale := e.zonesPerUnit()
	away := true
	for _, sample := range samples {
		zone := int((e.high - sample) * scale)
		if zone < width {
			inPile++
			if away {
				visits++
			}
			away = false
		} else if zone >= width+outerZones {
			away = true
		}
	}
	return visits, inPile
}

// pile describes the densest place among the outer zones.
type pile struct {
	// width is the number of zones that it covers, and share is its fraction of the samples.
	width int
	share float64
	// peak is the count in its densest zone, and below is the highest count in the zones just below it.
	peak, below int32
	// overGap is set if many zones below it are empty.
	overGap bool
}

// mayBeCrest reports whether a tone could make the pile, if its period is nearly a few whole samples. Such a tone
// leaves gaps, or else makes a narrow, large pile with a contrast of up to 14, where a rail would have far more.
func (p pile) mayBeCrest() bool {
	isNarrowAndLarge := p.width == 2 && p.share > 0.04
	return p.overGap || isNarrowAndLarge && p.peak < 20*p.below
}

// mayHaveRail reports whether a histogram of few samples calls for a close look.
func (h *histogram) mayHaveRail() bool {
	p := h.pile()
	const chance = 12 // by which small counts may fall short
	return p.peak >= max(minGlanceCount, 2*p.below, minContrast*p.below-chance)
}

func (h *histogram) pile() pile {
	p := pile{peak: slices.Max(h[:outerZones])}
	// Noise spreads a pile as far down as up.
	p.width = 2 * (slices.Index(h[:], p.peak) + 1)
	inPile := sum(h[:p.width])
	total := sum(h[:])
	p.share = float64(inPile) / float64(total)

	// Coarse quantisation leaves zones empty, so "just below" is measured in samples:
	// it reaches until there are as many again as in the pile, or 2 % of all.
	wanted := min(inPile, total/50)
	empty := 0
	for _, count := range h[p.width:] {
		p.below = max(p.below, count)
		wanted -= count
		empty++
		if count > 0 {
			empty = 0
		}
		p.overGap = p.overGap || empty >= outerZones
		if wanted <= 0 {
			break
		}
	}
	return p
}

func sum(counts []int32) (total int32) {
	for _, count := range counts {
		total += count
	}
	return total
}
