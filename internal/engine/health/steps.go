package health

import "slices"

// step is a lasting change of a hydrophone's gain.
type step struct {
	Time   float64  `json:"t"`
	SizeDB decibels `json:"db"`
}

// How much of the recording on each side of an instant shows that a step lasts.
// A fellow hears the same ships and weather, so less is needed against it.
const (
	ownWindowS    = 3600
	fellowWindowS = 600
)

// stepsWithinDay finds each hydrophone's steps, in order of time.
func stepsWithinDay(all map[string]*series) map[string][]step {
	var instants []float64
	for _, s := range all {
		instants = append(instants, s.jumps()...)
	}
	slices.Sort(instants)
	steps := map[string][]step{}
	for _, at := range slices.Compact(instants) {
		for id, size := range stepsAt(all, at) {
			steps[id] = all[id].addStep(steps[id], step{at, size})
		}
	}
	return steps
}

// addStep appends a step. A step makes any jump near it seem to last, so of two
// in the same direction within ownWindowS it keeps the one that is more like gain.
func (s *series) addStep(steps []step, next step) []step {
	if len(steps) == 0 {
		return []step{next}
	}
	last := &steps[len(steps)-1]
	from, _ := s.index(last.Time)
	to, _ := s.index(next.Time)
	if last.SizeDB*next.SizeDB < 0 || (to-from)*blockS > ownWindowS {
		return append(steps, next)
	}
	if s.changeAt(to, fellowWindowS).misfit() < s.changeAt(from, fellowWindowS).misfit() {
		*last = next
	}
	return steps
}

// jumps returns the times of the blocks that follow a gap, and of those across which the level jumps most.
func (s *series) jumps() []float64 {
	const minJumpDB = 3
	sizes := make([]decibels, len(s.times))
	for i := 1; i+1 < len(sizes); i++ {
		difference := s.spectra[i+1].minus(s.spectra[i-1])
		sizes[i] = abs(median(difference[:]))
	}
	var times []float64
	for i := 1; i+1 < len(sizes); i++ {
		largest := slices.Max(sizes[max(0, i-edgeBlocks):min(len(sizes), i+edgeBlocks+1)])
		if s.gapBefore(i) || (sizes[i] >= minJumpDB && sizes[i] == largest && !s.gapBefore(i+1)) {
			times = append(times, s.times[i])
		}
	}
	return times
}

// stepsAt returns the size of the step of each hydrophone that has one at an instant.
func stepsAt(all map[string]*series, at float64) map[string]decibels {
	if !mayStep(changesAt(all, at, edgeBlocks*blockS)) {
		return nil
	}
	ownSteps := map[string]decibels{}
	for id, own := range changesAt(all, at, ownWindowS) {
		if own.isStep(minOwnStepDB) && own.isSudden() {
			ownSteps[id] = own.sizeDB()
		}
	}
	return blame(changesAt(all, at, fellowWindowS), ownSteps)
}

// isSudden reports whether a change within a day took place at once. Across a gap, it also needs enough recording
// on both sides, because one ship can fill a short one.
func (c change) isSudden() bool {
	const minSeconds = 1200
	return !c.acrossGap || (c.seconds >= minSeconds && median(c.edge[:])/c.sizeDB() >= 0.5)
}

// mayStep is a quick test of the edges alone, which spares most instants the work of finding noise floors.
func mayStep(changes map[string]change) bool {
	jumps := func(c change) bool {
		return abs(median(c.edge[:])) >= minFellowStepDB && (c.acrossGap || alike(c.edge))
	}
	for _, own := range changes {
		if jumps(own) {
			return true
		}
		for _, fellow := range changes {
			if jumps(own.against(fellow)) {
				return true
			}
		}
	}
	return false
}

// changesAt returns the change at an instant of each hydrophone that was recording then.
func changesAt(all map[string]*series, at float64, windowS int) map[string]change {
	changes := map[string]change{}
	for id, s := range all {
		i, _ := s.index(at)
		if i > 0 && i+1 < len(s.times) && s.times[i]-at <= maxGapS {
			changes[id] = s.changeAt(i, windowS)
		}
	}
	return changes
}

// changeAt returns the change across a block, which may hold both gains and is left out.
func (s *series) changeAt(i, windowS int) change {
	before := s.closing(max(0, i-windowS/blockS), i)
	after := s.opening(i+1, min(len(s.times), i+1+windowS/blockS))
	return changeBetween(before, after)
}

// stepsBetweenDays returns the size of the step of each hydrophone that has one between its last earlier sound and
// the day's first. past holds the earlier days, with the latest first.
func stepsBetweenDays(day *Summary, past []*Summary) map[string]decibels {
	changes := map[string]change{}
	ownSteps := map[string]decibels{}
	for id, today := range day.Hydrophones {
		earlier := soundsOf(id, past)
		if today.Sound == nil || len(earlier) == 0 {
			continue
		}
		own := changeBetween(earlier[0].Closing, today.Sound.Opening)
		changes[id] = own
		// The end of a storm is a change from the day before, but not from the usual level.
		unusual := abovePast(today.Sound.Opening.Floor, earlier)/own.sizeDB() >= 0.5
		if own.isStep(minOwnStepDB) && (unusual || !own.acrossGap || known(own.shipsDB)) {
			ownSteps[id] = own.sizeDB()
		}
	}
	return blame(changes, ownSteps)
}
