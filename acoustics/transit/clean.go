package transit

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// Fix is one report from a ship: a position, particulars, or both.
type Fix struct {
	MMSI     uint32
	Time     time.Time
	Position Position
	// SpeedKn and CourseDeg are over ground.
	SpeedKn, CourseDeg, HeadingDeg float64
	Vessel                         Vessel
	// Coarse marks a long-range report, whose position is good to about 100 m.
	Coarse bool
}

// Clean returns the positions among fixes in order of MMSI and time, one to an
// instant, without position jumps. Each carries the particulars that held at
// its time: the latest reported by then, or else the first reported later.
// The result does not depend on the order of fixes, which Clean overwrites.
func Clean(fixes []Fix) []Fix {
	slices.SortFunc(fixes, compareFixes)
	clean := fixes[:0]
	for ship := range runs(fixes, func(a, b *Fix) bool { return a.MMSI == b.MMSI }) {
		spreadParticulars(ship)
		ship = slices.DeleteFunc(ship, func(f Fix) bool { return !f.Position.Valid() })
		ship = withoutCoarse(ship)
		ship = slices.CompactFunc(ship, func(a, b Fix) bool { return a.Time.Equal(b.Time) && a.Position == b.Position })
		clean = append(clean, withoutJumps(ship)...)
	}
	return clean
}

// compareFixes is a total order, so that duplicates that disagree are always
// settled the same way. Of two at one place and time, the fuller comes first.
func compareFixes(a, b Fix) int {
	if c := cmp.Or(cmp.Compare(a.MMSI, b.MMSI), a.Time.Compare(b.Time)); c != 0 {
		return c
	}
	numbers := func(f Fix) []float64 {
		v := f.Vessel
		return []float64{f.Position.Latitude, f.Position.Longitude, f.SpeedKn, f.CourseDeg, f.HeadingDeg,
			v.DraughtM, v.LengthM, v.BeamM, float64(v.Type), float64(v.IMO),
			v.Antenna.BowM, v.Antenna.SternM, v.Antenna.PortM, v.Antenna.StarboardM}
	}
	return cmp.Or(slices.Compare(numbers(b), numbers(a)), cmp.Compare(b.Vessel.Name, a.Vessel.Name),
		cmp.Compare(b.Vessel.CallSign, a.Vessel.CallSign), cmp.Compare(b.Vessel.Class, a.Vessel.Class))
}

// runs yields the longest stretches of fixes whose neighbours belong together.
func runs(fixes []Fix, together func(a, b *Fix) bool) func(func([]Fix) bool) {
	return func(yield func([]Fix) bool) {
		for len(fixes) > 0 {
			n := 1
			for n < len(fixes) && together(&fixes[n-1], &fixes[n]) {
				n++
			}
			run := fixes[:n:n]
			fixes = fixes[n:]
			if !yield(run) {
				return
			}
		}
	}
}

func spreadParticulars(ship []Fix) {
	for i := 1; i < len(ship); i++ {
		ship[i].Vessel = ship[i].Vessel.Or(ship[i-1].Vessel)
	}
	for i := len(ship) - 2; i >= 0; i-- {
		ship[i].Vessel = ship[i].Vessel.Or(ship[i+1].Vessel)
	}
}

// withoutCoarse drops the coarse fixes that lie within ten minutes of a precise one.
func withoutCoarse(ship []Fix) []Fix {
	const within = 10 * time.Minute
	var precise []time.Time
	for i := range ship {
		if !ship[i].Coarse {
			precise = append(precise, ship[i].Time)
		}
	}
	return slices.DeleteFunc(ship, func(f Fix) bool {
		if !f.Coarse {
			return false
		}
		i, _ := slices.BinarySearchFunc(precise, f.Time.Add(-within), time.Time.Compare)
		return i < len(precise) && precise[i].Sub(f.Time) <= within
	})
}

// withoutJumps keeps the longest sequence of fixes that the ship could have
// sailed. Choosing the longest, and not trusting the first, also drops a jump
// at the start of a track and a burst of several.
func withoutJumps(ship []Fix) []Fix {
	const lookBack = 32 // the longest burst of bad fixes that can be bridged
	if len(ship) == 0 {
		return nil
	}
	length, previous := make([]int, len(ship)), make([]int, len(ship))
	last := 0
	for i := range ship {
		length[i], previous[i] = 1, -1
		link := func(j int) {
			if length[j] >= length[i] && reachable(&ship[j], &ship[i]) {
				length[i], previous[i] = length[j]+1, j
			}
		}
		for j := i - 1; j >= max(0, i-lookBack); j-- {
			link(j)
		}
		if last < i-lookBack {
			link(last)
		}
		if length[i] > length[last] {
			last = i
		}
	}
	kept := make([]Fix, length[last])
	for i, k := last, len(kept)-1; i >= 0; i, k = previous[i], k-1 {
		kept[k] = ship[i]
	}
	return kept
}

// reachable reports whether a ship could have sailed from a to b.
func reachable(a, b *Fix) bool {
	const (
		lateS        = 3 // receivers stamp reports late, and to the second
		topSpeedKn   = 60
		speedHoldsS  = 120 // after this, reported speeds say little of the time between
		spareSpeedKn = 5
	)
	seconds := b.Time.Sub(a.Time).Seconds()
	if seconds <= 0 {
		return false
	}
	noiseM := 30.0 // of satellite positions
	if a.Coarse || b.Coarse {
		noiseM = 300
	}
	speedKn := 1.25*max(a.SpeedKn, b.SpeedKn) + spareSpeedKn
	if math.IsNaN(speedKn) {
		speedKn = topSpeedKn
	} else if seconds > speedHoldsS {
		speedKn = max(speedKn, topSpeedKn)
	}
	if a.Position.DistanceM(b.Position) > noiseM+speedKn*Knot*(seconds+lateS) {
		return false
	}
	return seconds > speedHoldsS || onCourse(a, b, seconds, noiseM)
}

// onCourse reports whether b lies as near to the line of a steady course as
// the ship could have kept. It catches a sideways jump too small to show as speed.
func onCourse(a, b *Fix, seconds, noiseM float64) bool {
	const (
		steadyDeg = 10
		swerve    = 0.35 // the sine of 20°
	)
	turn := turnDeg(a.CourseDeg, b.CourseDeg)
	if !(math.Abs(turn) < steadyDeg && min(a.SpeedKn, b.SpeedKn) > 3) {
		return true
	}
	step, course := NewPlane(a.Position).Project(b.Position), Direction(a.CourseDeg+turn/2)
	return math.Abs(step.X*course.Y-step.Y*course.X) <= noiseM+swerve*max(a.SpeedKn, b.SpeedKn)*Knot*seconds
}
