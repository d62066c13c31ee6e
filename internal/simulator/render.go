package simulator

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// sound is what the hydrophones of a scene hear. Each second of it is computed
// alone, so it does not depend on how seconds are shared among files or cores.
type sound struct {
	*Scene
	// ambients has a loop for each hydrophone, and sources one for each ship.
	ambients [][]float32
	sources  []source
}

func newSound(ctx context.Context, s *Scene) (*sound, error) {
	channels := len(s.Hydrophones)
	snd := &sound{s, make([][]float32, channels), make([]source, len(s.Ships))}
	return snd, inParallel(ctx, channels+len(s.Ships), func(i int) error {
		if i < channels {
			snd.ambients[i] = s.ambient(i)
		} else {
			snd.sources[i-channels] = s.source(&s.Ships[i-channels])
		}
		return nil
	})
}

// second fills dst with one second of a channel, counted from the start. Full scale is 1.
func (s *sound) second(dst []float32, channel, second int) {
	// Echoes have died away this long after the direct sound of a leg has ended.
	const reverberationS = 10
	loop := s.ambients[channel]
	for i := range dst {
		dst[i] = loop[(second*s.RateHz+i)&(len(loop)-1)]
	}
	for i := range s.Ships {
		ship := &s.Ships[i]
		l := newLink(&s.Water, ship, s.Hydrophones[channel])
		sinceCPAS, legS := s.Start.Sub(ship.CPA).Seconds()+float64(second), ship.Leg.Seconds()
		if sinceCPAS+1 > -legS && l.arrival(sinceCPAS, 0, 1).emittedS < legS+reverberationS {
			l.add(dst, s.sources[i], sinceCPAS)
		}
	}
}

// file returns the WAV file that holds count seconds from the given one.
func (s *sound) file(ctx context.Context, first, count int) ([]byte, error) {
	file, data := blankWAV(s.RateHz, s.Bits, len(s.Hydrophones), count*s.RateHz)
	return file, inParallel(ctx, count, func(i int) error {
		samples := make([]float32, s.RateHz)
		for channel, h := range s.Hydrophones {
			s.second(samples, channel, first+i)
			if !encode(data[i*s.bytesPerSecond():], samples, s.Bits, channel, len(s.Hydrophones)) {
				return fmt.Errorf("hydrophone %s would clip at %s; raise the full scale from %g dB",
					h.ID, s.at(first+i).Format(time.RFC3339), s.FullScaleDB)
			}
		}
		return nil
	})
}

// at returns the time, in UTC, of a second counted from the start.
func (s *Scene) at(second int) time.Time {
	return s.Start.Add(time.Duration(second) * time.Second).UTC()
}

// inParallel calls do with 0 to n−1 on all cores, and returns the error of the lowest that fails.
func inParallel(ctx context.Context, n int, do func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1) - 1); i < n && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				errs[i] = do(i)
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}
