package fleet

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/render/text"
)

// Print writes the study for a terminal.
func (s *Study) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "Method %s at %s: %s accepted, %d rejected.\n", text.Plain(s.Method), text.Plain(strings.Join(s.Stations, ", ")),
		text.Count(len(s.Passes), "pass"), len(s.Rejected))
	if len(s.Passes) > 0 {
		fmt.Fprintf(w, "Band levels are %s, in dB.\n", s.Metric)
		if s.HasRange {
			fmt.Fprintf(w, "Broadband is %s, summed over the bands from %s.\n", s.BroadbandMetric(), s.Range)
		}
		fmt.Fprintln(w, "Brackets hold 95 % intervals. Where upper limits or invalid levels hide a value, its bounds stand: ≤ x, ≥ x or x…y.")
	}
	for _, c := range s.Classes {
		fmt.Fprintf(w, "\n%s: %s of %s, at a mean %.1f kn %s\n", text.Plain(string(c.Name)),
			text.Count(len(c.Passes), "pass"), text.Count(len(c.Ships), "ship"), c.MeanKn, c.SpeedBasis())
		printLaw(w, &c.Broadband.Regression)
		if d := c.Broadband.Change; d != nil {
			fmt.Fprintf(w, "Less the baseline (%s at %s kn): %s.\n", text.Count(c.BaselinePasses, "pass"), text.Number(c.BaselineKn, 1), difference(d))
		}
		if d := c.Broadband.Versus; d != nil {
			fmt.Fprintf(w, "Method %s less %s, where both measured: %s.\n", text.Plain(s.Versus), text.Plain(s.Method), difference(d))
		}
		printBands(w, c)
		printShips(w, c)
	}
	return w.Flush()
}

func printLaw(w io.Writer, r *fleetstats.Regression) {
	if r.Cause != "" {
		fmt.Fprintf(w, "Broadband speed law: %s.\n", r.Cause)
		return
	}
	var slopes []string
	for _, t := range terms(r) {
		if t.LeftOut == "" {
			slopes = append(slopes, t.name+" "+interval(t.Estimate, 1))
		}
	}
	fmt.Fprintf(w, "Broadband speed law, in dB per decade: %s; %s.\n", strings.Join(slopes, ", "), basis(&r.Sample))
	if phrases := leftOut(r); len(phrases) > 0 {
		fmt.Fprintf(w, "Left out: %s.\n", strings.Join(phrases, "; "))
	}
}

func printBands(w io.Writer, c *Class) {
	fmt.Fprint(w, "\nBand\tMeasured\tLimits\tInvalid\tMissing\t5 %\t25 %\t50 %\t75 %\t95 %\tOver JOMOPANS\tdB per decade of speed")
	if c.Broadband.Change != nil {
		fmt.Fprint(w, "\tLess baseline")
	}
	if c.Broadband.Versus != nil {
		fmt.Fprint(w, "\tSecond method less first")
	}
	row := func(name string, s *Statistics) {
		fmt.Fprintf(w, "\n%s\t%s", name, counts(s.Levels.Counts))
		for _, e := range s.Levels.LevelsDB {
			fmt.Fprint(w, "\t", bounded(e))
		}
		fmt.Fprint(w, "\t", bounded(s.Excess.LevelsDB[median]), "\t", fitted(&s.Regression.Sample, s.Regression.Speed.Estimate))
		for _, d := range []*fleetstats.Difference{s.Change, s.Versus} {
			if d != nil {
				fmt.Fprint(w, "\t", fitted(&d.Sample, d.DB))
			}
		}
	}
	row("Broadband", &c.Broadband)
	for i, b := range c.Bands {
		row(b.Band.String(), &c.Bands[i].Statistics)
	}
	fmt.Fprintln(w)
}

func printShips(w io.Writer, c *Class) {
	const most = 10
	origin := "JOMOPANS-ECHO's"
	if c.ScalingFitted {
		origin = "the fitted"
	}
	fmt.Fprintf(w, "\nLoudest ships, scaled to %s kn by %s %.1f dB per decade\n", text.Number(c.ReferenceKn, 1), origin, c.Scaling.Value)
	fmt.Fprintln(w, "Rank\tMMSI\tName\tMeasured\tLimits\tInvalid\tMissing\tBroadband\tPercentile\tOver JOMOPANS")
	for _, v := range c.Ships[:min(most, len(c.Ships))] {
		rank := "–"
		if v.Rank > 0 {
			rank = fmt.Sprint(v.Rank)
		}
		fmt.Fprintf(w, "%s\t%09d\t%s\t%s\t%s\t%s\t%s\n", rank, v.Ship, text.Plain(v.Name), counts(v.Counts),
			interval(v.ScaledDB, 1), interval(v.Percentile, 0), bounded(v.Excess.LevelsDB[median]))
	}
	if len(c.Ships) > most {
		fmt.Fprintf(w, "The table ships has %d more.\n", len(c.Ships)-most)
	}
}

func counts(c fleetstats.Counts) string {
	return fmt.Sprintf("%d\t%d\t%d\t%d", c.Measured, c.UpperLimits, c.Invalid, c.Missing)
}

// basis says what a fit rests on.
func basis(s *fleetstats.Sample) string {
	phrase := fmt.Sprintf("from %s of %s", text.Count(s.Passes, "pass"), text.Count(s.Ships, "ship"))
	if s.TheseShipsOnly {
		phrase += ", too few ships to stand for the class"
	}
	if s.UpperLimits+s.Invalid+s.Missing > 0 {
		phrase += fmt.Sprintf(" (%s, %d invalid, %d missing)", text.Count(s.UpperLimits, "upper limit"), s.Invalid, s.Missing)
	}
	return phrase
}

func difference(d *fleetstats.Difference) string {
	if d.Cause != "" {
		return d.Cause
	}
	return interval(d.DB, 1) + " dB broadband, " + basis(&d.Sample)
}

func fitted(s *fleetstats.Sample, e fleetstats.Estimate) string {
	if s.Cause != "" {
		return "not enough data"
	}
	return interval(e, 1)
}

func interval(e fleetstats.Estimate, decimals int) string {
	if !finite(e.Low) && !finite(e.High) {
		return text.Number(e.Value, decimals)
	}
	return fmt.Sprintf("%s [%s, %s]", text.Number(e.Value, decimals), text.Number(e.Low, decimals), text.Number(e.High, decimals))
}

// bounded writes a percentile, or else what is known of it.
func bounded(e fleetstats.Estimate) string {
	switch low, high := text.Number(e.Low, 1), text.Number(e.High, 1); {
	case finite(e.Value):
		return text.Number(e.Value, 1)
	case finite(e.Low) && finite(e.High):
		return low + "…" + high
	case finite(e.Low):
		return "≥ " + low
	case finite(e.High):
		return "≤ " + high
	}
	return "–"
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
