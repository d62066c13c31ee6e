package timeline

import (
	"slices"
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// startTimes holds when recordings began, by the recorder's clock.
type startTimes map[*Recording]time.Time

// ambiguousStart is a recording that began in the hour that the end of summer time repeats.
type ambiguousStart struct {
	recording      *Recording
	earlier, later time.Time
}

// findStarts returns the start of each recording that has a known start, and adds a problem for each other one.
// Recordings that no longer exist get neither problems nor warnings.
func (t *Timeline) findStarts(clock Clock, recordings []*Recording) startTimes {
	starts := startTimes{}
	var ambiguous []ambiguousStart
	for _, recording := range recordings {
		start, err := clock.Start(recording.Name, &recording.Header)
		if err != nil {
			if !recording.Gone {
				t.addProblem(recording, recording.Object.Modified, "%v", err)
			}
			continue
		}
		if len(start.Times) > 1 {
			ambiguous = append(ambiguous, ambiguousStart{recording, start.Times[0], start.Times[1]})
			continue
		}
		starts[recording] = start.Times[0]
		if start.Warning != "" && !recording.Gone {
			t.Warnings = append(t.Warnings, Problem{Path: recording.Name, Cause: start.Warning, Time: start.Times[0]})
		}
	}
	for _, unresolved := range starts.resolveAll(ambiguous) {
		if !unresolved.recording.Gone {
			t.addProblem(unresolved.recording, unresolved.earlier,
				"its start falls in the hour that the end of summer time repeats in %s, "+
					"and no file before it tells which; rename it with the time in UTC and a Z", clock.Timezone)
		}
	}
	return starts
}

// resolveAll resolves as many ambiguous starts as it can, and returns the rest.
// It repeats until nothing changes, because one resolved start can decide another.
func (s startTimes) resolveAll(ambiguous []ambiguousStart) []ambiguousStart {
	for {
		before := len(ambiguous)
		ambiguous = slices.DeleteFunc(ambiguous, s.resolve)
		if len(ambiguous) == before {
			return ambiguous
		}
	}
}

// resolve adds an ambiguous start to s if another recording ends at
// exactly one of its two possible times, and reports whether it did.
func (s startTimes) resolve(a ambiguousStart) bool {
	earlierFits := s.anyEndsAt(a.earlier)
	laterFits := s.anyEndsAt(a.later)
	if earlierFits == laterFits {
		return false
	}
	if earlierFits {
		s[a.recording] = a.earlier
	} else {
		s[a.recording] = a.later
	}
	return true
}

// anyEndsAt reports whether one of the recordings ends within [JoinTolerance] of a time.
func (s startTimes) anyEndsAt(t time.Time) bool {
	for recording, start := range s {
		end := start.Add(transit.Seconds(recording.Header.Seconds()))
		if end.Sub(t).Abs() <= JoinTolerance {
			return true
		}
	}
	return false
}
