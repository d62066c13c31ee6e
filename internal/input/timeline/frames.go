package timeline

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// blockLength is the sound that one core takes at a time. Each block reads half a second twice.
const blockLength = 30 * time.Second

// Stream is the pieces of one recorder, in order, with the channels to read.
type Stream struct {
	Pieces   []Piece
	Channels []Channel
}

// Result is what was made of a [Sound].
type Result struct {
	// Frames holds the frames of each of its channels, in order.
	Frames    [][]spectrum.Frame
	Problems  []Problem
	BytesRead int64
}

// slot is the place of one frame in a run of joined pieces.
type slot struct {
	centre time.Time
	// first counts samples from the start of the run, and piece is the one that holds the centre.
	first int64
	piece *Piece
}

// block is consecutive frames of one run.
type block struct {
	run   []Piece
	slots []slot
	banks []*spectrum.FilterBank

	frames    [][]spectrum.Frame
	damaged   map[*Recording]time.Time
	bytesRead int64
}

// Frames computes, on all cores, the frames whose centres lie in some intervals,
// which are disjoint and in order. It calls progress with each stretch done.
func (s *Stream) Frames(ctx context.Context, intervals []transit.Interval, progress func(time.Duration)) (*Result, error) {
	blocks := s.blocks(intervals)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, b := range blocks {
		group.Go(func() error {
			w := acquire()
			defer w.release()
			err := w.analyze(ctx, b, s.Channels)
			progress(time.Duration(len(b.slots)) * spectrum.FrameStep)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	result := &Result{Frames: make([][]spectrum.Frame, len(s.Channels))}
	for c := range result.Frames {
		parts := make([][]spectrum.Frame, len(blocks))
		for i, b := range blocks {
			parts[i] = b.frames[c]
		}
		result.Frames[c] = slices.Concat(parts...)
	}
	reported := map[*Recording]bool{}
	for _, b := range blocks {
		for i := range b.run {
			if at, damaged := b.damaged[b.run[i].Recording]; damaged && !reported[b.run[i].Recording] {
				reported[b.run[i].Recording] = true
				result.Problems = append(result.Problems, Problem{b.run[i].Name,
					fmt.Sprintf("it is damaged at %s; the frames that touch damage were left out", at.Format(time.RFC3339)), at})
			}
		}
		result.BytesRead += b.bytesRead
	}
	return result, nil
}

// blocks lays out the frames.
func (s *Stream) blocks(intervals []transit.Interval) (blocks []*block) {
	banks := map[int][]*spectrum.FilterBank{}
	var done time.Time // runs at different rates may overlap by the slack
	for rest := s.Pieces; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Joined {
			n++
		}
		run, rate := rest[:n], rest[0].Header.RateHz
		if rest = rest[n:]; banks[rate] == nil {
			for _, c := range s.Channels {
				banks[rate] = append(banks[rate], spectrum.NewFilterBank(rate, c.Calibration))
			}
		}
		for _, i := range intervals {
			slots := slices.DeleteFunc(slotsOf(run, i), func(s slot) bool { return !s.centre.After(done) })
			for part := range slices.Chunk(slots, int(blockLength/spectrum.FrameStep)) {
				blocks, done = append(blocks, &block{run: run, slots: part, banks: banks[rate]}), part[len(part)-1].centre
			}
		}
	}
	return blocks
}

// slotsOf returns the frames in an interval that lie wholly within a run.
func slotsOf(run []Piece, i transit.Interval) (slots []slot) {
	var total, before int64
	for k := range run {
		total += run[k].Samples
	}
	rate, k := int64(run[0].Header.RateHz), 0
	i = i.Intersect(run[0].During().Hull(run[len(run)-1].During()))
	for centre := i.Start.Add(spectrum.FrameStep - 1).Truncate(spectrum.FrameStep); centre.Before(i.End); centre = centre.Add(spectrum.FrameStep) {
		for ; k+1 < len(run) && !centre.Before(run[k+1].Start); k++ {
			before += run[k].Samples
		}
		first := before + run[k].samples(centre.Sub(run[k].Start)-spectrum.FrameLength/2)
		if first >= 0 && first+rate <= total {
			slots = append(slots, slot{centre, first, &run[k]})
		}
	}
	return slots
}

// The workspaces are shared by all callers, so that a process never has more than it has cores.
var (
	cores = sync.OnceValue(func() chan struct{} { return make(chan struct{}, runtime.GOMAXPROCS(0)) })
	idle  = sync.Pool{New: func() any { return new(workspace) }}
)

func acquire() *workspace {
	cores() <- struct{}{}
	w, _ := idle.Get().(*workspace)
	return w
}

func (w *workspace) release() {
	idle.Put(w)
	<-cores()
}
