package health

import (
	"math"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// event is a rise and fall of the level, like that of a passing vessel.
type event struct {
	// Time is the middle of the time for which the level stays within peakDB of its peak.
	Time float64 `json:"t"`
	// WidthS is how long the level stays within widthDB of its peak.
	WidthS float64 `json:"w"`
	// Loud is set if the level falls by loudDB on both sides.
	Loud bool `json:"loud,omitempty"`
}

// How far the level must fall on both sides of an event, and of a loud one, and where its width and time are taken.
const (
	eventDB = 6
	loudDB  = 10
	widthDB = 5
	peakDB  = 2
)

// events finds the day's events, in order of time.
func (s *series) events() []event {
	var events []event
	first := 0
	for end := 1; end <= len(s.times); end++ {
		if end == len(s.times) || s.gapBefore(end) {
			events = append(events, findEvents(s.times[first:end], smoothLevels(s.spectra[first:end]))...)
			first = end
		}
	}
	return events
}

// smoothLevels returns the running median of the ship level over 25 s, which knocks and calls do not move.
func smoothLevels(spectra []octaves) []decibels {
	const reach = 2
	levels := make([]decibels, len(spectra))
	for i := range spectra {
		levels[i] = spectra[i].shipLevel()
	}
	smooth := make([]decibels, len(levels))
	for i := range levels {
		smooth[i] = median(levels[max(0, i-reach):min(len(levels), i+reach+1)])
	}
	return smooth
}

// findEvents finds the events in a recording without gaps.
func findEvents(times []float64, levels []decibels) []event {
	var events []event
	for peak := range levels {
		fallsBy := func(db decibels) (start, end float64) {
			return fallTime(times, levels, peak, -1, db), fallTime(times, levels, peak, +1, db)
		}
		if start, end := fallsBy(eventDB); !known(start + end) {
			continue
		}
		start, end := fallsBy(widthDB)
		peakStart, peakEnd := fallsBy(peakDB)
		loudStart, loudEnd := fallsBy(loudDB)
		events = append(events, event{
			Time:   math.Round((peakStart + peakEnd) / 2),
			WidthS: math.Round(end - start),
			Loud:   known(loudStart + loudEnd),
		})
	}
	return events
}

// fallTime returns when the level has fallen by some decibels from a peak, going back (-1) or forward (+1) in time.
// It returns NaN if the level passes the peak first, or takes too long. Of equal peaks, the first one counts.
func fallTime(times []float64, levels []decibels, peak, direction int, db decibels) float64 {
	const maxFallS = 900
	target := levels[peak] - db
	for i := peak + direction; i >= 0 && i < len(levels) && abs(times[i]-times[peak]) <= maxFallS; i += direction {
		if levels[i] > levels[peak] || (levels[i] == levels[peak] && i < peak) {
			break
		}
		if levels[i] <= target {
			previous := i - direction
			fraction := float64((levels[previous] - target) / (levels[previous] - levels[i]))
			return times[previous] + fraction*(times[i]-times[previous])
		}
	}
	return math.NaN()
}

// pass is a closest approach of an AIS vessel that is under way.
type pass struct {
	// Time is when the sound of the closest approach reaches the hydrophone.
	Time float64 `json:"t"`
	// RangeM is the slant range.
	RangeM float64 `json:"r"`
	// WidthS is the time that the vessel takes to sail twice that range. The width of its event is proportional to it.
	WidthS float64 `json:"w"`
}

// A vessel within audibleM may explain an event. One within nearM is expected to cause one.
const (
	audibleM = 5000
	nearM    = 2000
)

// findPasses returns the passes of a hydrophone's deployment within an interval.
func findPasses(fixes []transit.Fix, h method.Hydrophone, during transit.Interval) []pass {
	const (
		minSpeedKn     = 1
		soundSpeedMPS  = 1500
		sourcePosition = 0.25 // of the ship's length, from the stern
	)
	plane := transit.NewPlane(h.Position)
	point := plane.Project(h.Position)
	var passes []pass
	for _, track := range transit.Tracks(fixes, plane) {
		for _, approach := range track.Approaches(point, audibleM) {
			speedKn := track.At(approach.Time).SpeedKn
			if !during.Contains(approach.Time) || !(speedKn >= minSpeedKn) {
				continue
			}
			approach = track.Refine(approach, point, track.VesselAt(approach.Time).Antenna.Offset(sourcePosition))
			rangeM := math.Hypot(approach.RangeM, h.DepthM)
			passes = append(passes, pass{
				Time:   math.Round(float64(approach.Time.UnixMilli())/1000 + rangeM/soundSpeedMPS),
				RangeM: math.Ceil(rangeM),
				WidthS: math.Ceil(2 * rangeM / (speedKn * transit.Knot)),
			})
		}
	}
	return passes
}

// explained reports whether some vessel passed during an event, by a clock that is offsetS ahead.
func (e event) explained(passes []pass, offsetS float64) bool {
	const minReachS = 60
	return slices.ContainsFunc(passes, func(p pass) bool {
		return abs(e.Time-offsetS-p.Time) <= max(minReachS, e.WidthS/2)
	})
}
