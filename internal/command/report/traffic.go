package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/chart"
)

// dailyFigure draws the passes of each day, or the daily mean over several days if there are too many to see.
func dailyFigure(days []*day) template.HTML {
	const maxBars, daySeconds, leastShown = 180, 24 * 3600, 5
	start := func(d *day) float64 { return chart.Seconds(d.Day.Interval().Start) }
	first := start(days[0])
	length := int(start(days[len(days)-1])-first)/daySeconds + 1
	step := (length + maxBars - 1) / maxBars
	accepted := chart.Bars{Name: "Accepted", Width: 0.85 * float64(step*daySeconds)}
	for from := 0; from < length; from += step {
		accepted.X, accepted.Y = append(accepted.X, first+(float64(from)+float64(step)/2)*daySeconds), append(accepted.Y, 0)
	}
	rejected := chart.Bars{Name: "Rejected", Color: chart.Orange, Width: accepted.Width, X: accepted.X, Y: slices.Clone(accepted.Y)}
	for _, d := range days {
		i := int(start(d)-first) / daySeconds / step
		n := float64(min(step, length-i*step))
		accepted.Y[i] += float64(d.Accepted) / n
		rejected.Y[i] += float64(len(d.Passes)-d.Accepted) / n
	}
	x, y := timeAxis, chart.Axis{Label: "Passes per day"}
	if step > 1 {
		y.Label += fmt.Sprintf(" (%d-day mean)", step)
	}
	if spare := (leastShown - length) / 2; spare > 0 {
		x.Min, x.Max = first-float64(spare*daySeconds), first+float64((length+spare)*daySeconds)
	}
	return chart.Plot{Title: "Passes per day", Width: half, Height: 220, X: x, Y: y, Layers: chart.Stack(accepted, rejected)}.SVG()
}

// rejection counts the passes that have a reason.
type rejection struct {
	Reason  string
	Passes  int
	Percent float64
}

// rejections returns the reasons, the commonest first.
func rejections(passes []*listed) (all []rejection) {
	counts := map[string]int{}
	for _, p := range passes {
		for _, r := range p.Reasons {
			counts[r]++
		}
	}
	for r, n := range counts {
		all = append(all, rejection{r, n, 100 * float64(n) / float64(len(passes))})
	}
	slices.SortFunc(all, func(a, b rejection) int { return cmp.Or(b.Passes-a.Passes, cmp.Compare(a.Reason, b.Reason)) })
	return all
}

// month is a row of the calendar.
type month struct {
	Station, Month string
	Days           []dataset.Day
}

func calendar(days []*day) (months []month) {
	days = slices.Clone(days)
	slices.SortStableFunc(days, func(a, b *day) int { return cmp.Compare(a.Station, b.Station) })
	for _, d := range days {
		name := d.Day.Interval().Start.Format("Jan 2006")
		if n := len(months); n == 0 || months[n-1].Station != d.Station || months[n-1].Month != name {
			months = append(months, month{Station: d.Station, Month: name})
		}
		last := &months[len(months)-1]
		last.Days = append(last.Days, d.Day)
	}
	return months
}
