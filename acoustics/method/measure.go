package method

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Measurement is the noise of one pass.
type Measurement struct {
	Pass   *Pass
	Metric Metric
	// Formula says in words what gave the loss. It is empty if nothing was recorded.
	Formula string
	// AcousticOffsetS is how long after the AIS's CPA the sound has its own, or NaN.
	AcousticOffsetS float64
	// Reasons and Deviations include those of the pass.
	Reasons    []Reason
	Deviations []Deviation
	// Receptions has an entry for each hydrophone that recorded some of the pass.
	Receptions []Reception
	// Levels has an entry for each of the method's bands that was recorded.
	Levels []BandLevel
}

// Reception is what one hydrophone received.
type Reception struct {
	View
	// Recorded is the share of the data window that was recorded.
	Recorded       float64
	Background     acoustics.Spectrum
	BackgroundFrom []transit.Interval
	// Terms holds the sum of each window and band.
	Terms [][acoustics.Bands]Term
}

// Term is the way from one SPL to one level: Level = Corrected + Loss.
// All of it is unknown where the band was not recorded.
type Term struct {
	SPL, Corrected, Loss, Level acoustics.Level
	// Rejected is set if the SPL was not shown to stand clear of the background.
	Rejected bool
}

// BandLevel is the result in one band.
type BandLevel struct {
	Band acoustics.Band
	// Level is in the method's metric. SourceLevel is unknown under a distance law, and both are if the band is invalid.
	Level, SourceLevel acoustics.Level
	Status             Status
}

// Status says how far a level can be trusted.
type Status string

// The statuses.
const (
	OK Status = "ok"
	// UpperLimit marks a level that the ship did not exceed, where background noise hid it.
	UpperLimit Status = "upper_limit"
	// Invalid marks a band for which the method gives no level.
	Invalid Status = "invalid"
)

// Measure measures a pass from [Method.Passes]. It gives levels wherever they
// can be computed, also for a pass that it rejects.
func (m *Method) Measure(p *Pass, sound Recordings) (*Measurement, error) {
	m = m.At(p.Water.DepthM)
	result := &Measurement{Pass: p, Metric: m.MetricAt(p.Water.DepthM), Reasons: p.Reasons}
	var err error
	if result.AcousticOffsetS, err = acousticOffset(p, sound); err != nil {
		return nil, fmt.Errorf("transit %s: %w", p.ID, err)
	}
	var views []View
	for _, v := range p.Views {
		if m.CPA.From == "acoustic" && !math.IsNaN(result.AcousticOffsetS) {
			v.Windows = slices.Clone(v.Windows)
			for i := range v.Windows {
				v.Windows[i].Heard = v.Windows[i].Heard.Shift(transit.Seconds(result.AcousticOffsetS))
			}
		}
		r, clipped, err := m.receive(v, sound)
		if err != nil {
			return nil, fmt.Errorf("transit %s, hydrophone %s: %w", p.ID, v.Hydrophone.ID, err)
		}
		if r.Recorded > 0 {
			note(&result.Reasons, Clipping, clipped)
			note(&result.Reasons, AudioGap, r.Recorded < m.Screening.MinRecorded-1e-6)
			note(&result.Reasons, NoBackground, len(r.BackgroundFrom) == 0)
			result.Receptions, views = append(result.Receptions, r), append(views, v)
		}
	}
	if len(views) == 0 {
		note(&result.Reasons, NoAudio, true)
		result.Deviations = m.Deviations(p, p.Views)
		return result, nil
	}
	result.Deviations = m.Deviations(p, views)
	note(&result.Deviations, NoAcousticCPA, m.CPA.From == "acoustic" && math.IsNaN(result.AcousticOffsetS))
	if err := m.propagate(result, views); err != nil {
		return nil, fmt.Errorf("transit %s, method %s: %w", p.ID, m.Name, err)
	}
	first, last := m.bands()
	for b := first; b <= last; b++ {
		if l, recorded := m.average(p, result.Receptions, b); recorded {
			result.Levels = append(result.Levels, l)
		}
	}
	note(&result.Reasons, NoLoss, slices.Contains(result.Deviations, OutsideModel) && !slices.ContainsFunc(result.Levels, func(l BandLevel) bool { return l.Level.Known() }))
	note(&result.Deviations, Bandwidth, !m.Conditions.covers(result.Levels, first, last))
	return result, nil
}

// receive works out the terms of one hydrophone, up to the loss.
func (m *Method) receive(v View, sound Recordings) (r Reception, clipped bool, err error) {
	frames, err := sound.Frames(v.Hydrophone.ID, v.Heard().Widen(spectrum.FrameStep).Intersect(v.Hydrophone.Deployed))
	if err != nil {
		return r, false, err
	}
	whole := listen(frames, v.Heard())
	r = Reception{View: v, Recorded: whole.recorded, Terms: make([][acoustics.Bands]Term, len(v.Windows))}
	if r.Recorded == 0 {
		return r, false, nil
	}
	if r.Background, r.BackgroundFrom, err = m.background(&v, sound); err != nil {
		return r, false, err
	}
	first, last := m.bands()
	unknown := acoustics.Unknown()
	for i, w := range v.Windows {
		for b, spl := range listen(frames, w.Heard).levels {
			t, band := &r.Terms[i][b], acoustics.Band(b)
			if band < first || band > last || !spl.Known() {
				*t = Term{SPL: unknown, Corrected: unknown, Loss: unknown, Level: unknown}
				continue
			}
			t.SPL = spl
			t.Corrected, t.Rejected = m.Background.correct(spl, r.Background[b])
		}
	}
	return r, whole.clipped, nil
}

// propagate completes the terms with their loss.
func (m *Method) propagate(result *Measurement, views []View) (err error) {
	var model propagation.Model
	model, result.Formula = m.model(result.Pass.Water, result.Pass.draughtM(), views)
	for _, r := range result.Receptions {
		for i, w := range r.Windows {
			for b := range acoustics.Bands {
				if t := &r.Terms[i][b]; t.SPL.Known() {
					if t.Loss, err = m.loss(model, result.Pass.Water, w.Path, b); errors.Is(err, propagation.ErrNoLoss) {
						t.Loss = acoustics.Unknown()
						note(&result.Deviations, OutsideModel, true)
					} else if err != nil {
						return err
					}
					t.Level = t.Corrected + t.Loss
				}
			}
		}
	}
	return nil
}
