package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/schemas"
)

// mark is a part of one hydrophone's spectrogram that screening left out, corrected or found masked.
type mark struct {
	hydrophone      string
	during          transit.Interval
	lowest, highest acoustics.Band
	cause           method.Cause
}

// causeStyles gives the name and the colour of the marks of each cause. The colours stand out on a heat map.
var causeStyles = map[method.Cause]chart.Box{
	method.CauseDropouts:    {Name: "Dropouts", Color: "#bbbbbb"},
	method.CauseHydrophone:  {Name: "Hydrophone left out", Color: chart.Black},
	method.CauseNotHeard:    {Name: "Not heard", Color: chart.Grey},
	method.CauseOtherVessel: {Name: "Other vessel", Color: "#ff8c00"},
	method.CauseSteadyNoise: {Name: "Steady noise", Color: "#8b4513"},
	method.CauseTransients:  {Name: "Short sounds", Color: "#ff1f3d"},
	method.CauseUnexplained: {Name: "Unexplained sound", Color: "#ff4fe1"},
}

// marksOf returns a pass's marks. They are its disturbances, its excluded hydrophones, and
// the bands that lost their level to a cause of which no disturbance tells the time and place.
func marksOf(disturbances []schemas.Disturbance, receptions []reception, bands []schemas.Level) []mark {
	var marks []mark
	for _, row := range disturbances {
		lowest, _ := acoustics.BandAt(row.LowestHz)
		highest, _ := acoustics.BandAt(row.HighestHz)
		during := transit.Interval{Start: row.Start, End: row.End}
		marks = append(marks, mark{row.Hydrophone, during, lowest, highest, method.Cause(row.Cause)})
	}
	located := marks
	for _, r := range receptions {
		isMarked := slices.ContainsFunc(located, func(m mark) bool {
			return m.hydrophone == r.hydrophone && m.cause == method.CauseHydrophone
		})
		if r.excluded && !isMarked {
			marks = append(marks, mark{r.hydrophone, r.dataWindow, 0, acoustics.Bands - 1, method.CauseHydrophone})
		}
		for _, run := range bandRuns(bands) {
			_, isDrawn := causeStyles[run.Cause]
			isLocated := slices.ContainsFunc(located, func(m mark) bool { return m.cause == run.Cause })
			if isDrawn && !isLocated && run.Status != method.OK {
				marks = append(marks, mark{r.hydrophone, r.dataWindow, run.Lowest, run.Highest, run.Cause})
			}
		}
	}
	return marks
}

// markLayers draws the marks of one hydrophone.
func markLayers(marks []mark, hydrophone string) []chart.Layer {
	var layers []chart.Layer
	for _, m := range marks {
		if m.hydrophone != hydrophone {
			continue
		}
		box := cmp.Or(causeStyles[m.cause], chart.Box{Name: string(m.cause)})
		box.X0 = chart.Seconds(m.during.Start)
		box.X1 = chart.Seconds(m.during.End)
		box.Y0, _ = m.lowest.EdgesHz()
		_, box.Y1 = m.highest.EdgesHz()
		layers = append(layers, box)
	}
	return layers
}

// bandRun is adjacent bands of a pass that have the same status for the same cause.
type bandRun struct {
	Lowest, Highest acoustics.Band
	Status          method.Status
	Cause           method.Cause
}

// bandRuns returns the runs of the bands that have a cause.
func bandRuns(bands []schemas.Level) []bandRun {
	var runs []bandRun
	for _, row := range bands {
		band, isBand := acoustics.BandAt(row.BandHz)
		if !isBand || row.Cause == "" {
			continue
		}
		run := bandRun{band, band, method.Status(row.Status), method.Cause(row.Cause)}
		if len(runs) > 0 {
			last := &runs[len(runs)-1]
			if last.Highest == band-1 && last.Status == run.Status && last.Cause == run.Cause {
				last.Highest = band
				continue
			}
		}
		runs = append(runs, run)
	}
	return runs
}

// finding is a row of the page's table of what was left out. It gathers what one cause did.
type finding struct {
	Cause method.Cause
	// Hydrophones lists those that have marks of the cause.
	Hydrophones []string
	// Bands lists the bands that have the cause, by their status.
	Bands map[method.Status]string
}

// findingsOf returns a finding for each cause of a mark or of a band.
func findingsOf(marks []mark, bands []schemas.Level) []*finding {
	var findings []*finding
	findingOf := func(cause method.Cause) *finding {
		i := slices.IndexFunc(findings, func(f *finding) bool { return f.Cause == cause })
		if i >= 0 {
			return findings[i]
		}
		added := &finding{Cause: cause, Bands: map[method.Status]string{}}
		findings = append(findings, added)
		return added
	}
	for _, m := range marks {
		f := findingOf(m.cause)
		if !slices.Contains(f.Hydrophones, m.hydrophone) {
			f.Hydrophones = append(f.Hydrophones, m.hydrophone)
		}
	}
	for _, run := range bandRuns(bands) {
		span := fmt.Sprint(run.Lowest.NominalHz())
		if run.Highest > run.Lowest {
			span += fmt.Sprint("–", run.Highest.NominalHz())
		}
		f := findingOf(run.Cause)
		f.Bands[run.Status] = strings.TrimPrefix(f.Bands[run.Status]+", "+span, ", ")
	}
	return findings
}
