package timeline

import "math"

const (
	// A dropout lasts at least a millisecond, and at least minDropoutSamples.
	minDropoutSamples = 12
	// minJumpSteps is how far from zero, in quantisation steps, the sound must be beside a dropout.
	minJumpSteps = 4
	// hannMeanSquare is the mean of w², where w = sin² πt is the Hann window and t runs from 0 to 1.
	hannMeanSquare = 3.0 / 8
)

// zeroRun is a range of a frame's samples that are all zero. It excludes end.
type zeroRun struct{ start, end int }

// dropoutsOf returns the Dropout and DropoutEdges of a [spectrum.Frame] with these samples.
func dropoutsOf(samples []float32) (fraction, edges float32) {
	n := len(samples)
	shortest := max(n/1000, minDropoutSamples)
	runs := zeroRuns(samples, shortest)
	if len(runs) == 0 || zerosAreNatural(samples, runs, shortest/4) {
		return 0, 0
	}
	var lost, switches float64
	for _, run := range runs {
		// An edge lies halfway between two samples. At the ends of the frame it has no weight.
		start := (float64(run.start) - 0.5) / float64(n)
		end := (float64(run.end) - 0.5) / float64(n)
		lost += hannSquareIntegral(end) - hannSquareIntegral(start)
		switches += hannSquare(start) + hannSquare(end)
	}
	return float32(lost / hannMeanSquare), float32(switches / hannMeanSquare)
}

func hannSquare(t float64) float64 { return math.Pow(math.Sin(math.Pi*t), 4) }

// hannSquareIntegral returns the integral of hannSquare from 0 to t.
func hannSquareIntegral(t float64) float64 {
	return hannMeanSquare*t - math.Sin(2*math.Pi*t)/(4*math.Pi) + math.Sin(4*math.Pi*t)/(32*math.Pi)
}

// zeroRuns returns the runs of at least shortest zeros. To find them it need only look at one sample in so many.
func zeroRuns(samples []float32, shortest int) []zeroRun {
	var runs []zeroRun
	for i := 0; i < len(samples); i += shortest {
		if samples[i] != 0 {
			continue
		}
		run := zeroRun{start: i, end: i}
		for run.start > 0 && samples[run.start-1] == 0 {
			run.start--
		}
		for run.end < len(samples) && samples[run.end] == 0 {
			run.end++
		}
		if run.end-run.start >= shortest {
			runs = append(runs, run)
		}
		i = run.end
	}
	return runs
}

// zerosAreNatural reports whether runs of zeros are sound that was too weak for the converter. Such sound
// stays within a few quantisation steps of zero for some samples, reach, beyond most ends of the runs.
//
// The step comes from the samples, because a file may have more bits than its converter had.
func zerosAreNatural(samples []float32, runs []zeroRun, reach int) bool {
	step := math.Inf(1)
	var jumps []float64
	for _, run := range runs {
		before := samples[max(run.start-reach, 0):run.start]
		after := samples[run.end:min(run.end+reach, len(samples))]
		for _, beside := range [][]float32{before, after} {
			if len(beside) > 0 {
				least, greatest := magnitudes(beside)
				step = min(step, least)
				jumps = append(jumps, greatest)
			}
		}
	}
	gentle := 0
	for _, jump := range jumps {
		if jump < minJumpSteps*step {
			gentle++
		}
	}
	return 2*gentle > len(jumps) && isQuantised(samples, step)
}

// magnitudes returns the least and the greatest magnitude of the samples that are not zero.
func magnitudes(samples []float32) (least, greatest float64) {
	least = math.Inf(1)
	for _, sample := range samples {
		if sample != 0 {
			magnitude := math.Abs(float64(sample))
			least = min(least, magnitude)
			greatest = max(greatest, magnitude)
		}
	}
	return least, greatest
}

// isQuantised reports whether samples from all over a frame are whole multiples of step.
func isQuantised(samples []float32, step float64) bool {
	const tolerance = 0.01 // of a step, for samples that were scaled and rounded again
	stride := strideFor(samples, glanceSamples)
	for i := 0; i < len(samples); i += stride {
		steps := float64(samples[i]) / step
		if math.Abs(steps-math.RoundToEven(steps)) > tolerance {
			return false
		}
	}
	return true
}
