package method

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// BackgroundRule says how background noise is measured and removed.
// The signal-to-noise ratio (SNR) of a window is its SPL minus the background level.
type BackgroundRule struct {
	// DurationS is the length of the background period. The quietest one on each side of the pass is used.
	DurationS float64 `json:"duration_s" range:"1 900"`
	// WithinS is how far from the data window a background period may lie.
	WithinS float64 `json:"within_s" range:"0 2400"`
	// ClearanceM is the distance within which no vessel may be under way during a background period.
	ClearanceM float64 `json:"clearance_m" range:"0 8000"`
	// RejectBelowDB is the SNR below which a window is rejected.
	RejectBelowDB acoustics.Level `json:"reject_below_db" range:"0.1 30"`
	// CorrectUpToDB, if set, is the highest SNR at which the background is subtracted.
	CorrectUpToDB acoustics.Level `json:"correct_up_to_db" range:"0 100"`
	// Rejected is the status of a band in which more than half of the windows are rejected.
	// It also decides what happens when fewer are rejected. With upper_limit, they are left out of
	// the average. With invalid, the procedure averages every window, so the band is an upper limit.
	Rejected Status `json:"rejected" range:"upper_limit invalid"`
}

// correct subtracts the background from a window's SPL (JASCO/VFPA 2023, 10.2) and reports whether
// the window is rejected. A rejected window is corrected as if its SNR were RejectBelowDB,
// so the result is an upper limit of the ship's level however much the background fluctuated.
func (r BackgroundRule) correct(spl, background acoustics.Level) (corrected acoustics.Level, rejected bool) {
	if !background.Known() {
		return spl, true
	}
	snr := spl - background
	if r.CorrectUpToDB > 0 && snr > r.CorrectUpToDB {
		return spl, false
	}
	noiseFraction := (-max(snr, r.RejectBelowDB)).Power()
	return spl + (1 - noiseFraction).Level(), snr < r.RejectBelowDB
}

// backgroundPeriod is a time in which the background can be measured. It has no frames if none was found.
type backgroundPeriod struct {
	during transit.Interval
	frames []spectrum.Frame
	// power is the mean broadband power, by which the quietest period is chosen.
	power acoustics.Power
}

// measureBackground sets a reception's background to the power mean of the periods before and after
// the pass. The levels are unknown if there is no period on either side.
func (m *Method) measureBackground(r *Reception, sound Recordings) error {
	var mean meanSpectrum
	for _, side := range [][]transit.Interval{r.Before, r.After} {
		period, err := m.chooseBackgroundPeriod(&r.View, side, sound)
		if err != nil {
			return err
		}
		if period.frames == nil {
			continue
		}
		levels := MeanSPL(period.frames, period.during)
		for b, level := range levels {
			mean.add(b, level, 1)
		}
		r.BackgroundFrom = append(r.BackgroundFrom, period.during)
		r.backgroundLevels = append(r.backgroundLevels, levels)
	}
	r.Background = mean.levels()
	return nil
}

// chooseBackgroundPeriod returns the background period within the intervals on one side of a pass.
// An interval that the user stated is used whole, if enough of it was recorded.
// Otherwise the quietest period is used.
func (m *Method) chooseBackgroundPeriod(v *View, side []transit.Interval, sound Recordings) (backgroundPeriod, error) {
	best := backgroundPeriod{power: acoustics.Power(math.Inf(1))}
	for _, interval := range side {
		frames, err := sound.Frames(v.Hydrophone.ID, interval)
		if err != nil {
			return backgroundPeriod{}, err
		}
		if !v.backgroundStated {
			best = m.quietestPeriod(best, frames, interval)
		} else if averageFrames(frames, interval).recorded >= m.Screening.MinRecorded {
			best = backgroundPeriod{during: interval, frames: frames}
		}
	}
	return best, nil
}

// quietestPeriod returns the quietest period of frames within an interval, or best if none is quieter.
func (m *Method) quietestPeriod(
	best backgroundPeriod, frames []spectrum.Frame, within transit.Interval,
) backgroundPeriod {
	length := transit.Seconds(m.Background.DurationS)
	minFrames := m.Screening.MinRecorded * float64(length/spectrum.FrameStep)
	totalPower, totalFrames := runningTotals(frames)
	end := 0
	for first := range frames {
		start := frames[first].Centre.Add(-spectrum.FrameStep / 2)
		during := transit.Interval{Start: start, End: start.Add(length)}
		for end < len(frames) && frames[end].Centre.Before(during.End) {
			end++
		}
		count := totalFrames[end] - totalFrames[first]
		if count < minFrames || during.Start.Before(within.Start) || during.End.After(within.End) {
			continue
		}
		power := (totalPower[end] - totalPower[first]) / acoustics.Power(count)
		if power < best.power {
			best = backgroundPeriod{during: during, frames: frames[first:end], power: power}
		}
	}
	return best
}

// runningTotals returns, at index i, the total broadband power of frames[:i]
// and the number of those frames that are not silent.
func runningTotals(frames []spectrum.Frame) (power []acoustics.Power, count []float64) {
	power = make([]acoustics.Power, len(frames)+1)
	count = make([]float64, len(frames)+1)
	for i := range frames {
		broadband := broadbandPower(&frames[i])
		power[i+1] = power[i] + broadband
		count[i+1] = count[i]
		if broadband > 0 {
			count[i+1]++
		}
	}
	return power, count
}

// broadbandPower returns the sum of the powers of a frame's known bands.
func broadbandPower(frame *spectrum.Frame) acoustics.Power {
	var sum acoustics.Power
	for _, levelDB := range frame.LevelsDB {
		if level := acoustics.Level(levelDB); level.Known() {
			sum += level.Power()
		}
	}
	return sum
}
