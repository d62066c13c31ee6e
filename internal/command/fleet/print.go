package fleet

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/render/text"
)

// maxPrintedShips is the length of each class's list of the loudest ships.
const maxPrintedShips = 10

// Print writes the study for a terminal.
func (s *Study) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	s.printHeading(w)
	for _, class := range s.Classes {
		s.printClassSummary(w, class)
		printBands(w, class)
		printShips(w, class)
	}
	return w.Flush()
}

func (s *Study) printHeading(w io.Writer) {
	stations := text.Plain(strings.Join(s.Stations, ", "))
	fmt.Fprintf(w, "Method %s at %s: %s accepted, %d rejected.\n",
		text.Plain(s.Method), stations, text.Count(len(s.Passes), "pass"), len(s.Rejected))
	if len(s.Passes) == 0 {
		return
	}
	fmt.Fprintf(w, "Band levels are %s, in dB.\n", s.Metric)
	if s.HasRange {
		fmt.Fprintf(w, "Broadband is %s, summed over the bands from %s.\n", s.BroadbandMetric(), s.Range)
	}
	fmt.Fprintln(w, "Brackets hold 95 % intervals. "+
		"Where upper limits or invalid levels hide a value, its bounds stand: ≤ x, ≥ x or x…y.")
}

func (s *Study) printClassSummary(w io.Writer, class *Class) {
	passes := text.Count(len(class.Passes), "pass")
	ships := text.Count(len(class.Ships), "ship")
	fmt.Fprintf(w, "\n%s: %s of %s, at a mean %.1f kn %s\n",
		text.Plain(string(class.Name)), passes, ships, class.MeanKn, class.SpeedBasis())
	printSpeedLaw(w, &class.Broadband.Regression)
	if change := class.Broadband.Change; change != nil {
		fmt.Fprintf(w, "Less the baseline (%s at %s kn): %s.\n",
			text.Count(class.BaselinePasses, "pass"), text.Number(class.BaselineKn, 1), describeDifference(change))
	}
	if versus := class.Broadband.Versus; versus != nil {
		fmt.Fprintf(w, "Method %s less %s, where both measured: %s.\n",
			text.Plain(s.Versus), text.Plain(s.Method), describeDifference(versus))
	}
}

func printSpeedLaw(w io.Writer, fit *fleetstats.Regression) {
	if fit.Cause != "" {
		fmt.Fprintf(w, "Broadband speed law: %s.\n", fit.Cause)
		return
	}
	var slopes []string
	for _, term := range namedTerms(fit) {
		if term.LeftOut == "" {
			slopes = append(slopes, term.name+" "+formatEstimate(term.Estimate, 1))
		}
	}
	fmt.Fprintf(w, "Broadband speed law, in dB per decade: %s; %s.\n",
		strings.Join(slopes, ", "), describeSample(&fit.Sample))
	if phrases := termsLeftOut(fit); len(phrases) > 0 {
		fmt.Fprintf(w, "Left out: %s.\n", strings.Join(phrases, "; "))
	}
}

func printBands(w io.Writer, class *Class) {
	fmt.Fprint(w, "\nBand\tMeasured\tLimits\tInvalid\tMissing")
	fmt.Fprint(w, "\t5 %\t25 %\t50 %\t75 %\t95 %\tOver JOMOPANS\tdB per decade of speed")
	if class.Broadband.Change != nil {
		fmt.Fprint(w, "\tLess baseline")
	}
	if class.Broadband.Versus != nil {
		fmt.Fprint(w, "\tSecond method less first")
	}
	fmt.Fprintln(w)
	printBand(w, "Broadband", &class.Broadband)
	for _, band := range class.Bands {
		printBand(w, band.Band.String(), &band.Statistics)
	}
}

func printBand(w io.Writer, name string, stats *Statistics) {
	fmt.Fprint(w, name, "\t", formatCounts(stats.Levels.Counts))
	for _, level := range stats.Levels.LevelsDB {
		fmt.Fprint(w, "\t", formatPercentile(level))
	}
	fmt.Fprint(w, "\t", formatPercentile(stats.Excess.LevelsDB[Median]))
	fmt.Fprint(w, "\t", formatFitted(&stats.Regression.Sample, stats.Regression.Speed.Estimate))
	for _, difference := range []*fleetstats.Difference{stats.Change, stats.Versus} {
		if difference != nil {
			fmt.Fprint(w, "\t", formatFitted(&difference.Sample, difference.DB))
		}
	}
	fmt.Fprintln(w)
}

func printShips(w io.Writer, class *Class) {
	origin := "JOMOPANS-ECHO's"
	if class.ScalingFitted {
		origin = "the fitted"
	}
	fmt.Fprintf(w, "\nLoudest ships, scaled to %s kn by %s %.1f dB per decade\n",
		text.Number(class.ReferenceKn, 1), origin, class.Scaling.Value)
	fmt.Fprintln(w, "Rank\tMMSI\tName\tMeasured\tLimits\tInvalid\tMissing\tBroadband\tPercentile\tOver JOMOPANS")
	printed := min(maxPrintedShips, len(class.Ships))
	for _, ship := range class.Ships[:printed] {
		rank := "–"
		if ship.Rank > 0 {
			rank = strconv.Itoa(ship.Rank)
		}
		fmt.Fprintf(w, "%s\t%09d\t%s\t%s\t%s\t%s\t%s\n",
			rank,
			ship.Ship,
			text.Plain(ship.Name),
			formatCounts(ship.Counts),
			formatEstimate(ship.ScaledDB, 1),
			formatEstimate(ship.Percentile, 0),
			formatPercentile(ship.Excess.LevelsDB[Median]))
	}
	if rest := len(class.Ships) - printed; rest > 0 {
		fmt.Fprintf(w, "The table ships has %d more.\n", rest)
	}
}
