package report

import (
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/schemas"
)

// budget is the uncertainty of one of a pass's two levels, term by term.
type budget struct {
	// Of names the level.
	Of string
	// Terms has a line for each term, and a last one for the total.
	Terms  []chart.Line
	Figure template.HTML
}

// budgetsOf returns the budget of a pass's level, and that of its source level if it is another one.
func budgetsOf(bands []schemas.Level, terms []schemas.Uncertainty) []*budget {
	level := &budget{Of: "level"}
	source := &budget{Of: "source level"}
	for _, row := range terms {
		name := strings.ReplaceAll(row.Term, "_", " ")
		level.set(name, bands, row.BandHz, row.UncertaintyDB)
		source.set(name, bands, row.BandHz, row.SourceUncertaintyDB)
	}
	differ := false
	for _, row := range bands {
		level.set("total", bands, row.BandHz, row.UncertaintyDB)
		source.set("total", bands, row.BandHz, row.SourceUncertaintyDB)
		differ = differ || math.Abs(row.UncertaintyDB-row.SourceUncertaintyDB) > 0
	}
	if len(level.Terms) == 0 {
		return nil
	}
	budgets := []*budget{level}
	if differ {
		budgets = append(budgets, source)
	}
	for _, b := range budgets {
		b.draw()
	}
	return budgets
}

// set stores a term's value in one of the bands, unless it is not known.
func (b *budget) set(name string, bands []schemas.Level, hz, db float64) {
	band := slices.IndexFunc(bands, func(row schemas.Level) bool { return row.BandHz == hz })
	if band < 0 || math.IsNaN(db) {
		return
	}
	term := slices.IndexFunc(b.Terms, func(line chart.Line) bool { return line.Name == name })
	if term < 0 {
		term = len(b.Terms)
		line := chart.Line{Name: name, Color: chart.Palette(term)}
		for _, row := range bands {
			line.X = append(line.X, row.BandHz)
			line.Y = append(line.Y, math.NaN())
		}
		b.Terms = append(b.Terms, line)
	}
	b.Terms[term].Y[band] = db
}

func (b *budget) draw() {
	total := &b.Terms[len(b.Terms)-1]
	total.Color = chart.Black
	total.Width = 2.4
	var layers []chart.Layer
	for _, line := range b.Terms {
		layers = append(layers, line)
	}
	b.Figure = spectrumFigure("The uncertainty of the "+b.Of, "Uncertainty at 95 % (± dB)", thirdWidth, layers)
}
