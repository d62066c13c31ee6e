package fleet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Term is a slope in dB per decade, with its 95 % interval.
type Term struct {
	Estimate
	// Reference is the speed in knots, or the draught or length in metres, at which the term is 0.
	Reference float64
	// LeftOut says why the term is not in the model, as in "hardly varies".
	LeftOut string
}

// Regression is the law
//
//	level = LevelDB + Speed lg(v/v₀) + Draught lg(d/d₀) + Length lg(l/l₀)
//
// where d₀ and l₀ are the geometric means of the passes.
type Regression struct {
	Sample
	LevelDB                Estimate
	Speed, Draught, Length Term
	// ScatterDB is the standard deviation of a pass about the law.
	ScatterDB float64
}

// Regress fits the law with v₀ = referenceKn. Upper limits enter as censored
// levels, and the intervals allow for repeated passes of a ship. Under five
// ships each has its own level, so that the slopes are those within a ship.
func Regress(passes []Pass, referenceKn float64) Regression {
	none := Term{Estimate: Unknown(), Reference: nan}
	r := Regression{LevelDB: Unknown(), Speed: none, Draught: none, Length: none, ScatterDB: nan}
	terms := []struct {
		*Term
		of func(Pass) float64
	}{
		{&r.Speed, func(p Pass) float64 { return p.SpeedKn }},
		{&r.Draught, func(p Pass) float64 { return p.DraughtM }},
		{&r.Length, func(p Pass) float64 { return p.LengthM }},
	}
	used := r.usable(passes)
	for _, t := range terms {
		known := slices.DeleteFunc(slices.Clone(used), func(p Pass) bool { return !(t.of(p) > 0) })
		if len(known) < len(used) && (5*len(known) < 4*len(used) || len(known) < leastPasses) {
			t.LeftOut = "is unknown for too many passes"
		} else {
			used = known
		}
	}
	d := r.design(used)
	if d == nil {
		return r
	}
	d.separateShips()
	first := len(d.columns)
	var kept []*Term
	for _, t := range terms {
		if t.LeftOut != "" {
			continue
		}
		column := make([]float64, len(used))
		for i, p := range used {
			column[i] = math.Log10(t.of(p))
		}
		origin := stat.Mean(column, nil)
		if t.Term == &r.Speed && referenceKn > 0 {
			origin = math.Log10(referenceKn)
		}
		floats.AddConst(-origin, column)
		if t.LeftOut = d.offer(column); t.LeftOut == "" {
			t.Reference, kept = math.Pow(10, origin), append(kept, t.Term)
		}
	}
	if r.Speed.LeftOut != "" {
		r.lack("speed %s", r.Speed.LeftOut)
		return r
	}
	if coefficients, sigmaDB := d.estimate(); coefficients != nil {
		r.LevelDB, r.ScatterDB = coefficients[0], sigmaDB
		for j, t := range kept {
			t.Estimate = coefficients[first+j]
		}
	}
	return r
}
