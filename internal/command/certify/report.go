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
	"github.com/passby/passby/internal/render/page"
)

//go:embed report.html
var source string

var reportPage = page.New(source, template.FuncMap{
	"level": levelOf,
	"next":  func(i int) int { return i + 1 },
	// stated turns a particular of 0, which is not known, into NaN.
	"stated": func(x float64) float64 {
		if x == 0 {
			return math.NaN()
		}
		return x
	},
	"angle": func(r method.Reception) float64 {
		return math.Atan2(r.Hydrophone.DepthM, r.CPA.RangeM) * 180 / math.Pi
	},
	"tone": func(v notation.Verdict) string {
		return map[notation.Verdict]string{notation.Pass: "pass", notation.Fail: "fail", notation.Inconclusive: "warn"}[v]
	},
})

// report is what the template sees.
type report struct {
	*Trial
	Station string
	// First and Last are the first and the last pass. Pass gives the particulars.
	First, Last, Pass *method.Pass
	// Method is as it holds at the site's depth.
	Method      *method.Method
	Instruments []*instrument
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// ReportPath returns where the report belongs in OUT. The ship's name is no part of it.
func (t *Trial) ReportPath() string {
	r := &t.Request
	name := fmt.Sprintf("%09d_%s_%s_%s_%s", r.MMSI, r.Notation.ID, r.Method.Name, t.station.Name, dataset.DayOf(t.Passes[0].Pass.CPA.Time))
	return blob.Join(r.Out, "certify", unsafeInName.ReplaceAllString(name, "-")+".html")
}

// WriteReport writes the report as one HTML file.
func (t *Trial) WriteReport(ctx context.Context, path string) (err error) {
	r := &report{Trial: t, Station: t.station.Name, First: t.Passes[0].Pass, Last: t.Passes[len(t.Passes)-1].Pass, Pass: t.first()}
	r.Method = t.Request.Method.At(r.Pass.Water.DepthM)
	if r.Instruments, err = t.instruments(ctx); err != nil {
		return err
	}
	var html bytes.Buffer
	if err := reportPage.Write(&html, r); err != nil {
		return err
	}
	return blob.WriteFile(ctx, path, html.Bytes())
}

// Label names a deviation, and says if it was waived.
func (r *report) Label(d method.Deviation) string { return r.label(d) }

// Uncertain reports whether the procedure states an uncertainty.
func (r *report) Uncertain() bool { return len(r.Method.UncertaintyDB) > 0 }

// Tightest returns the band with the least margin, or nil if none has a level.
func (r *report) Tightest() (least *notation.Band) {
	for i, b := range r.Bands {
		if b.Level.Known() && (least == nil || b.Margin() < least.Margin()) {
			least = &r.Bands[i]
		}
	}
	return least
}

// Spread returns the difference between the loudest and the quietest run in a band.
func (r *report) Spread(b acoustics.Band) acoustics.Level {
	low, high := acoustics.Level(math.Inf(1)), acoustics.Level(math.Inf(-1))
	for _, run := range r.Runs {
		l := levelOf(run, b).Level
		low, high = min(low, l), max(high, l)
	}
	return high - low
}

// Formulas returns what gave the loss of the runs.
func (r *report) Formulas() (all []string) {
	for _, run := range r.Runs {
		if !slices.Contains(all, run.Formula) {
			all = append(all, run.Formula)
		}
	}
	return all
}

// Number returns a pass's place among all, counted from 1.
func (r *report) Number(m *method.Measurement) int { return slices.Index(r.Passes, m) + 1 }

func levelOf(m *method.Measurement, b acoustics.Band) method.BandLevel {
	if i := slices.IndexFunc(m.Levels, func(l method.BandLevel) bool { return l.Band == b }); i >= 0 {
		return m.Levels[i]
	}
	return method.BandLevel{Band: b, Level: acoustics.Unknown(), Status: notation.Missing}
}

// cell is one hydrophone's band in one run.
type cell struct {
	Received, Background acoustics.Level
	// Level is that of this hydrophone alone, in the method's metric.
	Level method.BandLevel
}

// Cells returns a run's band at each hydrophone.
func (r *report) Cells(run *method.Measurement, b acoustics.Band) (cells []cell) {
	for _, reception := range run.Receptions {
		cells = append(cells, cell{received(reception, b), reception.Background[b], r.Request.Method.Alone(run.Pass, reception, b)})
	}
	return cells
}

// received returns the power mean of the windows' SPL.
func received(reception method.Reception, b acoustics.Band) acoustics.Level {
	var heard []acoustics.Level
	for i := range reception.Terms {
		if spl := reception.Terms[i][b].SPL; spl.Known() {
			heard = append(heard, spl)
		}
	}
	return acoustics.PowerMean(heard)
}
