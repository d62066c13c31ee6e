package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
)

const shipsPerPage = 1000

// ship is a row of the ranking.
type ship struct {
	MMSI int64
	// Name and LengthM are the latest that are known.
	Name    string
	LengthM float64
	// Passes includes the rejected passes.
	Passes   []*listedPass
	LastPass *listedPass
	Standing fleet.Ship
	// Class is nil if no pass was accepted.
	Class *fleet.Class
	// AboveClassDB is the ship's scaled level less the median of the ships of its class.
	// It is NaN if the class has no other ship.
	AboveClassDB float64
	// classSpeedLayers draws the class's levels against speed. The ships of a class share it.
	classSpeedLayers []chart.Layer
}

// rankShips returns the ships that made the passes. The ships that exceed their class's median most come first.
func rankShips(study *fleet.Study, passes []*listedPass) []*ship {
	byMMSI := groupByShip(passes)
	for _, class := range study.Classes {
		medianDB := medianShipDB(class)
		layers := classSpeedLayers(class)
		for _, standing := range class.Ships {
			s := byMMSI[standing.Ship]
			s.Standing = standing
			s.Class = class
			s.classSpeedLayers = layers
			if len(class.Ships) > 1 {
				s.AboveClassDB = standing.ScaledDB.Value - medianDB
			}
		}
	}
	// cmp.Compare takes NaN as the lowest value, so ships without a level come last.
	return slices.SortedFunc(maps.Values(byMMSI), func(a, b *ship) int {
		return cmp.Or(
			cmp.Compare(b.AboveClassDB, a.AboveClassDB),
			cmp.Compare(b.Standing.ScaledDB.Value, a.Standing.ScaledDB.Value),
			cmp.Compare(a.MMSI, b.MMSI),
		)
	})
}

// groupByShip returns the ships by MMSI, as yet unranked. The passes must be in order of time.
func groupByShip(passes []*listedPass) map[int64]*ship {
	unranked := fleetstats.Standing{ScaledDB: fleetstats.Unknown(), Percentile: fleetstats.Unknown()}
	ships := map[int64]*ship{}
	for _, pass := range passes {
		s := ships[pass.MMSI]
		if s == nil {
			s = &ship{MMSI: pass.MMSI, Standing: fleet.Ship{Standing: unranked}, AboveClassDB: math.NaN()}
			ships[pass.MMSI] = s
		}
		s.Name = cmp.Or(pass.VesselName, s.Name)
		s.LengthM = cmp.Or(pass.LengthM, s.LengthM)
		s.LastPass = pass
		s.Passes = append(s.Passes, pass)
	}
	return ships
}

// medianShipDB returns the median of the scaled levels of a class's ships.
// A ship whose level is not known enters with its bounds.
func medianShipDB(class *fleet.Class) float64 {
	sample := make([]fleetstats.Pass, len(class.Ships))
	for i, standing := range class.Ships {
		db := standing.ScaledDB
		if math.IsNaN(db.Value) {
			sample[i].Level = fleetstats.Between(db.Low, db.High)
		} else {
			sample[i].Level = fleetstats.Between(db.Value, db.Value)
		}
	}
	return fleetstats.Percentiles(sample).LevelsDB[fleet.Median].Value
}

// rankingPage is the data of ranking.html, and of the start of the ranking in the overview.
type rankingPage struct {
	*fleet.Study
	// Root is the relative path from the page to the report's folder.
	Root  string
	Ships []*ship
	// Number is this page's number, from 1. Pages holds the numbers of all the pages.
	Number int
	Pages  []int
}

func rankingPages(study *fleet.Study, ships []*ship) []*rankingPage {
	var pages []*rankingPage
	var numbers []int
	for chunk := range slices.Chunk(ships, shipsPerPage) {
		number := len(pages) + 1
		numbers = append(numbers, number)
		pages = append(pages, &rankingPage{Study: study, Root: "../", Ships: chunk, Number: number})
	}
	for _, page := range pages {
		page.Pages = numbers
	}
	return pages
}
