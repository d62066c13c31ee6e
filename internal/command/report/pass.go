package report

import (
	"cmp"
	"errors"
	"html/template"
	"io/fs"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/schemas"
)

// passPage is what the page of a pass shows.
type passPage struct {
	*listed
	Method, Metric string
	// Previous and Next are the IDs of the day's adjacent passes that have a page.
	Previous, Next string
	Bands          []schemas.Level
	Peers          peers
	Neighbours     []neighbour
	// Hydrophone is the nearest, whose spectrogram is shown.
	Hydrophone                           string
	Track, Spectrogram, Received, Result template.HTML
}

// Count returns the number of bands of some status.
func (p *passPage) Count(status string) (n int) {
	for _, l := range p.Bands {
		if l.Status == status {
			n++
		}
	}
	return n
}

// illustrate draws the figures for which there is evidence.
func (p *passPage) illustrate(e *evidence, class peers) error {
	if p.Bands = e.levels[p.TransitID]; len(p.Bands) > 0 {
		p.Metric = p.Bands[0].Metric
	}
	if p.Metric == class.metric {
		p.Peers = class
	}
	if slices.ContainsFunc(p.Levels[:], fleetstats.Reading.Bounded) {
		own := levelLayers(chart.Line{Name: "This pass", Color: chart.Vermillion, Width: 2}, &p.Levels)
		p.Result = overFrequency("The pass against its class", levelLabel(p.Metric), narrow, slices.Concat(p.Peers.layers, own))
	}
	all := hearings(e.windows[p.TransitID])
	if len(all) > 0 {
		p.Received = receivedFigure(all)
	}
	pass := e.passes[p.TransitID]
	if pass == nil {
		return nil
	}
	p.Track, p.Neighbours = e.trackFigure(pass)
	if len(all) == 0 {
		return nil
	}
	nearest := slices.MinFunc(all, func(a, b heard) int { return cmp.Compare(a.rangeM, b.rangeM) })
	var err error
	p.Hydrophone = nearest.id
	if p.Spectrogram, err = e.passSpectrogram(pass, nearest); errors.Is(err, fs.ErrNotExist) {
		return nil // the table spl may be removed to save room
	}
	return err
}

func (e *evidence) passSpectrogram(p *method.Pass, h heard) (template.HTML, error) {
	backgrounds, err := e.backgroundTimes(p, h)
	if err != nil {
		return "", err
	}
	span := func(label string, i transit.Interval, c chart.Color) chart.Layer {
		return chart.Span{Label: label, From: chart.Seconds(i.Start), To: chart.Seconds(i.End), Color: c}
	}
	during := h.window.Widen(4 * time.Minute)
	var marks []chart.Layer
	for _, i := range backgrounds {
		during, marks = during.Hull(i.Widen(time.Minute)), append(marks, span("Background", i, chart.Sky))
	}
	s := newSpectrogram(during, time.Second)
	frames, err := e.sound.Frames(h.id, s.during)
	s.addFrames(frames)
	return s.figure("Band levels at "+h.id, append(marks, span("Data window", h.window, chart.Vermillion))...), err
}

func spectrumLine(l chart.Line, s acoustics.Spectrum) chart.Line {
	for b, level := range s {
		l.X, l.Y = append(l.X, acoustics.Band(b).NominalHz()), append(l.Y, float64(level))
	}
	return l
}

func receivedFigure(all []heard) template.HTML {
	var layers []chart.Layer
	for i, h := range all {
		layers = append(layers,
			spectrumLine(chart.Line{Name: h.id, Color: chart.Palette(i)}, h.spl),
			spectrumLine(chart.Line{Color: chart.Palette(i), Width: 1, Dashed: true}, h.background))
	}
	layers = append(layers, chart.Line{Name: "Background", Color: chart.Grey, Width: 1, Dashed: true})
	return overFrequency("Received levels and background", splLabel, narrow, layers)
}
