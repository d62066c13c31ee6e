package health

import "math"

// floorFraction is the share of the time for which the level is at or under the noise floor.
const floorFraction = 0.05

// stretch describes a hydrophone's sound on one side of an instant at which its gain may have changed.
type stretch struct {
	// Time is that of the block nearest to the instant, and Edge holds the levels there.
	Time  float64 `json:"t"`
	Edge  octaves `json:"edge"`
	Floor octaves `json:"floor"`
	// ShipsDB is the median level of the near passes, scaled to 1 m by 20 lg r. Weather does not change it.
	ShipsDB decibels `json:"ships_db"`
	Seconds float64  `json:"seconds"`
}

// edgeBlocks is the number of blocks whose median is the level at an edge.
const edgeBlocks = 3

// opening describes the blocks from first up to end, as seen from their start. There must be some.
func (s *series) opening(first, end int) stretch {
	result := s.describe(first, end)
	result.Time = s.times[first]
	result.Edge = quantiles(s.spectra[first:min(end, first+edgeBlocks)], 0.5)
	return result
}

// closing describes the blocks from first up to end, as seen from their end. There must be some.
func (s *series) closing(first, end int) stretch {
	result := s.describe(first, end)
	result.Time = s.times[end-1]
	result.Edge = quantiles(s.spectra[max(first, end-edgeBlocks):end], 0.5)
	return result
}

func (s *series) describe(first, end int) stretch {
	var ships []decibels
	for _, p := range s.passes {
		i, _ := s.index(p.Time)
		if p.RangeM <= nearM && i >= first && i < end && s.times[i]-p.Time <= blockS {
			ships = append(ships, s.spectra[i].shipLevel()+decibels(20*math.Log10(p.RangeM)))
		}
	}
	return stretch{
		Floor:   quantiles(s.spectra[first:end], floorFraction),
		ShipsDB: median(ships),
		Seconds: float64(end-first) * blockS,
	}
}

// change is the difference between the stretches before and after an instant.
type change struct {
	edge, floor octaves
	shipsDB     decibels
	// seconds is the length of the shorter stretch.
	seconds   float64
	acrossGap bool
}

func changeBetween(before, after stretch) change {
	return change{
		edge:      after.Edge.minus(before.Edge),
		floor:     after.Floor.minus(before.Floor),
		shipsDB:   after.ShipsDB - before.ShipsDB,
		seconds:   min(before.Seconds, after.Seconds),
		acrossGap: after.Time-before.Time > maxGapS+2*blockS,
	}
}

// against returns the part of a change that another hydrophone did not share.
func (c change) against(fellow change) change {
	return change{
		edge:      c.edge.minus(fellow.edge),
		floor:     c.floor.minus(fellow.floor),
		shipsDB:   c.shipsDB - fellow.shipsDB,
		seconds:   min(c.seconds, fellow.seconds),
		acrossGap: c.acrossGap || fellow.acrossGap,
	}
}

// levels returns the best measure of the change: the jump, or across a gap the change of the noise floor.
func (c change) levels() octaves {
	if c.acrossGap {
		return c.floor
	}
	return c.edge
}

func (c change) sizeDB() decibels {
	levels := c.levels()
	return median(levels[:])
}

// The smallest steps that are reported, in a hydrophone's own level and in its level against a fellow.
const (
	minOwnStepDB    = 9
	minFellowStepDB = 3.5
	// Across a gap, the sea has had time to change differently at each hydrophone.
	minStepAcrossGapDB = 5.5
)

// minLastingS is the least recording on each side of a step.
const minLastingS = 150

// isStep reports whether a change is one of gain: large, alike in all octaves, lasting, and shared by the ships.
func (c change) isStep(minDB decibels) bool {
	if c.acrossGap {
		minDB = max(minDB, minStepAcrossGapDB)
	}
	size := c.sizeDB()
	lasts := c.seconds >= minLastingS && median(c.floor[:])/size >= 0.7
	return abs(size) >= minDB && alike(c.levels()) && lasts && c.shipsAgree()
}

// shipsAgree reports whether the ships' levels changed too. Weather moves the noise floor, but not those.
func (c change) shipsAgree() bool {
	const shipsDifferDB = 15 // which matters in a stretch so short that it has only one or two
	if !known(c.shipsDB) || c.shipsDB/c.sizeDB() >= 0.4 {
		return true
	}
	return !c.acrossGap && c.seconds < ownWindowS && abs(c.shipsDB-c.sizeDB()) <= shipsDifferDB
}

// spread returns how far the octaves' changes lie from their median, but for one in six at each extreme.
// It is NaN with too few octaves to tell.
func spread(changes octaves) decibels {
	const minOctaves = 3
	sorted := sortedKnown(changes[:])
	if len(sorted) < minOctaves {
		return decibels(math.NaN())
	}
	spared := (len(sorted) - 1) / 6
	middle := median(sorted)
	return max(middle-sorted[spared], sorted[len(sorted)-1-spared]-middle)
}

func alike(changes octaves) bool { return spread(changes) <= 0.25*abs(median(changes[:])) }

// misfit is 0 for a change that is nothing but gain.
func (c change) misfit() decibels { return spread(c.edge) + abs(median(c.edge[:])-median(c.floor[:])) }

// blame returns the size of the step of each hydrophone that has one, given their changes at one instant.
// ownSteps names those whose own level shows a step. The fellows give the better size, because they heard the same sea.
func blame(changes map[string]change, ownSteps map[string]decibels) map[string]decibels {
	steps := map[string]decibels{}
	for id, own := range changes {
		var sizes []decibels
		var fellowsStepped int
		var fellowDB decibels
		for fellowID, fellow := range changes {
			if difference := own.against(fellow); fellowID != id && difference.isStep(minFellowStepDB) {
				sizes = append(sizes, difference.sizeDB())
				fellowDB = fellow.sizeDB()
				if _, ok := ownSteps[fellowID]; ok {
					fellowsStepped++
				}
			}
		}
		ownDB, hasOwnStep := ownSteps[id]
		differsFromAll := len(sizes) > 0 && len(sizes) == len(changes)-1
		switch {
		case differsFromAll && len(sizes) == 1 && abs(own.sizeDB()) < abs(fellowDB):
			// Of two hydrophones, the one whose level changed less is taken to be right.
		case len(sizes) > 0 && 4*abs(own.sizeDB()) < abs(fellowDB):
			// Its level has hardly changed, so it is right even against a majority.
		case len(sizes) > 0 && 4*abs(fellowDB) < abs(own.sizeDB()):
			steps[id] = median(sizes)
		case differsFromAll && (hasOwnStep || fellowsStepped < len(sizes)):
			steps[id] = median(sizes)
		case hasOwnStep && (len(sizes) > 0 || len(ownSteps) == len(changes)):
			// Hydrophones that heard the same jump must agree that it lasts.
			steps[id] = ownDB
		}
	}
	return steps
}
