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
// levels, and the intervals allow for repeated passes of a ship. With fewer than
// five ships, each has its own level, so that the slopes are those within a ship.
func Regress(passes []Pass, referenceKn float64) Regression {
	unknown := Term{Estimate: Unknown(), Reference: nan}
	r := Regression{LevelDB: Unknown(), Speed: unknown, Draught: unknown, Length: unknown, ScatterDB: nan}
	predictors := []predictor{
		{term: &r.Speed, value: func(p Pass) float64 { return p.SpeedKn }, reference: referenceKn},
		{term: &r.Draught, value: func(p Pass) float64 { return p.DraughtM }},
		{term: &r.Length, value: func(p Pass) float64 { return p.LengthM }},
	}
	used := r.selectBounded(passes)
	for _, p := range predictors {
		used = p.dropUnknown(used)
	}
	model := newDesign(&r.Sample, used)
	if model == nil {
		return r
	}

	model.addShipEffects()
	firstTermColumn := len(model.columns)
	var included []*Term
	for _, p := range predictors {
		if p.term.LeftOut != "" {
			continue
		}
		column, origin := p.column(used)
		p.term.LeftOut = model.tryAddColumn(column)
		if p.term.LeftOut == "" {
			p.term.Reference = math.Pow(10, origin)
			included = append(included, p.term)
		}
	}
	if r.Speed.LeftOut != "" {
		r.setCause("speed %s", r.Speed.LeftOut)
		return r
	}

	coefficients, sigmaDB := model.fit()
	if coefficients == nil {
		return r
	}
	r.LevelDB = coefficients[0]
	r.ScatterDB = sigmaDB
	for j, term := range included {
		term.Estimate = coefficients[firstTermColumn+j]
	}
	return r
}

// predictor is the property of a pass on which a term depends.
type predictor struct {
	term  *Term
	value func(Pass) float64
	// reference is the value at which the term is 0. Unless it is positive, the geometric mean is used.
	reference float64
}

// dropUnknown returns the passes for which the predictor is known. If that would
// drop too many, it leaves the term out instead, and returns all the passes.
func (p predictor) dropUnknown(passes []Pass) []Pass {
	const minKnownPercent = 80
	known := slices.DeleteFunc(slices.Clone(passes), func(pass Pass) bool { return !(p.value(pass) > 0) })
	tooFew := 100*len(known) < minKnownPercent*len(passes) || len(known) < minPasses
	if len(known) < len(passes) && tooFew {
		p.term.LeftOut = "is unknown for too many passes"
		return passes
	}
	return known
}

// column returns lg(value) − origin for each pass, where origin is lg of the reference.
func (p predictor) column(passes []Pass) (column []float64, origin float64) {
	column = make([]float64, len(passes))
	for i, pass := range passes {
		column[i] = math.Log10(p.value(pass))
	}
	origin = stat.Mean(column, nil)
	if p.reference > 0 {
		origin = math.Log10(p.reference)
	}
	floats.AddConst(-origin, column)
	return column, origin
}
