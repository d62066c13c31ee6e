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

// Recordings gives access to the sound that a station's hydrophones recorded.
type Recordings interface {
	// Frames returns, in order of time, a hydrophone's frames whose centres lie in an interval.
	Frames(hydrophone string, during transit.Interval) ([]spectrum.Frame, error)
}

// Measurement is the radiated noise of one pass.
type Measurement struct {
	Pass   *Pass
	Metric Metric
	// Formula describes how the propagation loss was computed. It is empty if nothing was recorded.
	Formula string
	// AcousticOffsetS is how long the acoustic CPA comes after the AIS CPA, or NaN if none was found.
	AcousticOffsetS float64
	// Reasons and Deviations include those of the pass. Both are sorted.
	Reasons    []Reason
	Deviations []Deviation
	// Receptions has an entry for each hydrophone that recorded some of the pass.
	Receptions []Reception
	// Levels has an entry for each of the method's bands that was recorded.
	Levels []BandLevel
}

// Reception is what one hydrophone received of a pass.
type Reception struct {
	View
	// Recorded is the fraction of the data window that was recorded.
	Recorded float64
	// Background is the background noise, measured during the periods in BackgroundFrom.
	Background     acoustics.Spectrum
	BackgroundFrom []transit.Interval
	// Terms holds the calculation for each window and band, indexed in that order.
	Terms [][acoustics.Bands]Term
}

// Term is the calculation of the level in one window and band.
// All its levels are unknown if the band was not recorded.
type Term struct {
	// SPL is the received level.
	SPL acoustics.Level
	// Corrected is the SPL after the correction for background noise.
	Corrected acoustics.Level
	// Loss is the propagation loss, including absorption.
	Loss acoustics.Level
	// Level is Corrected + Loss.
	Level acoustics.Level
	// Rejected is set if the signal-to-noise ratio is too low, or the background is unknown.
	Rejected bool
}

// Measure measures a pass from [Method.Passes]. It returns levels wherever they
// can be computed, even for a pass that it rejects.
func (m *Method) Measure(p *Pass, sound Recordings) (*Measurement, error) {
	m = m.At(p.Water.DepthM)
	offsetS, err := acousticOffsetS(p, sound)
	if err != nil {
		return nil, fmt.Errorf("transit %s: %w", p.ID, err)
	}
	result := &Measurement{Pass: p, Metric: m.MetricAt(p.Water.DepthM), AcousticOffsetS: offsetS, Reasons: p.Reasons}

	wantsAcousticCPA := m.CPA.From == cpaFromSound
	hasAcousticCPA := !math.IsNaN(offsetS)
	for _, v := range p.Views {
		if wantsAcousticCPA && hasAcousticCPA {
			v = v.shiftWindows(transit.Seconds(offsetS))
		}
		if err := m.addReception(result, v, sound); err != nil {
			return nil, fmt.Errorf("transit %s, hydrophone %s: %w", p.ID, v.Hydrophone.ID, err)
		}
	}
	if len(result.Receptions) == 0 {
		add(&result.Reasons, NoAudio)
		result.Deviations = m.Deviations(p, p.Views)
		return result, nil
	}

	result.Deviations = m.Deviations(p, result.views())
	addIf(&result.Deviations, NoAcousticCPA, wantsAcousticCPA && !hasAcousticCPA)
	if err := m.addLosses(result); err != nil {
		return nil, fmt.Errorf("transit %s, method %s: %w", p.ID, m.Name, err)
	}
	m.addLevels(result)
	return result, nil
}

// views returns the views of the hydrophones that recorded some of the pass.
func (m *Measurement) views() []View {
	views := make([]View, len(m.Receptions))
	for i := range m.Receptions {
		views[i] = m.Receptions[i].View
	}
	return views
}

// addReception measures the SPL and the background at one hydrophone, and screens its recording.
// It adds nothing to the result if the hydrophone recorded none of the data window.
func (m *Method) addReception(result *Measurement, v View, sound Recordings) error {
	// The recorded fraction is a sum over frames, so a complete recording may fall just short of 1.
	const recordedMargin = 1e-6

	dataWindow := v.DataWindow()
	frames, err := sound.Frames(v.Hydrophone.ID, v.Hydrophone.whileDeployed(dataWindow.Widen(spectrum.FrameStep)))
	if err != nil {
		return err
	}
	whole := averageFrames(frames, dataWindow)
	if whole.recorded == 0 {
		return nil
	}
	background, backgroundFrom, err := m.measureBackground(&v, sound)
	if err != nil {
		return err
	}
	result.Receptions = append(result.Receptions, Reception{
		View:           v,
		Recorded:       whole.recorded,
		Background:     background,
		BackgroundFrom: backgroundFrom,
		Terms:          m.correctedTerms(v.Windows, frames, &background),
	})
	addIf(&result.Reasons, Clipping, whole.clipped)
	addIf(&result.Reasons, AudioGap, whole.recorded < m.Screening.MinRecorded-recordedMargin)
	addIf(&result.Reasons, NoBackground, len(backgroundFrom) == 0)
	return nil
}

// correctedTerms returns the terms of each window with their SPL and background correction, but no loss yet.
func (m *Method) correctedTerms(
	windows []Window, frames []spectrum.Frame, background *acoustics.Spectrum,
) [][acoustics.Bands]Term {
	first, last := m.bands()
	unknown := acoustics.Unknown()
	terms := make([][acoustics.Bands]Term, len(windows))
	for i, window := range windows {
		spl := MeanSPL(frames, window.Heard)
		for b := range acoustics.Bands {
			if b < first || b > last || !spl[b].Known() {
				terms[i][b] = Term{SPL: unknown, Corrected: unknown, Loss: unknown, Level: unknown}
				continue
			}
			corrected, rejected := m.Background.correct(spl[b], background[b])
			terms[i][b] = Term{SPL: spl[b], Corrected: corrected, Rejected: rejected}
		}
	}
	return terms
}

// addLosses completes every recorded term with its propagation loss and its level.
func (m *Method) addLosses(result *Measurement) error {
	water := result.Pass.Water
	model, formula := m.chooseModel(water, result.Pass.draughtM(), result.views())
	result.Formula = formula
	for _, reception := range result.Receptions {
		for i, window := range reception.Windows {
			for b := range acoustics.Bands {
				term := &reception.Terms[i][b]
				if !term.SPL.Known() {
					continue
				}
				loss, err := m.lossWithAbsorption(model, water, window.Path, b)
				if errors.Is(err, propagation.ErrNoLoss) {
					loss = acoustics.Unknown()
					add(&result.Deviations, OutsideModel)
				} else if err != nil {
					return err
				}
				term.Loss = loss
				term.Level = term.Corrected + loss
			}
		}
	}
	return nil
}

// addLevels averages the terms into a level for each recorded band, and checks that no band is missing.
func (m *Method) addLevels(result *Measurement) {
	first, last := m.bands()
	for b := first; b <= last; b++ {
		if level, recorded := m.average(result.Pass, result.Receptions, b); recorded {
			result.Levels = append(result.Levels, level)
		}
	}
	hasLevel := slices.ContainsFunc(result.Levels, func(l BandLevel) bool { return l.Level.Known() })
	addIf(&result.Reasons, NoLoss, !hasLevel && slices.Contains(result.Deviations, OutsideModel))
	addIf(&result.Deviations, Bandwidth, !m.Conditions.meetsBandwidth(result.Levels, first, last))
}
