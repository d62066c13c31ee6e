package report

import (
	"cmp"
	"context"
	"html/template"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
)

// The most that a page lists or draws.
const (
	shipsPerPage = 1000
	mostPasses   = 1000
	mostSpectra  = 12
)

// ship is a row of the ranking.
type ship struct {
	MMSI    int64
	Name    string
	LengthM float64
	// Passes has the rejected ones too.
	Passes   []*listed
	Last     *listed
	Standing fleet.Ship
	// Class is nil if no pass was accepted.
	Class *fleet.Class
	// AboveDB is its scaled level less the median of its class's ships, if that has others.
	AboveDB float64
	// backdrop is its class's level against speed.
	backdrop []chart.Layer
}

// byShip returns the ships, first those that stand farthest above their class.
func byShip(s *fleet.Study, passes []*listed) (ships []*ship) {
	found := map[int64]*ship{}
	for _, p := range passes {
		if found[p.MMSI] == nil {
			unranked := fleetstats.Standing{ScaledDB: fleetstats.Unknown(), Percentile: fleetstats.Unknown()}
			found[p.MMSI] = &ship{MMSI: p.MMSI, Standing: fleet.Ship{Standing: unranked}, AboveDB: math.NaN()}
			ships = append(ships, found[p.MMSI])
		}
		v := found[p.MMSI]
		v.Name, v.LengthM, v.Last, v.Passes = cmp.Or(p.VesselName, v.Name), cmp.Or(p.LengthM, v.LengthM), p, append(v.Passes, p)
	}
	for _, c := range s.Classes {
		levels := make([]fleetstats.Pass, len(c.Ships))
		for i, v := range c.Ships {
			db := v.ScaledDB
			if levels[i].Level = fleetstats.Between(db.Value, db.Value); math.IsNaN(db.Value) {
				levels[i].Level = fleetstats.Between(db.Low, db.High)
			}
		}
		median := fleetstats.Distribute(levels).LevelsDB[2].Value
		backdrop := append(scatter(chart.Markers{Name: "Its class", Opacity: 0.25}, c, c.Passes, mostDots), law(chart.Line{Name: "Fitted law"}, c)...)
		for _, standing := range c.Ships {
			v := found[standing.Ship]
			if v.Standing, v.Class, v.backdrop = standing, c, backdrop; len(c.Ships) > 1 {
				v.AboveDB = standing.ScaledDB.Value - median
			}
		}
	}
	slices.SortFunc(ships, func(a, b *ship) int {
		return cmp.Or(cmp.Compare(b.AboveDB, a.AboveDB), cmp.Compare(b.Standing.ScaledDB.Value, a.Standing.ScaledDB.Value), cmp.Compare(a.MMSI, b.MMSI))
	})
	return ships
}

// ranking is a page of the ranking, or its head in the overview.
type ranking struct {
	*fleet.Study
	// Root leads from the page to the report's folder.
	Root   string
	Ships  []*ship
	Number int
	// Pages has the numbers of all.
	Pages []int
}

func rankings(s *fleet.Study, ships []*ship) (pages []*ranking) {
	numbers := make([]int, (len(ships)+shipsPerPage-1)/shipsPerPage)
	for part := range slices.Chunk(ships, shipsPerPage) {
		numbers[len(pages)] = len(pages) + 1
		pages = append(pages, &ranking{s, "../", part, len(pages) + 1, numbers})
	}
	return pages
}

// shipPage is what the page of a ship shows.
type shipPage struct {
	*ship
	Study           *fleet.Study
	Listed          []*listed
	Drawn           int
	Peers           peers
	Spectra, Speeds template.HTML
}

func latest[T any](all []T, n int) []T { return all[max(0, len(all)-n):] }

func (r *report) writeShip(ctx context.Context, v *ship) error {
	p := shipPage{ship: v, Study: r.Study, Listed: latest(v.Passes, mostPasses), Peers: r.peers[v.Last.Class]}
	if c, accepted := v.Class, v.Standing.Passes; c != nil {
		layers := slices.Clone(p.Peers.layers)
		for _, pass := range latest(accepted, mostSpectra) {
			layers = append(layers, levelLayers(chart.Line{Name: "This ship", Color: chart.Vermillion, Width: 1.2}, &pass.Levels)...)
			p.Drawn++
		}
		p.Spectra = overFrequency("The ship against its class", levelLabel(r.Metric.String()), half, layers)
		if r.HasRange {
			p.Speeds = overSpeed(r.Study, c.SpeedBasis(), half, slices.Concat(v.backdrop, scatter(chart.Markers{Name: "This ship", Color: chart.Vermillion}, c, accepted, mostDots)))
		}
	}
	return r.write(ctx, shipFile(v.MMSI), shipKind, p)
}

// levelLayers draws a pass's levels, and marks those that are upper limits.
func levelLayers(line chart.Line, levels *fleetstats.Spectrum) []chart.Layer {
	limits := chart.Markers{Name: "Upper limit", Shape: chart.UpperLimit, Color: line.Color}
	for b, l := range levels {
		hz, db := acoustics.Band(b).NominalHz(), float64(l.HighDB)
		if line.X, line.Y = append(line.X, hz), append(line.Y, db); l.Bounded() && !l.Measured() {
			limits.X, limits.Y = append(limits.X, hz), append(limits.Y, db)
		}
	}
	if limits.X == nil {
		return []chart.Layer{line}
	}
	return []chart.Layer{line, limits}
}
