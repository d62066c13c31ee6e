package screen

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

const (
	// The sound on each side of a time is averaged in this many blocks, which lengthen outwards.
	blocksPerSide = 16
	// SymmetryReach is how many time scales those blocks cover on each side: sinh 2.
	SymmetryReach = 3.63
	// innerBlocks cover one time scale. The test needs minBlocks of the blocks, which cover 1.6.
	innerBlocks = 7
	minBlocks   = 10
	// maxAspectDB is how much louder than abeam a ship may be astern or ahead.
	maxAspectDB = 4
)

// Symmetry tests times for being the closest approach of a ship. A pass is louder near that time than far from
// it. Apart from the ship being louder astern, it is also its own mirror image, down to the interference
// pattern of Lloyd's mirror (JASCO/VFPA 2023, 9.2).
type Symmetry struct {
	frames []spectrum.Frame
	// sums and counts are the running totals of the known levels, in dB, of the frames before each index.
	sums, counts [][acoustics.Bands]float64
	// edges are the ends of the blocks, in frames from the time under test.
	edges []int
	// aspect is the cosine of the angle between the ship's stern and the hydrophone in each block after CPA.
	aspect    [blocksPerSide]float64
	timeScale time.Duration
	minRiseDB [acoustics.Bands]float64
}

// Axis is the result of testing one time.
type Axis struct {
	Time time.Time
	// Tested is false if too little was recorded around the time.
	Tested bool
	// Rises is set if the sound is louder near the time than on both sides of it.
	Rises bool
	// Clear is set if it is also symmetric.
	Clear bool
	// score grows with the number of bands that rise, and with their symmetry.
	score float64
}

// NewSymmetry prepares to test [Regular] frames for a pass with the given time scale.
func NewSymmetry(frames []spectrum.Frame, timeScale time.Duration) *Symmetry {
	s := &Symmetry{
		frames:    frames,
		sums:      make([][acoustics.Bands]float64, len(frames)+1),
		counts:    make([][acoustics.Bands]float64, len(frames)+1),
		edges:     []int{0},
		timeScale: timeScale,
	}
	for i := range frames {
		s.sums[i+1] = s.sums[i]
		s.counts[i+1] = s.counts[i]
		for b, db := range frames[i].LevelsDB {
			if acoustics.Level(db).Known() {
				s.sums[i+1][b] += float64(db)
				s.counts[i+1][b]++
			}
		}
	}
	framesPerScale := float64(timeScale) / float64(spectrum.FrameStep)
	for k := range blocksPerSide {
		scales := math.Sinh(math.Asinh(SymmetryReach) * float64(k+1) / blocksPerSide)
		s.edges = append(s.edges, max(s.edges[k]+1, int(math.Round(scales*framesPerScale))))
		along := float64(s.edges[k]+s.edges[k+1]+1) / 2 / framesPerScale
		s.aspect[k] = along / math.Hypot(1, along)
	}
	for b := range acoustics.Bands {
		s.minRiseDB[b] = 1.5 + 3*scatterDB(b, timeScale.Seconds())
	}
	return s
}

// At tests one time.
func (s *Symmetry) At(t time.Time) Axis { return s.test(s.index(t)) }

// Peaks returns the clear axes within an interval, best first.
func (s *Symmetry) Peaks(during transit.Interval) []Axis {
	step := max(1, int(s.timeScale/12/spectrum.FrameStep))
	var peaks []Axis
	first := s.index(during.Start)
	before, here := s.test(first-step), s.test(first)
	for i := first; i <= s.index(during.End); i += step {
		after := s.test(i + step)
		if here.score > before.score && here.score >= after.score && before.Tested && after.Tested {
			if best := s.bestBetween(i-step, i+step); best.Clear {
				peaks = append(peaks, best)
			}
		}
		before, here = here, after
	}
	slices.SortStableFunc(peaks, func(a, b Axis) int { return cmp.Compare(b.score, a.score) })
	return peaks
}

func (s *Symmetry) index(t time.Time) int {
	return int(t.Sub(s.frames[0].Centre).Round(spectrum.FrameStep) / spectrum.FrameStep)
}

func (s *Symmetry) bestBetween(first, last int) Axis {
	var best Axis
	for i := first; i <= last; i++ {
		if axis := s.test(i); axis.score > best.score {
			best = axis
		}
	}
	return best
}

// test tests the time of one frame.
func (s *Symmetry) test(centre int) Axis {
	const (
		// A band is symmetric if the variance of its symmetric part is this many times that of the rest.
		minRatio = 8
		// These many bands must rise. One is enough if it rises by strongRiseDB, as for a ship heard by one tone.
		minBands     = 2
		strongRiseDB = 6
	)
	axis := Axis{Time: s.frames[0].Centre.Add(time.Duration(centre) * spectrum.FrameStep)}
	var rising, symmetric int
	for b := range acoustics.Bands {
		before, after, n := s.blocks(centre, b)
		if n < minBlocks {
			continue
		}
		axis.Tested = true
		riseBefore, riseAfter := rise(before[:n]), rise(after[:n])
		riseDB := (riseBefore + riseAfter) / 2
		if riseDB <= 0 {
			continue
		}
		ratio := s.symmetryRatio(before[:n], after[:n])
		axis.score += max(0, math.Log(ratio))
		if riseDB < s.minRiseDB[b] || riseBefore <= 0 || riseAfter <= 0 {
			continue
		}
		rising++
		if ratio >= minRatio {
			symmetric++
		}
		axis.Rises = axis.Rises || rising >= minBands || riseDB >= s.minRiseDB[b]+strongRiseDB
	}
	axis.Clear = axis.Rises && 2*symmetric >= rising
	return axis
}

// blocks returns a band's mean level in the blocks before and after a frame, and how many of them
// were recorded on both sides without a break.
func (s *Symmetry) blocks(centre int, b acoustics.Band) (before, after [blocksPerSide]float64, n int) {
	for ; n < blocksPerSide; n++ {
		near, far := s.edges[n], s.edges[n+1]
		before[n] = s.mean(centre-far, centre-near, b)
		after[n] = s.mean(centre+1+near, centre+1+far, b)
		if math.IsNaN(before[n] + after[n]) {
			break
		}
	}
	return before, after, n
}

// mean returns the mean level of the frames from first to before end, or NaN if none is known.
func (s *Symmetry) mean(first, end int, b acoustics.Band) float64 {
	if first < 0 || end > len(s.frames) {
		return math.NaN()
	}
	return (s.sums[end][b] - s.sums[first][b]) / (s.counts[end][b] - s.counts[first][b])
}

// rise returns how much louder one side's inner blocks are than its outermost three.
func rise(blocks []float64) float64 {
	const outerBlocks = minBlocks - innerBlocks
	return floats.Sum(blocks[:innerBlocks])/innerBlocks - floats.Sum(blocks[len(blocks)-outerBlocks:])/outerBlocks
}

// symmetryRatio returns the variance of the symmetric part of the levels, divided by that of the asymmetric part.
// What the ship's aspect explains does not count as asymmetric.
func (s *Symmetry) symmetryRatio(before, after []float64) float64 {
	const floor = 0.1 // dB², so that a band without variation has the ratio 1
	var sum, squares, asymmetry, withAspect, aspectSquares float64
	for k := range before {
		even := (after[k] + before[k]) / 2
		odd := (after[k] - before[k]) / 2
		sum += even
		squares += even * even
		asymmetry += odd * odd
		withAspect += odd * s.aspect[k]
		aspectSquares += s.aspect[k] * s.aspect[k]
	}
	aspectDB := min(max(withAspect/aspectSquares, -maxAspectDB), maxAspectDB)
	asymmetry += aspectDB*aspectDB*aspectSquares - 2*aspectDB*withAspect
	n := float64(len(before))
	return (squares/n - sum*sum/(n*n) + floor) / (asymmetry/n + floor)
}
