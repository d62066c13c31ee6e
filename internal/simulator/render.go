package simulator

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// renderer computes the samples of a scene. Each second is computed independently,
// so the samples do not depend on how the seconds are divided among files or cores.
type renderer struct {
	*Scene
	// ambients holds a period of noise for each hydrophone, and sources one for each ship.
	ambients [][]float32
	sources  []source
	// changes holds the disturbances of each hydrophone.
	changes [][]change
}

func newRenderer(ctx context.Context, s *Scene) (*renderer, error) {
	channels := len(s.Hydrophones)
	r := &renderer{Scene: s, ambients: make([][]float32, channels), sources: make([]source, len(s.Ships))}
	r.changes = make([][]change, channels)
	err := inParallel(ctx, channels+len(s.Ships), func(i int) error {
		if i < channels {
			r.ambients[i] = s.periodOfNoise(&s.Ambient, uint64(i))
			r.changes[i] = s.changesOf(i)
		} else {
			r.sources[i-channels] = s.newSource(&s.Ships[i-channels])
		}
		return nil
	})
	return r, err
}

// renderSecond fills dst with one second of a channel, counted from the start. Full scale is 1.
func (r *renderer) renderSecond(dst []float32, channel, second int) {
	// Echoes have died away this long after the direct sound of a leg has ended.
	const reverberationS = 10
	ambient := r.ambients[channel]
	wrap := len(ambient) - 1 // the length is a power of two
	for i := range dst {
		dst[i] = ambient[(second*r.RateHz+i)&wrap]
	}
	for i := range r.Ships {
		ship := &r.Ships[i]
		geometry := newGeometry(&r.Water, ship, r.Hydrophones[channel])
		sinceCPAS := r.Start.Sub(ship.CPA).Seconds() + float64(second)
		legS := ship.Leg.Seconds()
		hasStarted := sinceCPAS+1 > -legS
		if hasStarted && geometry.arrival(sinceCPAS, directPath).emittedS < legS+reverberationS {
			geometry.addSecond(dst, r.sources[i], sinceCPAS)
		}
	}
	for _, change := range r.changes[channel] {
		change(dst, second)
	}
}

// renderWAV returns the WAV file that holds count seconds, beginning with the second first.
func (r *renderer) renderWAV(ctx context.Context, first, count int) ([]byte, error) {
	file, data := blankWAV(r.RateHz, r.Bits, len(r.Hydrophones), count*r.RateHz)
	err := inParallel(ctx, count, func(i int) error {
		samples := make([]float32, r.RateHz)
		for channel, h := range r.Hydrophones {
			r.renderSecond(samples, channel, first+i)
			clipped := encodeChannel(data[i*r.bytesPerSecond():], samples, r.Bits, channel, len(r.Hydrophones))
			if clipped {
				return fmt.Errorf("hydrophone %s would clip at %s; raise the full scale from %g dB",
					h.ID, r.timeAt(first+i).Format(time.RFC3339), r.FullScaleDB)
			}
		}
		return nil
	})
	return file, err
}

// inParallel calls do with 0 to n−1 on all cores. It returns the error of the
// lowest index that fails, so that the error does not depend on scheduling.
func inParallel(ctx context.Context, n int, do func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for ctx.Err() == nil {
				i := int(next.Add(1) - 1)
				if i >= n {
					return
				}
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
