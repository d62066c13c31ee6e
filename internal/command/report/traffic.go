package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/render/chart"
)

const secondsPerDay = 24 * 3600

// dailyFigure draws the number of passes on each day. If there are too many days
// for a bar each, a bar shows the daily mean over several days.
func dailyFigure(days []*stationDay) template.HTML {
	const (
		maxBars     = 180
		minAxisDays = 5
		barFill     = 0.85 // The rest of a bar's time is the gap to the next.
		height      = 220
	)
	midnight := func(day *stationDay) float64 { return chart.Seconds(day.Day.Interval().Start) }
	start := midnight(days[0])
	dayIndex := func(day *stationDay) int { return int(midnight(day)-start) / secondsPerDay }
	dayCount := dayIndex(days[len(days)-1]) + 1
	daysPerBar := ceilDiv(dayCount, maxBars)

	var centres []float64
	for first := 0; first < dayCount; first += daysPerBar {
		centres = append(centres, start+(float64(first)+float64(daysPerBar)/2)*secondsPerDay)
	}
	accepted := make([]float64, len(centres))
	rejected := make([]float64, len(centres))
	for _, day := range days {
		bar := dayIndex(day) / daysPerBar
		daysInBar := float64(min(daysPerBar, dayCount-bar*daysPerBar)) // The last bar may have fewer.
		accepted[bar] += float64(day.Accepted) / daysInBar
		rejected[bar] += float64(len(day.Passes)-day.Accepted) / daysInBar
	}

	barWidth := barFill * float64(daysPerBar*secondsPerDay)
	plot := chart.Plot{
		Title:  "Passes per day",
		Width:  halfWidth,
		Height: height,
		X:      timeAxis,
		Y:      chart.Axis{Label: "Passes per day"},
		Layers: chart.Stack(
			chart.Bars{Name: "Accepted", Width: barWidth, X: centres, Y: accepted},
			chart.Bars{Name: "Rejected", Width: barWidth, X: centres, Y: rejected, Color: chart.Orange},
		),
	}
	if daysPerBar > 1 {
		plot.Y.Label += fmt.Sprintf(" (%d-day mean)", daysPerBar)
	}
	if marginDays := (minAxisDays - dayCount) / 2; marginDays > 0 {
		plot.X.Min = start - float64(marginDays*secondsPerDay)
		plot.X.Max = start + float64((dayCount+marginDays)*secondsPerDay)
	}
	return plot.SVG()
}

// rejection counts the passes that were rejected for one reason.
type rejection struct {
	Reason string
	Passes int
	// Percent is their share of all passes.
	Percent float64
}

// countRejections counts the passes by reason for rejection. The commonest reason comes first.
func countRejections(passes []*listedPass) []rejection {
	counts := map[string]int{}
	for _, pass := range passes {
		for _, reason := range review.ReasonsAgainst(&pass.Transit) {
			counts[reason]++
		}
	}
	var rejections []rejection
	for reason, count := range counts {
		percent := 100 * float64(count) / float64(len(passes))
		rejections = append(rejections, rejection{Reason: reason, Passes: count, Percent: percent})
	}
	slices.SortFunc(rejections, func(a, b rejection) int {
		return cmp.Or(cmp.Compare(b.Passes, a.Passes), cmp.Compare(a.Reason, b.Reason))
	})
	return rejections
}

// calendarRow lists the days of one month on which ships passed a station.
type calendarRow struct {
	Station, Month string
	Days           []dataset.Day
}

// calendar returns the rows in order of station and month.
func calendar(days []*stationDay) []calendarRow {
	days = slices.Clone(days)
	slices.SortStableFunc(days, func(a, b *stationDay) int { return cmp.Compare(a.Station, b.Station) })
	var rows []calendarRow
	for _, day := range days {
		month := day.Day.Interval().Start.Format("Jan 2006")
		last := len(rows) - 1
		if last >= 0 && rows[last].Station == day.Station && rows[last].Month == month {
			rows[last].Days = append(rows[last].Days, day.Day)
		} else {
			rows = append(rows, calendarRow{Station: day.Station, Month: month, Days: []dataset.Day{day.Day}})
		}
	}
	return rows
}
