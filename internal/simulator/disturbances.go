package simulator

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/passby/passby/acoustics"
)

// Disturbance is a stray sound or a fault in the gear. For a boat without AIS, or AIS that is late, see [Ship].
type Disturbance struct {
	// It acts on the seconds of the recording that begin from Start and before End.
	Start, End time.Time
	// Hydrophone is the ID of the one that it affects, or empty for all.
	Hydrophone string
	Effect     Effect
}

// Effect is what a disturbance does to a channel of a scene.
type Effect func(s *Scene, channel int) change

// change alters one second of a channel. Like the rest of the sound, it does not depend on any other second.
type change func(samples []float32, second int)

// changesOf returns the disturbances of a channel.
func (s *Scene) changesOf(channel int) []change {
	var changes []change
	for _, d := range s.Disturbances {
		if d.Hydrophone != "" && d.Hydrophone != s.Hydrophones[channel].ID {
			continue
		}
		apply := d.Effect(s, channel)
		changes = append(changes, func(samples []float32, second int) {
			at := s.timeAt(second)
			if !at.Before(d.Start) && at.Before(d.End) {
				apply(samples, second)
			}
		})
	}
	return changes
}

// amplitude returns the sample that has a level re 1 µPa.
func (s *Scene) amplitude(level acoustics.Level) float64 {
	return math.Pow(10, (float64(level)-s.FullScaleDB)/20)
}

// randomIn returns the random numbers of one second, which are the same for all channels.
func (s *Scene) randomIn(second int) *rand.Rand {
	return rand.New(rand.NewPCG(^s.Seed, uint64(second)))
}

// Knocks are blows on the mooring, in a random share of the seconds. Each
// starts at up to a peak level, and rings between 30 and 300 Hz for some 30 ms.
func Knocks(peak acoustics.Level, share float64) Effect {
	const decayS = 0.03
	return func(s *Scene, _ int) change {
		return func(samples []float32, second int) {
			random := s.randomIn(second)
			if random.Float64() >= share {
				return
			}
			amplitude := s.amplitude(peak - acoustics.Level(10*random.Float64()))
			hz := 30 * math.Pow(10, random.Float64())
			ringing := samples[random.IntN(len(samples)*3/4):]
			for i := range ringing {
				t := float64(i) / float64(s.RateHz)
				ringing[i] += float32(amplitude * math.Exp(-t/decayS) * math.Cos(2*math.Pi*hz*t))
			}
		}
	}
}

// Calls are an animal's sweeps from one frequency to another. Each
// lasts 2 s and swells to a peak level, and one starts every periodS seconds.
func Calls(peak acoustics.Level, fromHz, toHz float64, periodS int) Effect {
	const lengthS = 2
	return func(s *Scene, _ int) change {
		amplitude := s.amplitude(peak)
		return func(samples []float32, second int) {
			if second%periodS >= lengthS {
				return
			}
			for i := range samples {
				t := float64(second%periodS) + float64(i)/float64(s.RateHz)
				cycles := fromHz*t + (toHz-fromHz)*t*t/(2*lengthS)
				samples[i] += float32(amplitude * math.Sin(math.Pi*t/lengthS) * math.Sin(2*math.Pi*cycles))
			}
		}
	}
}

// FlowNoise has the given band levels, which eddies swing by about 2 dB. It is independent on each hydrophone.
func FlowNoise(levels acoustics.Spectrum) Effect {
	const (
		firstStream = 1 << 16 // past those of the ambient noise
		eddyS       = 23
	)
	return func(s *Scene, channel int) change {
		noise := s.periodOfNoise(&levels, firstStream+uint64(channel))
		return func(samples []float32, second int) {
			for i := range samples {
				n := second*s.RateHz + i
				swing := 1 + 0.25*math.Sin(2*math.Pi*float64(n)/float64(eddyS*s.RateHz)+float64(channel))
				samples[i] += float32(swing) * noise[n%len(noise)]
			}
		}
	}
}

// Gain amplifies the sound, unknown to the station file.
func Gain(gain acoustics.Level) Effect {
	factor := float32(math.Sqrt(float64(gain.Power())))
	return func(*Scene, int) change {
		return func(samples []float32, _ int) {
			for i := range samples {
				samples[i] *= factor
			}
		}
	}
}

// Dropouts divide the sound into packets of 50 ms, and fill a random share of them with zeros.
func Dropouts(share float64) Effect {
	const packetsPerSecond = 20
	return func(s *Scene, _ int) change {
		return func(samples []float32, second int) {
			random := s.randomIn(second)
			for packet := range packetsPerSecond {
				if random.Float64() < share {
					clear(samples[packet*s.RateHz/packetsPerSecond : (packet+1)*s.RateHz/packetsPerSecond])
				}
			}
		}
	}
}

// Rail limits the pressure of either sign to a peak level.
func Rail(peak acoustics.Level) Effect {
	return func(s *Scene, _ int) change {
		limit := float32(s.amplitude(peak))
		return func(samples []float32, _ int) {
			for i, sample := range samples {
				samples[i] = min(max(sample, -limit), limit)
			}
		}
	}
}
