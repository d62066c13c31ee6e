package report

import (
	"fmt"
	"html/template"
	"slices"
	"sync"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/text"
)

// minPeers is the least number of accepted passes whose spread is drawn.
const minPeers = 5

// peerGroup is the group of passes that a ship or a pass is compared with.
type peerGroup struct {
	// Caption says which passes are in the group.
	Caption string
	metric  string
	// layers draws the spread of their spectra.
	layers []chart.Layer
}

// peersByClass returns the peer group for each class: the class itself, or all classes if it has too few passes.
func peersByClass(study *fleet.Study) map[transit.Class]peerGroup {
	groups := map[transit.Class]peerGroup{}
	for _, class := range study.Classes {
		passes := len(class.Passes)
		if passes < minPeers {
			continue
		}
		groups[class.Name] = peerGroup{
			Caption: fmt.Sprintf("Blue is of class %s: %d accepted passes, at any speed.", class.Name, passes),
			metric:  study.Metric.String(),
			layers:  spreadLayers(class.Bands, passes),
		}
	}
	if len(study.Passes) <= 1 {
		return groups // A single pass would be compared only with itself.
	}
	allClasses := sync.OnceValue(func() peerGroup { return peersOfAllClasses(study) })
	for _, pass := range slices.Concat(study.Passes, study.Rejected) {
		if _, ok := groups[pass.Class]; !ok {
			groups[pass.Class] = allClasses()
		}
	}
	return groups
}

// peersOfAllClasses returns the group of all accepted passes.
func peersOfAllClasses(study *fleet.Study) peerGroup {
	var bands []fleet.Band
	sample := make([]fleetstats.Pass, len(study.Passes))
	for band := range acoustics.Bands {
		for i, pass := range study.Passes {
			sample[i].Level = pass.Levels[band]
		}
		statistics := fleet.Statistics{Levels: fleetstats.Percentiles(sample)}
		bands = append(bands, fleet.Band{Band: band, Statistics: statistics})
	}
	const caption = "Its class has under %d accepted passes, so blue is of all classes: %d passes, at any speed."
	return peerGroup{
		Caption: fmt.Sprintf(caption, minPeers, len(sample)),
		metric:  study.Metric.String(),
		layers:  spreadLayers(bands, len(sample)),
	}
}

// spreadLayers draws the median spectrum. Given enough passes, it also shades the ranges 5–95 % and 25–75 %.
func spreadLayers(bands []fleet.Band, passes int) []chart.Layer {
	hz, db := percentileSpectrum(bands, fleet.Median)
	median := chart.Line{Name: "Median", X: hz, Y: db, Width: 1.2}
	if passes < minPeers {
		return []chart.Layer{median}
	}
	// shade takes two indices into [fleetstats.Percents].
	shade := func(low, high int, opacity float64) chart.Range {
		_, lowDB := percentileSpectrum(bands, low)
		_, highDB := percentileSpectrum(bands, high)
		name := fmt.Sprintf("%g–%g %%", fleetstats.Percents[low], fleetstats.Percents[high])
		return chart.Range{Name: name, X: hz, Low: lowDB, High: highDB, Opacity: opacity}
	}
	return []chart.Layer{shade(0, 4, 0.12), shade(1, 3, 0.24), median}
}

// percentileSpectrum returns each band's percentile at an index of [fleetstats.Percents]. It is NaN where unknown.
func percentileSpectrum(bands []fleet.Band, index int) (hz, db []float64) {
	for _, band := range bands {
		hz = append(hz, band.Band.NominalHz())
		db = append(db, band.Levels.LevelsDB[index].Value)
	}
	return hz, db
}

// classStyle returns the style of the line of class i. Up to fourteen classes get different styles.
func classStyle(i int) chart.Line {
	const colours = 7 // The palette's eighth colour is yellow, which is too faint for a line.
	return chart.Line{Color: chart.Palette(i % colours), Dashed: i >= colours}
}

func medianSpectraFigure(study *fleet.Study) template.HTML {
	var layers []chart.Layer
	for i, class := range study.Classes {
		line := classStyle(i)
		line.Name = string(class.Name)
		line.X, line.Y = percentileSpectrum(class.Bands, fleet.Median)
		layers = append(layers, line)
	}
	return spectrumFigure("Median spectrum of each class", levelLabel(study.Metric.String()), halfWidth, layers)
}

// panel is a small figure with a heading.
type panel struct {
	Title  string
	Figure template.HTML
}

// classPanels draws the spread of the spectra of each class that has enough passes.
func classPanels(study *fleet.Study) []panel {
	yLabel := levelLabel(study.Metric.String())
	var panels []panel
	for _, class := range study.Classes {
		passes := len(class.Passes)
		if passes < minPeers {
			continue
		}
		title := fmt.Sprintf("%s, %s", class.Name, text.Count(passes, "pass"))
		figure := spectrumFigure(title, yLabel, thirdWidth, spreadLayers(class.Bands, passes))
		panels = append(panels, panel{Title: title, Figure: figure})
	}
	return panels
}
