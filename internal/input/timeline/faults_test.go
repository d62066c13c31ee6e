package timeline

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/spectrum"
)

// frameOf returns a frame whose samples are a function of their index.
func frameOf(rateHz int, sample func(i float64) float64) []float32 {
	samples := make([]float32, rateHz)
	for i := range samples {
		samples[i] = float32(sample(float64(i)))
	}
	return samples
}

// gaussian returns a source of noise with unit variance, which is white up to about the sample rate over 6 × smoothing.
func gaussian(random *rand.Rand, smoothing float64) func() float64 {
	memory := 1 - 1/smoothing
	state := random.NormFloat64()
	return func() float64 {
		state = memory*state + math.Sqrt(1-memory*memory)*random.NormFloat64()
		return state
	}
}

// swell returns a smooth random wave of about unit variance, with components up to highestHz.
func swell(random *rand.Rand, rateHz int, highestHz float64) []float32 {
	const components = 8
	samples := make([]float32, rateHz)
	for range components {
		perSample := 2 * math.Pi * highestHz * random.Float64() / float64(rateHz)
		phase := 2 * math.Pi * random.Float64()
		for i := range samples {
			samples[i] += float32(math.Sin(perSample*float64(i)+phase) / 2)
		}
	}
	return samples
}

// inCounts rounds a number of counts, and returns it as a 16-bit sample.
func inCounts(counts float64) float64 { return math.Round(counts) / (1 << 15) }

func hasRail(samples []float32) bool {
	peaks := extremesOf(samples)
	dropout, _ := dropoutsOf(samples)
	return peaks.railed(samples, dropout > 0)
}

func TestDropoutsAreWeightedByTheWindow(t *testing.T) {
	const (
		rateHz    = 8000
		tolerance = 1e-5
	)
	noise := gaussian(rand.New(rand.NewPCG(1, 1)), 1)
	sounds := map[string]func(float64) float64{
		"noise":       func(float64) float64 { return inCounts(20 * noise()) },
		"with offset": func(float64) float64 { return inCounts(1000 + 3*noise()) },
		"tone":        func(i float64) float64 { return 0.1 * math.Cos(2*math.Pi*i/8+0.3) },
	}
	// Each run starts and ends where the sounds are not zero by themselves.
	for _, runs := range [][]zeroRun{{{3990, 4010}}, {{0, 3000}}, {{1000, 2500}, {4001, 4013}, {6000, rateHz}}} {
		for _, name := range slices.Sorted(maps.Keys(sounds)) { // they share the random numbers
			samples := frameOf(rateHz, sounds[name])
			// The expected values are the sums that define the two measures.
			square := func(i float64) float64 { return math.Pow(0.5-0.5*math.Cos(2*math.Pi*i/rateHz), 2) }
			var wantFraction, wantEdges float64
			for _, run := range runs {
				clear(samples[run.start:run.end])
				for i := run.start; i < run.end; i++ {
					wantFraction += square(float64(i)) / (0.375 * rateHz)
				}
				wantEdges += (square(float64(run.start)-0.5) + square(float64(run.end)-0.5)) / 0.375
			}
			fraction, edges := dropoutsOf(samples)
			worst := max(math.Abs(float64(fraction)-wantFraction), math.Abs(float64(edges)-wantEdges))
			if !(worst < tolerance) {
				t.Errorf("%s, %v: got %v and %v, want %v and %v", name, runs, fraction, edges, wantFraction, wantEdges)
			}
			if hasRail(samples) {
				t.Errorf("%s, %v: the zeros were taken for a rail", name, runs)
			}
		}
	}
}

func TestRailsAreFound(t *testing.T) {
	// The limits are in standard deviations of the sound, and sigma and noise are in counts.
	tests := map[string]struct{ low, high, sigma, noise float64 }{
		"near full scale":  {-0.7, 0.7, 45000, 0},
		"light":            {-2.2, 2.2, 3000, 0},
		"heavy":            {-0.1, 0.1, 100000, 0},
		"above only":       {-9, 1.5, 3000, 0},
		"below only":       {-1.5, 9, 3000, 0},
		"at 50 counts":     {-1, 1, 50, 0},
		"little noise":     {-2, 2, 3000, 3},
		"much noise":       {-1, 1, 1000, 10},
		"noise, one-sided": {-9, 1, 1000, 10},
	}
	for name, test := range tests {
		random := rand.New(rand.NewPCG(2, 2))
		for _, rateHz := range []int{8000, 128000} {
			sound := gaussian(random, 4)
			samples := frameOf(rateHz, func(float64) float64 {
				limited := min(max(sound(), test.low), test.high)
				return inCounts(test.sigma*limited + test.noise*random.NormFloat64())
			})
			if !hasRail(samples) {
				t.Errorf("%s at %d Hz: no rail was found", name, rateHz)
			}
		}
	}
	for _, hz := range []float64{2, 50, 100, 317.3} {
		samples := frameOf(8000, func(i float64) float64 { return min(math.Sin(2*math.Pi*hz*i/8000), 0.5) / 4 })
		if !hasRail(samples) {
			t.Errorf("a clipped tone of %v Hz: no rail was found", hz)
		}
	}
}

func TestSoundSignalsHaveNoFaults(t *testing.T) {
	const (
		rateHz = 4000
		trials = 100
	)
	random := rand.New(rand.NewPCG(3, 3))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	tone := func(hz float64) []float32 {
		amplitude, noise, phase := between(1, 30000), between(0.01, 100), 2*math.Pi*random.Float64()
		return frameOf(rateHz, func(i float64) float64 {
			return inCounts(amplitude*math.Sin(2*math.Pi*hz*i/rateHz+phase) + noise*random.NormFloat64())
		})
	}
	wholePeriodHz := func() float64 { return rateHz / float64(2+random.IntN(15)) }
	signals := []struct {
		name  string
		frame func() []float32
	}{
		{"noise", func() []float32 {
			sigma, offset, noise := between(0.1, 3000), random.Float64(), gaussian(random, between(1, 1000))
			return frameOf(rateHz, func(float64) float64 { return 0.7 * inCounts(offset+sigma*noise()) })
		}},
		{"swell", func() []float32 {
			sigma, wave := between(1, 3000), swell(random, rateHz, between(0.5, 100))
			return frameOf(rateHz, func(i float64) float64 { return inCounts(sigma * float64(wave[int(i)])) })
		}},
		{"any tone", func() []float32 { return tone(between(0.2, rateHz/2)) }},
		{"tone with a whole period", func() []float32 { return tone(wholePeriodHz()) }},
		{"tone with nearly a whole period", func() []float32 { return tone(wholePeriodHz() + between(0.001, 1)) }},
		{"settling offset", func() []float32 {
			decay := between(0.002, 1) * rateHz
			return frameOf(rateHz, func(i float64) float64 {
				return inCounts(9000*math.Exp(-i/decay) + 3*random.NormFloat64())
			})
		}},
	}
	for _, signal := range signals {
		var rails, dropouts int
		for range trials {
			samples := signal.frame()
			if hasRail(samples) {
				rails++
			}
			if fraction, _ := dropoutsOf(samples); fraction > 0 && !extremesOf(samples).constant() {
				dropouts++
			}
		}
		if rails > 0 || dropouts > 0 {
			t.Errorf("%s: of %d frames, %d have a rail and %d have dropouts", signal.name, trials, rails, dropouts)
		}
	}
}

// BenchmarkFaults compares the search for faults with the transform that every frame needs.
func BenchmarkFaults(b *testing.B) {
	const rateHz = 128000
	noise := gaussian(rand.New(rand.NewPCG(4, 4)), 100)
	sounds := map[string][]float32{
		"noise": frameOf(rateHz, func(float64) float64 { return inCounts(300 * noise()) }),
		"swell": swell(rand.New(rand.NewPCG(4, 4)), rateHz, 10),
		"tone":  frameOf(rateHz, func(i float64) float64 { return inCounts(300 * math.Sin(i/77)) }),
	}
	for name, samples := range sounds {
		peaks := extremesOf(samples)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				dropoutsOf(samples)
				peaks.railed(samples, false)
			}
		})
	}
	b.Run("transform", func(b *testing.B) {
		analyzer := spectrum.NewAnalyzer(rateHz)
		for b.Loop() {
			analyzer.Density(sounds["noise"])
		}
	})
}
