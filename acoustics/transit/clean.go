package transit

import (
	"cmp"
	"slices"
	"time"
)

// Clean returns the fixes that have a position, in order of MMSI and time. It keeps at most one fix
// for each ship and instant, and removes position jumps. Each fix carries the particulars that applied
// at its time: the latest that were reported by then, or else the first that were reported later.
// The result does not depend on the order of fixes. Clean overwrites fixes.
func Clean(fixes []Fix) []Fix {
	slices.SortFunc(fixes, compareFixes)
	sameShip := func(a, b *Fix) bool { return a.MMSI == b.MMSI }
	duplicate := func(a, b Fix) bool { return a.Time.Equal(b.Time) && a.Position == b.Position }
	clean := fixes[:0]
	for ship := range splitFixes(fixes, sameShip) {
		fillParticulars(ship)
		ship = slices.DeleteFunc(ship, func(f Fix) bool { return !f.Position.Valid() })
		ship = withoutRedundantCoarse(ship)
		ship = slices.CompactFunc(ship, duplicate)
		clean = append(clean, withoutJumps(ship)...)
	}
	return clean
}

// compareFixes orders fixes by MMSI and time. It breaks ties by their contents, so that duplicates
// that disagree are always resolved in the same way. Ties are in descending order, which puts
// a known value before an unknown one.
func compareFixes(a, b Fix) int {
	if order := cmp.Or(cmp.Compare(a.MMSI, b.MMSI), a.Time.Compare(b.Time)); order != 0 {
		return order
	}
	return cmp.Or(
		slices.Compare(numericFields(&b), numericFields(&a)),
		cmp.Compare(b.Vessel.Name, a.Vessel.Name),
		cmp.Compare(b.Vessel.CallSign, a.Vessel.CallSign),
		cmp.Compare(b.Vessel.Class, a.Vessel.Class),
	)
}

// numericFields returns the numbers of a fix, in the order in which they break ties.
func numericFields(f *Fix) []float64 {
	v := &f.Vessel
	return []float64{
		f.Position.Latitude, f.Position.Longitude, f.SpeedKn, f.CourseDeg, f.HeadingDeg,
		v.DraughtM, v.LengthM, v.BeamM, float64(v.Type), float64(v.IMO),
		v.Antenna.BowM, v.Antenna.SternM, v.Antenna.PortM, v.Antenna.StarboardM,
	}
}

// fillParticulars fills the unknown particulars of one ship's fixes from earlier fixes, and then from later ones.
func fillParticulars(ship []Fix) {
	for i := 1; i < len(ship); i++ {
		ship[i].Vessel = ship[i].Vessel.Or(ship[i-1].Vessel)
	}
	for i := len(ship) - 2; i >= 0; i-- {
		ship[i].Vessel = ship[i].Vessel.Or(ship[i+1].Vessel)
	}
}

// withoutRedundantCoarse removes the coarse fixes that lie within ten minutes of a precise one.
func withoutRedundantCoarse(ship []Fix) []Fix {
	const within = 10 * time.Minute
	var preciseTimes []time.Time
	for i := range ship {
		if !ship[i].Coarse {
			preciseTimes = append(preciseTimes, ship[i].Time)
		}
	}
	return slices.DeleteFunc(ship, func(f Fix) bool {
		if !f.Coarse {
			return false
		}
		i, _ := slices.BinarySearchFunc(preciseTimes, f.Time.Add(-within), time.Time.Compare)
		return i < len(preciseTimes) && preciseTimes[i].Sub(f.Time) <= within
	})
}
