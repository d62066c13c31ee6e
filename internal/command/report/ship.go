package report

import (
	"context"
	"html/template"
	"slices"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
)

// A ship's page lists and draws at most this many of its latest passes.
const (
	maxListedPasses = 1000
	maxDrawnSpectra = 12
)

// shipPage is the data of ship.html.
type shipPage struct {
	*ship
	Study        *fleet.Study
	ListedPasses []*listedPass
	Peers        peerGroup
	// DrawnSpectra is the number of passes in SpectraFigure.
	DrawnSpectra int
	// A figure is empty if there is nothing to draw.
	SpectraFigure, SpeedFigure template.HTML
}

func (r *report) writeShip(ctx context.Context, s *ship) error {
	page := &shipPage{
		ship:         s,
		Study:        r.study,
		ListedPasses: latest(s.Passes, maxListedPasses),
		Peers:        r.peers[s.LastPass.Class],
	}
	if s.Class != nil {
		page.drawSpectra()
		if r.study.HasRange {
			page.drawSpeeds()
		}
	}
	return r.folder.write(ctx, shipFile(s.MMSI), shipTemplate(), page)
}

// drawSpectra draws the ship's latest accepted passes over the spread of its peers.
func (p *shipPage) drawSpectra() {
	passes := latest(p.Standing.Passes, maxDrawnSpectra)
	style := chart.Line{Name: "This ship", Color: chart.Vermillion, Width: 1.2}
	layers := slices.Clone(p.Peers.layers)
	// The intervals overlap, so together they are about as dark as that of one pass alone.
	shade := chart.Range{Color: chart.Vermillion, Opacity: max(0.03, 0.2/float64(len(passes)))}
	for _, pass := range passes {
		layers = append(layers, intervalLayers(shade, pass)...)
		layers = append(layers, levelLayers(style, &pass.Levels)...)
	}
	yLabel := levelLabel(p.Study.Metric.String())
	p.SpectraFigure = spectrumFigure("The ship against its class", yLabel, halfWidth, layers)
	p.DrawnSpectra = len(passes)
}

// drawSpeeds draws the ship's broadband levels against speed, over those of its class.
func (p *shipPage) drawSpeeds() {
	own := speedMarkers(chart.Markers{Name: "This ship", Color: chart.Vermillion}, p.Class, p.Standing.Passes)
	p.SpeedFigure = speedFigure(p.Study, p.Class.SpeedBasis(), slices.Concat(p.classSpeedLayers, own))
}
