package report

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"sync"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/internal/render/text"
)

// fewestPeers is the least number of passes by which a class is a yardstick.
const fewestPeers = 5

// peers is the spread of the passes against which a ship is shown.
type peers struct {
	// Caption says which they are.
	Caption string
	metric  string
	layers  []chart.Layer
}

// percentile returns one of [fleetstats.Percents] in each band, where it is not withheld.
func percentile(bands []fleet.Band, i int) (hz, db []float64) {
	for _, b := range bands {
		hz, db = append(hz, b.Band.NominalHz()), append(db, b.Levels.LevelsDB[i].Value)
	}
	return hz, db
}

func spread(bands []fleet.Band, passes int) (layers []chart.Layer) {
	for i := 0; i < 2 && passes >= fewestPeers; i++ {
		hz, low := percentile(bands, i)
		_, high := percentile(bands, 4-i)
		name := fmt.Sprintf("%g–%g %%", fleetstats.Percents[i], fleetstats.Percents[4-i])
		layers = append(layers, chart.Range{Name: name, X: hz, Low: low, High: high, Opacity: 0.12 * float64(i+1)})
	}
	hz, median := percentile(bands, 2)
	return append(layers, chart.Line{Name: "Median", X: hz, Y: median, Width: 1.2})
}

// peersByClass compares a class with itself, or with all classes if it has too few passes.
func peersByClass(s *fleet.Study) map[transit.Class]peers {
	byClass := map[transit.Class]peers{}
	for _, c := range s.Classes {
		if n := len(c.Passes); n >= fewestPeers {
			byClass[c.Name] = peers{fmt.Sprintf("Blue is of class %s: %d accepted passes, at any speed.", c.Name, n), s.Metric.String(), spread(c.Bands, n)}
		}
	}
	all := sync.OnceValue(func() peers { return allClasses(s) })
	for _, p := range slices.Concat(s.Passes, s.Rejected) {
		if _, ok := byClass[p.Class]; !ok && len(s.Passes) > 1 {
			byClass[p.Class] = all()
		}
	}
	return byClass
}

func allClasses(s *fleet.Study) peers {
	var bands []fleet.Band
	sample := make([]fleetstats.Pass, len(s.Passes))
	for b := range acoustics.Bands {
		for i, p := range s.Passes {
			sample[i].Level = p.Levels[b]
		}
		bands = append(bands, fleet.Band{Band: b, Statistics: fleet.Statistics{Levels: fleetstats.Distribute(sample)}})
	}
	caption := fmt.Sprintf("Its class has under %d accepted passes, so blue is of all classes: %d passes, at any speed.", fewestPeers, len(sample))
	return peers{caption, s.Metric.String(), spread(bands, len(sample))}
}

// classLine tells up to fourteen classes apart. It leaves out yellow, which is too faint for a line.
func classLine(i int) chart.Line { return chart.Line{Color: chart.Palette(i % 7), Dashed: i >= 7} }

func medianSpectra(s *fleet.Study) template.HTML {
	var layers []chart.Layer
	for i, c := range s.Classes {
		l := classLine(i)
		l.Name = string(c.Name)
		l.X, l.Y = percentile(c.Bands, 2)
		layers = append(layers, l)
	}
	return overFrequency("Median spectrum of each class", levelLabel(s.Metric.String()), half, layers)
}

// scatter marks the broadband levels of at most some passes, taken at equal steps.
func scatter(m chart.Markers, c *fleet.Class, passes []*fleet.Pass, most int) []chart.Layer {
	limits := chart.Markers{Name: "Upper limit", Shape: chart.UpperLimit, Color: chart.Grey}
	for i, step := 0, (len(passes)+most-1)/most; i < len(passes); i += step {
		switch p := passes[i]; {
		case p.Broadband.Measured():
			m.X, m.Y = append(m.X, c.SpeedKn(p)), append(m.Y, float64(p.Broadband.HighDB))
		case p.Broadband.Bounded():
			limits.X, limits.Y = append(limits.X, c.SpeedKn(p)), append(limits.Y, float64(p.Broadband.HighDB))
		}
	}
	if limits.X == nil {
		return []chart.Layer{m}
	}
	return []chart.Layer{limits, m}
}

// law draws a class's fitted level over its range of speeds, at its typical draught and length.
func law(l chart.Line, c *fleet.Class) []chart.Layer {
	const steps = 12
	fit := &c.Broadband.Regression
	if fit.Cause != "" || fit.Speed.LeftOut != "" {
		return nil
	}
	slowest, fastest := math.Inf(1), 0.0
	for _, p := range c.Passes {
		slowest, fastest = min(slowest, c.SpeedKn(p)), max(fastest, c.SpeedKn(p))
	}
	for i := range steps + 1 {
		kn := slowest * math.Pow(fastest/slowest, float64(i)/steps)
		l.X, l.Y = append(l.X, kn), append(l.Y, fit.LevelDB.Value+fit.Speed.Value*math.Log10(kn/fit.Speed.Reference))
	}
	return []chart.Layer{l}
}

func overSpeed(s *fleet.Study, basis string, width int, layers []chart.Layer) template.HTML {
	return chart.Plot{
		Title: "Broadband level against speed", Width: width, Height: tall, Layers: layers,
		X: chart.Axis{Label: "Speed " + basis + " (kn)"}, Y: chart.Axis{Label: levelLabel(s.BroadbandMetric().String())},
	}.SVG()
}

// mostDots bounds the passes that a figure marks of one class.
const mostDots = 150

func speedLaws(s *fleet.Study) template.HTML {
	var dots, laws []chart.Layer
	basis := s.Classes[0].SpeedBasis()
	for i, c := range s.Classes {
		line := classLine(i)
		m := chart.Markers{Name: string(c.Name), Color: line.Color}
		if line.Dashed {
			m.Shape = chart.Cross
		}
		if len(s.Passes) > mostDots {
			m.Opacity = 0.35
		}
		if c.SpeedBasis() != basis {
			basis = "as in the table"
		}
		dots, laws = append(dots, scatter(m, c, c.Passes, mostDots)...), append(laws, law(line, c)...)
	}
	return overSpeed(s, basis, half, slices.Concat(dots, laws))
}

// panel is a class's own figure.
type panel struct {
	Title  string
	Figure template.HTML
}

func classSpectra(s *fleet.Study) (panels []panel) {
	for _, c := range s.Classes {
		if n := len(c.Passes); n >= fewestPeers {
			title := fmt.Sprintf("%s, %s", c.Name, text.Count(n, "pass"))
			panels = append(panels, panel{title, overFrequency(title, levelLabel(s.Metric.String()), narrow, spread(c.Bands, n))})
		}
	}
	return panels
}
