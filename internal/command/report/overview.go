package report

import (
	"context"
	"html/template"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/soundscape"
)

// The most that the overview lists.
const (
	firstShips   = 100
	latestPasses = 20
)

// overview is what index.html shows.
type overview struct {
	*fleet.Study
	// First and Last are nil if there is no pass.
	First, Last           *listed
	All, Ships, PassPages int

	Sound                 []listening
	Daily, Spectra, Speed template.HTML
	Rejections            []rejection
	Panels                []panel
	Ranking               ranking
	// Rankings is empty if the overview has room for every ship.
	Rankings []*ranking
	Latest   []*listed
	Calendar []month
}

func (r *report) overview(ctx context.Context) (*overview, error) {
	o := &overview{
		Study: r.Study, All: len(r.passes), Ships: len(r.ships),
		Rejections: rejections(r.passes), Panels: classSpectra(r.Study), Latest: latest(r.passes, latestPasses), Calendar: calendar(r.days),
		Ranking: ranking{Study: r.Study, Ships: r.ships[:min(len(r.ships), firstShips)]},
	}
	for _, p := range r.passes {
		if p.Paged {
			o.PassPages++
		}
	}
	if o.All > 0 {
		o.First, o.Last, o.Daily = r.passes[0], r.passes[o.All-1], dailyFigure(r.days)
	}
	if len(r.Classes) > 0 {
		o.Spectra = medianSpectra(r.Study)
	}
	if len(r.Classes) > 0 && r.HasRange {
		o.Speed = speedLaws(r.Study)
	}
	if o.Ships > firstShips {
		o.Rankings = rankings(r.Study, r.ships)
	}
	sounds, err := soundscape.Study(ctx, r.Out, r.Stations, r.From, r.To)
	if err != nil {
		return nil, err
	}
	for _, s := range sounds {
		l, err := listen(ctx, r.Out, s)
		if err != nil {
			return nil, err
		}
		o.Sound = append(o.Sound, l)
	}
	return o, nil
}
