package fleet

import (
	"fmt"
	"math"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/render/text"
)

// namedTerm is a term of a regression, with the name of its variable.
type namedTerm struct {
	name string
	fleetstats.Term
}

func namedTerms(fit *fleetstats.Regression) []namedTerm {
	return []namedTerm{{"speed", fit.Speed}, {"draught", fit.Draught}, {"length", fit.Length}}
}

// termsLeftOut returns a phrase for each term that is not in a regression, such as "length hardly varies".
func termsLeftOut(fit *fleetstats.Regression) []string {
	var phrases []string
	for _, term := range namedTerms(fit) {
		if term.LeftOut != "" {
			phrases = append(phrases, term.name+" "+term.LeftOut)
		}
	}
	return phrases
}

// describeSample says how many passes and ships are behind a fit.
func describeSample(sample *fleetstats.Sample) string {
	phrase := fmt.Sprintf("from %s of %s", text.Count(sample.Passes, "pass"), text.Count(sample.Ships, "ship"))
	if sample.TheseShipsOnly {
		phrase += ", too few ships to stand for the class"
	}
	if sample.UpperLimits+sample.Invalid+sample.Missing > 0 {
		phrase += fmt.Sprintf(" (%s, %d invalid, %d missing)",
			text.Count(sample.UpperLimits, "upper limit"), sample.Invalid, sample.Missing)
	}
	return phrase
}

// describeDifference gives a difference of broadband levels with its sample, or the reason why there is none.
func describeDifference(difference *fleetstats.Difference) string {
	if difference.Cause != "" {
		return difference.Cause
	}
	return formatEstimate(difference.DB, 1) + " dB broadband, " + describeSample(&difference.Sample)
}

// formatCounts returns four cells of a table.
func formatCounts(c fleetstats.Counts) string {
	return fmt.Sprintf("%d\t%d\t%d\t%d", c.Measured, c.UpperLimits, c.Invalid, c.Missing)
}

// formatFitted gives an estimate that was fitted to a sample, unless the fit failed.
func formatFitted(sample *fleetstats.Sample, e fleetstats.Estimate) string {
	if sample.Cause != "" {
		return "not enough data"
	}
	return formatEstimate(e, 1)
}

// formatEstimate gives a value, followed by its interval in brackets if it has one.
func formatEstimate(e fleetstats.Estimate, decimals int) string {
	value := text.Number(e.Value, decimals)
	if !isFinite(e.Low) && !isFinite(e.High) {
		return value
	}
	return fmt.Sprintf("%s [%s, %s]", value, text.Number(e.Low, decimals), text.Number(e.High, decimals))
}

// formatPercentile gives a percentile's value, or its bounds if the value is not known.
func formatPercentile(e fleetstats.Estimate) string {
	switch {
	case isFinite(e.Value):
		return text.Number(e.Value, 1)
	case isFinite(e.Low) && isFinite(e.High):
		return text.Number(e.Low, 1) + "…" + text.Number(e.High, 1)
	case isFinite(e.Low):
		return "≥ " + text.Number(e.Low, 1)
	case isFinite(e.High):
		return "≤ " + text.Number(e.High, 1)
	default:
		return "–"
	}
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
