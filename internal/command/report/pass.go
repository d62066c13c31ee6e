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

// closeUpMargin is the time that a close-up shows on either side of the data window.
const closeUpMargin = 30 * time.Second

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
	// CloseUps has the data window of each hydrophone that has marks.
	CloseUps []closeUp
	Findings []*finding
	Budgets  []*budget
	// Clip is nil if the page has no sound.
	Clip *passClip

	marks []mark
	// plannedClip is nil if no hydrophone is known to have recorded the pass.
	plannedClip *passClip
}

type closeUp struct {
	Hydrophone string
	Figure     template.HTML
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
		page.Budgets = budgetsOf(page.Bands, data.uncertainties[pass.TransitID])
		if err := page.drawMeasurement(data); err != nil {
			return err
		}
		if pass.wantsClip && page.plannedClip != nil {
			page.Clip, err = r.writeClip(ctx, data, pass, *page.plannedClip)
			if err != nil {
				return err
			}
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
	layers := slices.Concat(p.Peers.layers, intervalLayers(chart.Range{Color: chart.Vermillion}, p.Pass), own)
	p.ResultFigure = spectrumFigure("The pass against its class", levelLabel(p.Metric), thirdWidth, layers)
}

// drawMeasurement draws the received levels, the track and the spectrogram, as far as their data are stored.
func (p *passPage) drawMeasurement(data *dayData) error {
	receptions := receptionsOf(data.windows[p.TransitID])
	if len(receptions) > 0 {
		p.ReceivedFigure = receivedFigure(receptions)
	}
	p.marks = marksOf(data.disturbances[p.TransitID], receptions, p.Bands)
	p.Findings = findingsOf(p.marks, p.Bands)
	pass := data.passes[p.TransitID]
	if pass == nil {
		return nil
	}
	p.TrackFigure, p.Neighbours = data.trackFigure(pass, p.blamesOtherVessel())
	if len(receptions) == 0 {
		return nil
	}
	nearest := slices.MinFunc(receptions, func(a, b reception) int { return cmp.Compare(a.rangeM, b.rangeM) })
	p.Hydrophone = nearest.hydrophone
	p.plannedClip = new(clipOf(nearest, p.marks))
	err := p.drawSpectrograms(data, pass, nearest, receptions)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // Users may remove the table spl to save space.
	}
	return err
}

// blamesOtherVessel reports whether another vessel spoiled the pass, or some of its bands.
func (p *passPage) blamesOtherVessel() bool {
	isMasked := slices.ContainsFunc(p.Findings, func(f *finding) bool { return f.Cause == method.CauseOtherVessel })
	return isMasked || slices.Contains(p.Reasons, string(method.OtherVessel))
}

// drawSpectrograms draws the sound at the nearest hydrophone, and the close-ups.
func (p *passPage) drawSpectrograms(data *dayData, pass *method.Pass, nearest reception, all []reception) (err error) {
	p.Spectrogram, err = data.passSpectrogram(pass, nearest, markLayers(p.marks, nearest.hydrophone))
	if err != nil {
		return err
	}
	for _, received := range all {
		marks := markLayers(p.marks, received.hydrophone)
		if len(marks) == 0 {
			continue
		}
		spectrogram, err := data.readSpectrogram(received.hydrophone, received.dataWindow.Widen(closeUpMargin))
		if err != nil {
			return err
		}
		figure := spectrogram.figureOfWidth(thirdWidth, "What was left out at "+received.hydrophone, marks...)
		p.CloseUps = append(p.CloseUps, closeUp{Hydrophone: received.hydrophone, Figure: figure})
	}
	return nil
}

// passSpectrogram draws the sound around a pass at one hydrophone, with its marks, data window and background.
func (d *dayData) passSpectrogram(pass *method.Pass, received reception, marks []chart.Layer) (template.HTML, error) {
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

	spectrogram, err := d.readSpectrogram(received.hydrophone, shown)
	if err != nil {
		return "", err
	}
	return spectrogram.figure("Band levels at "+received.hydrophone, slices.Concat(marks, spans)...), nil
}

func (d *dayData) readSpectrogram(hydrophone string, shown transit.Interval) (*spectrogram, error) {
	spectrogram := newSpectrogram(shown, time.Second)
	frames, err := d.frames.Frames(hydrophone, spectrogram.during)
	if err != nil {
		return nil, err
	}
	spectrogram.addFrames(frames)
	return spectrogram, nil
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
