package report

import (
	"context"
	"html/template"

	"github.com/passby/passby/internal/command/fleet"
)

// The lengths of the overview's lists.
const (
	overviewShips  = 100
	overviewPasses = 20
)

// overviewPage is the data of overview.html.
type overviewPage struct {
	*fleet.Study
	// FirstPass and LastPass are nil if there is no pass.
	FirstPass, LastPass  *listedPass
	PassCount, ShipCount int
	PassPages            int

	// A figure is empty if there is nothing to draw.
	SpectraFigure, SpeedFigure, DailyFigure template.HTML

	ClassPanels  []panel
	Recordings   []recordingSection
	Health       []stationHealth
	Rejections   []rejection
	Calendar     []calendarRow
	LatestPasses []*listedPass
	// Ranking has the first ships of the ranking.
	Ranking rankingPage
	// RankingPages is empty if the overview has room for every ship.
	RankingPages []*rankingPage
}

func (r *report) overview(ctx context.Context) (*overviewPage, error) {
	study := r.study
	recordings, err := recordingSections(ctx, study)
	if err != nil {
		return nil, err
	}
	stations, err := healthOf(ctx, study)
	if err != nil {
		return nil, err
	}
	page := &overviewPage{
		Study:        study,
		PassCount:    len(r.passes),
		ShipCount:    len(r.ships),
		PassPages:    len(withPages(r.passes)),
		ClassPanels:  classPanels(study),
		Recordings:   recordings,
		Health:       stations,
		Rejections:   countRejections(r.passes),
		Calendar:     calendar(r.days),
		LatestPasses: latest(r.passes, overviewPasses),
		Ranking:      rankingPage{Study: study, Ships: r.ships[:min(len(r.ships), overviewShips)]},
	}
	if len(r.passes) > 0 {
		page.FirstPass = r.passes[0]
		page.LastPass = r.passes[len(r.passes)-1]
		page.DailyFigure = dailyFigure(r.days)
	}
	if len(study.Classes) > 0 {
		page.SpectraFigure = medianSpectraFigure(study)
		if study.HasRange {
			page.SpeedFigure = speedLawsFigure(study)
		}
	}
	if len(r.ships) > overviewShips {
		page.RankingPages = rankingPages(study, r.ships)
	}
	return page, nil
}
