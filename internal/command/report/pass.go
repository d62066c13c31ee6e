package report

import (
	"cmp"
	"context"
	"errors"
	"html/template"
	"io/fs"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/chart"
	"github.com/passby/passby/schemas"
)

// A pass's spectrogram shows this much time on either side of the data window and of the background intervals.
const (
	dataWindowMargin = 4 * time.Minute
	backgroundMargin = time.Minute
)

// passPage is the data of pass.html.
type passPage struct {
	*listedPass
	Method, Metric string
	// Previous and Next are the IDs of the day's adjacent passes that have a page.
	Previous, Next string
	Bands          []schemas.Level
	Peers          peerGroup
	Neighbours     []neighbour
	// Hydrophone is the ID of the nearest hydrophone, whose spectrogram is shown.
	Hydrophone string
	// A figure is empty if its data are not stored.
	TrackFigure, Spectrogram, ReceivedFigure, ResultFigure template.HTML
}

// CountBands returns the number of bands that have a status.
func (p *passPage) CountBands(status string) int {
	count := 0
	for _, band := range p.Bands {
		if band.Status == status {
			count++
		}
	}
	return count
}

// writePasses writes the pages of those of a day's passes that have one.
func (r *report) writePasses(ctx context.Context, day *stationDay) error {
	passes := withPages(day.Passes)
	if len(passes) == 0 {
		return nil
	}
	station := dataset.Station{Out: r.study.Out, Name: day.Station}
	data, err := readDayData(ctx, station, r.study.Method, day.Day)
	if err != nil {
		return err
	}
	for i, pass := range passes {
		page := &passPage{listedPass: pass, Method: r.study.Method, Bands: data.levels[pass.TransitID]}
		if i > 0 {
			page.Previous = passes[i-1].TransitID
		}
		if i+1 < len(passes) {
			page.Next = passes[i+1].TransitID
		}
		page.drawResult(r.peers[pass.Class])
		if err := page.drawMeasurement(data); err != nil {
			return err
		}
		if err := r.folder.write(ctx, passFile(pass.TransitID), passTemplate(), page); err != nil {
			return err
		}
	}
	return nil
}

// drawResult draws the pass's levels. It draws them over the spread of the peers if both have the same metric.
func (p *passPage) drawResult(peers peerGroup) {
	if len(p.Bands) > 0 {
		p.Metric = p.Bands[0].Metric
	}
	if p.Metric == peers.metric {
		p.Peers = peers
	}
	if !slices.ContainsFunc(p.Levels[:], fleetstats.Reading.Bounded) {
		return
	}
	own := levelLayers(chart.Line{Name: "This pass", Color: chart.Vermillion, Width: 2}, &p.Levels)
	layers := slices.Concat(p.Peers.layers, own)
	p.ResultFigure = spectrumFigure("The pass against its class", levelLabel(p.Metric), thirdWidth, layers)
}

// drawMeasurement draws the received levels, the track and the spectrogram, as far as their data are stored.
func (p *passPage) drawMeasurement(data *dayData) error {
	receptions := receptionsOf(data.windows[p.TransitID])
	if len(receptions) > 0 {
		p.ReceivedFigure = receivedFigure(receptions)
	}
	pass := data.passes[p.TransitID]
	if pass == nil {
		return nil
	}
	p.TrackFigure, p.Neighbours = data.trackFigure(pass)
	if len(receptions) == 0 {
		return nil
	}
	nearest := slices.MinFunc(receptions, func(a, b reception) int { return cmp.Compare(a.rangeM, b.rangeM) })
	p.Hydrophone = nearest.hydrophone
	figure, err := data.passSpectrogram(pass, nearest)
	p.Spectrogram = figure
	if errors.Is(err, fs.ErrNotExist) {
		return nil // Users may remove the table spl to save space.
	}
	return err
}

// passSpectrogram draws the sound around a pass at one hydrophone, and outlines the data window and the background.
func (d *dayData) passSpectrogram(pass *method.Pass, received reception) (template.HTML, error) {
	backgrounds, err := d.backgroundIntervals(pass, received)
	if err != nil {
		return "", err
	}
	shown := received.dataWindow.Widen(dataWindowMargin)
	var spans []chart.Layer
	for _, background := range backgrounds {
		shown = shown.Hull(background.Widen(backgroundMargin))
		spans = append(spans, timeSpan("Background", background, chart.Sky))
	}
	spans = append(spans, timeSpan("Data window", received.dataWindow, chart.Vermillion))

	spectrogram := newSpectrogram(shown, time.Second)
	frames, err := d.frames.Frames(received.hydrophone, spectrogram.during)
	if err != nil {
		return "", err
	}
	spectrogram.addFrames(frames)
	return spectrogram.figure("Band levels at "+received.hydrophone, spans...), nil
}

func timeSpan(label string, during transit.Interval, colour chart.Color) chart.Span {
	return chart.Span{Label: label, From: chart.Seconds(during.Start), To: chart.Seconds(during.End), Color: colour}
}

// receivedFigure draws the received level and the background at each hydrophone.
func receivedFigure(receptions []reception) template.HTML {
	var layers []chart.Layer
	for i, received := range receptions {
		colour := chart.Palette(i)
		layers = append(layers,
			spectrumLine(chart.Line{Name: received.hydrophone, Color: colour}, received.spl),
			spectrumLine(chart.Line{Color: colour, Width: 1, Dashed: true}, received.background),
		)
	}
	// This line has no points. It explains the dashes in the legend.
	layers = append(layers, chart.Line{Name: "Background", Color: chart.Grey, Width: 1, Dashed: true})
	return spectrumFigure("Received levels and background", splLabel, thirdWidth, layers)
}

// spectrumLine draws a spectrum in the style of line.
func spectrumLine(line chart.Line, levels acoustics.Spectrum) chart.Line {
	for band, level := range levels {
		line.X = append(line.X, acoustics.Band(band).NominalHz())
		line.Y = append(line.Y, float64(level))
	}
	return line
}
