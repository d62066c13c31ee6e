package transit

import "time"

// Quality says how well a part of a track suits a measurement.
type Quality struct {
	// LongestGap is the longest time between two consecutive fixes that overlaps the part.
	LongestGap time.Duration
	// SpeedChangeKn and TurnDeg are the differences between the extremes of speed and of course.
	SpeedChangeKn, TurnDeg float64
	// Coarse is set if the part depends on a coarse fix.
	Coarse bool
}

// Quality returns the quality of the track during an interval.
func (t *Track) Quality(during Interval) Quality {
	from, to := t.seconds(during.Start), t.seconds(during.End)
	var quality Quality
	// Speed and course are sampled at both ends of the interval, and at each fix in between.
	states := []State{t.state(from)}
	for i := t.index(from); i+1 < len(t.nodes) && t.nodes[i].seconds < to; i++ {
		fix, next := &t.fixes[i], &t.fixes[i+1]
		quality.LongestGap = max(quality.LongestGap, next.Time.Sub(fix.Time))
		quality.Coarse = quality.Coarse || fix.Coarse || next.Coarse
		if seconds := t.nodes[i+1].seconds; seconds < to {
			states = append(states, t.state(seconds))
		}
	}
	states = append(states, t.state(to))
	quality.SpeedChangeKn = speedSpreadKn(states)
	quality.TurnDeg = courseSpreadDeg(states)
	return quality
}

// speedSpreadKn returns the difference between the highest and the lowest speed.
func speedSpreadKn(states []State) float64 {
	slowestKn, fastestKn := states[0].SpeedKn, states[0].SpeedKn
	for _, state := range states[1:] {
		slowestKn = min(slowestKn, state.SpeedKn)
		fastestKn = max(fastestKn, state.SpeedKn)
	}
	return fastestKn - slowestKn
}

// courseSpreadDeg returns the angle between the courses farthest to port and farthest to starboard.
// It adds up the turns from each state to the next, so crossing north makes no difference.
func courseSpreadDeg(states []State) float64 {
	var turnedDeg, portDeg, starboardDeg float64
	for i := 1; i < len(states); i++ {
		turnedDeg += turnDeg(states[i-1].CourseDeg, states[i].CourseDeg)
		portDeg = min(portDeg, turnedDeg)
		starboardDeg = max(starboardDeg, turnedDeg)
	}
	return starboardDeg - portDeg
}
