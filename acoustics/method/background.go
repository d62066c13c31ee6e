package method

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// background returns the power mean of the quietest stretches before and after
// a pass, and those stretches. It is unknown if there are none.
func (m *Method) background(v *View, sound Recordings) (acoustics.Spectrum, []transit.Interval, error) {
	var mean meanSpectrum
	var used []transit.Interval
	for _, side := range [][]transit.Interval{v.Before, v.After} {
		best := candidate{power: acoustics.Power(math.Inf(1))}
		for _, free := range side {
			frames, err := sound.Frames(v.Hydrophone.ID, free)
			if err != nil {
				return acoustics.Spectrum{}, nil, err
			}
			if !v.stated {
				m.quietest(&best, frames, free)
			} else if listen(frames, free).recorded >= m.Screening.MinRecorded {
				best = candidate{during: free, frames: frames}
			}
		}
		if best.frames != nil {
			heard := listen(best.frames, best.during)
			for b, l := range heard.levels {
				mean.add(b, l, 1)
			}
			used = append(used, best.during)
		}
	}
	return mean.levels(), used, nil
}

// candidate is a stretch for the background, with its mean broadband power.
type candidate struct {
	during transit.Interval
	frames []spectrum.Frame
	power  acoustics.Power
}

// quietest replaces best with any quieter stretch of frames within free.
func (m *Method) quietest(best *candidate, frames []spectrum.Frame, free transit.Interval) {
	length := transit.Seconds(m.Background.DurationS)
	enough := m.Screening.MinRecorded * float64(length/spectrum.FrameStep)
	// Running totals, in which a silent frame does not count.
	power, count := make([]acoustics.Power, len(frames)+1), make([]float64, len(frames)+1)
	for i := range frames {
		var broadband acoustics.Power
		for _, l := range frames[i].LevelsDB {
			if l := acoustics.Level(l); l.Known() {
				broadband += l.Power()
			}
		}
		power[i+1], count[i+1] = power[i]+broadband, count[i]
		if broadband > 0 {
			count[i+1]++
		}
	}
	for i, j := 0, 0; i < len(frames); i++ {
		start := frames[i].Centre.Add(-spectrum.FrameStep / 2)
		during := transit.Interval{Start: start, End: start.Add(length)}
		for j < len(frames) && frames[j].Centre.Before(during.End) {
			j++
		}
		n := count[j] - count[i]
		if n < enough || start.Before(free.Start) || during.End.After(free.End) {
			continue
		}
		if mean := (power[j] - power[i]) / acoustics.Power(n); mean < best.power {
			*best = candidate{during, frames[i:j], mean}
		}
	}
}

// correct removes the background from a window's level (JASCO/VFPA 2023, 10.2)
// and reports whether the window is rejected. A rejected window loses no more
// than one that only just counts, so its level is an upper limit of the ship's
// however the background fluctuated.
func (r BackgroundRule) correct(spl, background acoustics.Level) (corrected acoustics.Level, rejected bool) {
	if !background.Known() {
		return spl, true
	}
	rise := spl - background
	if r.CorrectUpToDB > 0 && rise > r.CorrectUpToDB {
		return spl, false
	}
	return spl + (1 - (-max(rise, r.RejectBelowDB)).Power()).Level(), rise < r.RejectBelowDB
}
