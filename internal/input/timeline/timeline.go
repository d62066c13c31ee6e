// Package timeline places a recorder's files in time, and turns them into frames.
//
// Files that meet within [JoinTolerance] are joined sample to sample, so the frames
// do not depend on how the sound was cut into files. No frame bridges a real gap.
package timeline

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

const (
	// JoinTolerance is how far apart two files may be by their time stamps and still be joined.
	// Recorders name files to the second, and their sample clocks drift.
	JoinTolerance = 1500 * time.Millisecond
	// strictJoinTolerance replaces JoinTolerance where even a short gap is real.
	strictJoinTolerance = spectrum.FrameStep / 50

	// Reach is how far outside an interval a piece can lie and still affect the interval's frames.
	Reach = spectrum.FrameLength + 2*JoinTolerance
)

// Timeline is a recorder's sound in order of time.
type Timeline struct {
	Pieces   []Piece
	Problems []Problem
	// Warnings are about files that were used, but should be checked.
	Warnings []Problem
	// Superseded names the files that no longer exist and whose time other files cover.
	Superseded []string
}

// Timeline places recordings in time.
func (r *Recorder) Timeline(recordings []*Recording) *Timeline {
	t := &Timeline{}
	starts := t.findStarts(r.Clock, recordings)
	var pieces []Piece
	for _, recording := range recordings {
		if start, ok := starts[recording]; ok {
			pieces = append(pieces, t.usablePieces(r, recording, start)...)
		}
	}
	slices.SortFunc(pieces, comparePieces)
	pieces = t.dropSuperseded(pieces)
	t.join(pieces, r.Clock)
	return t
}

// During returns the pieces that affect the frames of an interval.
func (t *Timeline) During(interval transit.Interval) []Piece {
	interval = interval.Widen(Reach)
	first := sort.Search(len(t.Pieces), func(i int) bool { return t.Pieces[i].During().End.After(interval.Start) })
	end := sort.Search(len(t.Pieces), func(i int) bool { return !t.Pieces[i].Start.Before(interval.End) })
	pieces := slices.Clone(t.Pieces[first:max(first, end)])
	if len(pieces) > 0 {
		// The previous piece is out of reach, so adding or removing it must not make the interval stale.
		pieces[0].Joined = false
	}
	return pieces
}

func (t *Timeline) addProblem(recording *Recording, at time.Time, format string, args ...any) {
	t.Problems = append(t.Problems, Problem{Path: recording.Name, Cause: fmt.Sprintf(format, args...), Time: at})
}

// comparePieces orders pieces by start. Of pieces that start together, the one to
// keep comes first: the one with the highest sample rate, and then the longest.
func comparePieces(a, b Piece) int {
	return cmp.Or(
		a.Start.Compare(b.Start),
		cmp.Compare(b.Header.RateHz, a.Header.RateHz),
		cmp.Compare(b.Samples, a.Samples),
		cmp.Compare(a.Name, b.Name),
	)
}

// usablePieces returns the pieces of a recording without the seconds that the clock
// says to skip. It returns none if no hydrophone was deployed during the recording.
func (t *Timeline) usablePieces(recorder *Recorder, recording *Recording, start time.Time) []Piece {
	pieces := piecesOf(recording, start, recorder.Clock)
	whole := hullOf(pieces)
	anyDeployed := false
	for _, channel := range recorder.Channels {
		if channel.Deployed.Overlaps(whole) {
			anyDeployed = true
			t.checkChannel(channel, recording, whole.Start)
		}
	}
	if !anyDeployed {
		return nil
	}
	if recording.Header.Damage != "" {
		t.addProblem(recording, whole.Start, "%s", recording.Header.Damage)
	}
	skipped := transit.Seconds(recorder.Clock.SkipS)
	for i := range pieces {
		piece := &pieces[i]
		piece.skip(max(0, skipped-piece.durationOf(piece.First)))
	}
	return slices.DeleteFunc(pieces, func(p Piece) bool { return p.Samples == 0 })
}

// piecesOf returns a recording as one piece, or as one piece for each segment of a duty cycle.
func piecesOf(recording *Recording, start time.Time, clock Clock) []Piece {
	if len(recording.Header.Segments) == 0 {
		return []Piece{{Recording: recording, Samples: recording.Header.Samples, Start: clock.trueTime(start)}}
	}
	var pieces []Piece
	for _, segment := range recording.Header.Segments {
		pieces = append(pieces, Piece{
			Recording: recording,
			First:     segment.First,
			Samples:   segment.Samples,
			Start:     clock.trueTime(start.Add(segment.After)),
		})
	}
	return pieces
}

// hullOf returns the shortest interval that covers the first and the last of some pieces.
func hullOf(pieces []Piece) transit.Interval {
	return pieces[0].During().Hull(pieces[len(pieces)-1].During())
}

// checkChannel adds a problem if a recording cannot give calibrated levels for a channel.
func (t *Timeline) checkChannel(channel Channel, recording *Recording, at time.Time) {
	header := &recording.Header
	switch {
	case channel.Index >= header.Channels:
		t.addProblem(recording, at, "hydrophone %s is on channel %d, but the file has %d",
			channel.Hydrophone, channel.Index+1, header.Channels)
	case !channel.gain(header.Encoding).Known():
		t.addProblem(recording, at,
			"hydrophone %s is calibrated in counts, but the file holds floats; set converter_bits", channel.Hydrophone)
	}
}

// dropSuperseded drops the pieces of files that no longer exist if existing
// files cover their time, as they do after a conversion to another format.
func (t *Timeline) dropSuperseded(pieces []Piece) []Piece {
	var present []transit.Interval
	for i := range pieces {
		if !pieces[i].Gone {
			present = append(present, pieces[i].During().Widen(JoinTolerance))
		}
	}
	present = transit.Union(present)
	return slices.DeleteFunc(pieces, func(p Piece) bool {
		if !p.Gone {
			return false
		}
		// The widened neighbours of a very short piece would cover it by themselves.
		during := p.During()
		superseded := during.Duration() > 2*JoinTolerance && covers(present, during)
		if superseded {
			t.Superseded = append(t.Superseded, p.Name)
		}
		return superseded
	})
}

// covers reports whether one of some disjoint, sorted intervals contains the whole of another.
func covers(intervals []transit.Interval, other transit.Interval) bool {
	i := sort.Search(len(intervals), func(i int) bool { return !intervals[i].End.Before(other.End) })
	return i < len(intervals) && !intervals[i].Start.After(other.Start)
}

// join sets t.Pieces from sorted pieces. It trims overlaps, and joins pieces that meet. A joined piece
// takes its time from the count of the samples before it, unless that is too far from its own time stamp.
func (t *Timeline) join(pieces []Piece, clock Clock) {
	var (
		previousEnd time.Time // of the previous piece, by its own time stamp
		anchor      time.Time // the latest start that was taken from a time stamp
		counted     int64     // the samples since the anchor
	)
	for _, piece := range pieces {
		if len(t.Pieces) > 0 {
			previous := &t.Pieces[len(t.Pieces)-1]
			if !t.trimOverlap(&piece, previous, previousEnd) {
				continue
			}
			meets := piece.Start.Sub(previousEnd).Abs() <= joinToleranceFor(&piece, previous, clock)
			piece.Joined = meets && piece.Header.RateHz == previous.Header.RateHz
		}
		previousEnd = piece.During().End

		countedStart := anchor.Add(piece.durationOf(counted))
		if piece.Joined && countedStart.Sub(piece.Start).Abs() <= JoinTolerance {
			piece.Start = countedStart
		} else {
			anchor = piece.Start
			counted = 0
		}
		counted += piece.Samples
		t.Pieces = append(t.Pieces, piece)
	}
}

// trimOverlap drops the start of a piece if it overlaps the previous
// piece by more than time stamps can be off. It reports whether any samples are left.
func (t *Timeline) trimOverlap(piece, previous *Piece, previousEnd time.Time) bool {
	overlap := previousEnd.Sub(piece.Start)
	length := piece.During().Duration()
	isDuplicate := overlap >= length && piece.Start.Equal(previous.Start)
	if overlap <= JoinTolerance && !isDuplicate {
		return true
	}
	t.addProblem(piece.Recording, piece.Start, "its first %.1f s overlap %s, and were not used",
		min(overlap, length).Seconds(), previous.Name)
	piece.skip(overlap)
	return piece.Samples != 0
}

// joinToleranceFor returns how far a piece may be from the previous one and still be joined to it.
// Skipped seconds and the pauses of a duty cycle are real gaps, however short.
func joinToleranceFor(piece, previous *Piece, clock Clock) time.Duration {
	followsSkip := clock.SkipS > 0 && piece.First > 0
	followsPause := piece.Recording == previous.Recording
	if followsSkip || followsPause {
		return strictJoinTolerance
	}
	return JoinTolerance
}
