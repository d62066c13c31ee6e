package certify

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"regexp"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/render/page"
)

//go:embed report.html
var reportTemplate string

var reportPage = page.New(reportTemplate, template.FuncMap{
	"bandLevel":     bandLevel,
	"depressionDeg": depressionDeg,
	"ordinal":       func(i int) int { return i + 1 },
	"reason":        review.Describe,
	"verdictClass":  func(v notation.Verdict) string { return verdictClasses[v] },
	"zeroAsNaN":     zeroAsNaN,
})

// verdictClasses gives the CSS class of each verdict.
var verdictClasses = map[notation.Verdict]string{
	notation.Pass:         "pass",
	notation.Fail:         "fail",
	notation.Inconclusive: "warn",
}

var unsafeInFileName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// report is the data of the template.
type report struct {
	*Trial
	Station string
	// First and Last are the first and the last pass.
	First, Last *method.Pass
	// Pass gives the particulars of the ship and the site.
	Pass *method.Pass
	// Method has the settings that apply at the site's depth.
	Method      *method.Method
	Instruments []*instrument
}

// ReportPath returns the report's default path in OUT. The ship's name is not part of it.
func (t *Trial) ReportPath() string {
	r := &t.Request
	firstDay := dataset.DayOf(t.Passes[0].Pass.CPA.Time)
	name := fmt.Sprintf("%09d_%s_%s_%s_%s", r.MMSI, r.Notation.ID, r.Method.Name, t.station.Name, firstDay)
	return blob.Join(r.Out, "certify", unsafeInFileName.ReplaceAllString(name, "-")+".html")
}

// WriteReport writes the report as one HTML file.
func (t *Trial) WriteReport(ctx context.Context, path string) error {
	instruments, err := t.readInstruments(ctx)
	if err != nil {
		return err
	}
	pass := t.representativePass()
	data := &report{
		Trial:       t,
		Station:     t.station.Name,
		First:       t.Passes[0].Pass,
		Last:        t.Passes[len(t.Passes)-1].Pass,
		Pass:        pass,
		Method:      t.Request.Method.At(pass.Water.DepthM),
		Instruments: instruments,
	}
	var html bytes.Buffer
	if err := reportPage.Write(&html, data); err != nil {
		return err
	}
	return blob.WriteFile(ctx, path, html.Bytes())
}

// HasUncertainty reports whether the procedure states an uncertainty.
func (r *report) HasUncertainty() bool { return len(r.Method.UncertaintyDB) > 0 }

// LeastMarginBand returns the band with the least margin, or nil if no band has a level.
func (r *report) LeastMarginBand() *notation.Band {
	var least *notation.Band
	for i, band := range r.Bands {
		if !band.Level.Known() {
			continue
		}
		if least == nil || band.Margin() < least.Margin() {
			least = &r.Bands[i]
		}
	}
	return least
}

// Spread returns the difference between the loudest and the quietest run in a band.
func (r *report) Spread(band acoustics.Band) acoustics.Level {
	lowest := acoustics.Level(math.Inf(1))
	highest := acoustics.Level(math.Inf(-1))
	for _, run := range r.Runs {
		level := bandLevel(run, band).Level
		lowest = min(lowest, level)
		highest = max(highest, level)
	}
	return highest - lowest
}

// Formulas returns the distinct formulas of propagation loss among the runs.
func (r *report) Formulas() []string {
	var formulas []string
	for _, run := range r.Runs {
		if !slices.Contains(formulas, run.Formula) {
			formulas = append(formulas, run.Formula)
		}
	}
	return formulas
}

// Number returns a pass's place among all passes, counted from 1.
func (r *report) Number(m *method.Measurement) int { return slices.Index(r.Passes, m) + 1 }

// hydrophoneLevels are the levels at one hydrophone, in one band of one run.
type hydrophoneLevels struct {
	Received, Background acoustics.Level
	// Level is the result from this hydrophone alone, in the method's metric.
	Level method.BandLevel
}

// HydrophoneLevels returns the levels in one band of a run, for each hydrophone.
func (r *report) HydrophoneLevels(run *method.Measurement, band acoustics.Band) []hydrophoneLevels {
	var levels []hydrophoneLevels
	for _, reception := range run.Receptions {
		levels = append(levels, hydrophoneLevels{
			Received:   receivedSPL(reception, band),
			Background: reception.Background[band],
			Level:      r.Request.Method.HydrophoneLevel(run.Pass, reception, band),
		})
	}
	return levels
}

// bandLevel returns a run's result in a band. Its status is [notation.Missing] if the run lacks the band.
func bandLevel(run *method.Measurement, band acoustics.Band) method.BandLevel {
	for _, level := range run.Levels {
		if level.Band == band {
			return level
		}
	}
	return method.BandLevel{Band: band, Level: acoustics.Unknown(), Status: notation.Missing}
}

// receivedSPL returns the power mean of a band's SPL over the windows in which it is known.
func receivedSPL(reception method.Reception, band acoustics.Band) acoustics.Level {
	var levels []acoustics.Level
	for window := range reception.Terms {
		spl := reception.Terms[window][band].SPL
		if spl.Known() {
			levels = append(levels, spl)
		}
	}
	return acoustics.PowerMean(levels)
}

// depressionDeg returns the angle below the horizontal from the ship at CPA to a hydrophone.
func depressionDeg(reception method.Reception) float64 {
	return math.Atan2(reception.Hydrophone.DepthM, reception.CPA.RangeM) * 180 / math.Pi
}

// zeroAsNaN returns NaN for a ship's dimension of 0, which means that it is not known.
func zeroAsNaN(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}
