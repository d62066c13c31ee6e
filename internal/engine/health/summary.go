// Package health judges a station's hydrophones and clocks from its frames and tracks. It works in two steps:
//
//  1. A [Survey] reads one day, and reduces it to a [Summary] of a few kilobytes.
//  2. [Rows] compares a day's summary with those of the days around it, and gives the rows of the table health.
//
// The second step reads no frames, so it is cheap to repeat when a neighbouring day arrives or changes.
package health

import (
	"cmp"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// Summary is what one day shows by itself. It is stored as JSON.
type Summary struct {
	Day transit.Interval `json:"day"`
	// OnlyTransits is set if audio was read only around transits.
	OnlyTransits bool                   `json:"only_transits,omitempty"`
	Hydrophones  map[string]*hydrophone `json:"hydrophones"`
}

// hydrophone is one hydrophone's part of a summary.
type hydrophone struct {
	DeployedS float64 `json:"deployed_s"`
	Effort    effort  `json:"effort"`
	Passes    []pass  `json:"passes,omitempty"`
	// Sound is nil if the hydrophone recorded none.
	Sound *sound `json:"sound,omitempty"`
}

// sound summarises what a hydrophone recorded.
type sound struct {
	FloorDB        decibels `json:"floor_db"`
	MedianDB       decibels `json:"median_db"`
	LoudDB         decibels `json:"loud_db"`
	AboveFellowsDB decibels `json:"above_fellows_db"`
	// FlowShare is nil without the lowest octaves.
	FlowShare *float64 `json:"flow_share,omitempty"`
	Floor     octaves  `json:"floor"`
	// Opening lasts until the first of Steps, and Closing from the last. Without steps, both are the whole day.
	Opening stretch `json:"opening"`
	Closing stretch `json:"closing"`
	Steps   []step  `json:"steps,omitempty"`
	Events  []event `json:"events,omitempty"`
}

// Survey collects one day's frames. It keeps about 2 MB for each hydrophone.
type Survey struct {
	day       transit.Interval
	series    map[string]*series
	deployedS map[string]float64
}

// NewSurvey starts the survey of a day. The fixes must come from [transit.Clean].
func NewSurvey(day transit.Interval, deployments []method.Hydrophone, fixes []transit.Fix) *Survey {
	survey := &Survey{day: day, series: map[string]*series{}, deployedS: map[string]float64{}}
	for _, h := range deployments {
		during := day.Intersect(cmp.Or(h.Deployed, day))
		if during.Duration() <= 0 {
			continue
		}
		survey.deployedS[h.ID] += during.Duration().Seconds()
		s := survey.seriesOf(h.ID)
		s.passes = append(s.passes, findPasses(fixes, h, during)...)
		slices.SortStableFunc(s.passes, func(a, b pass) int { return cmp.Compare(a.Time, b.Time) })
	}
	return survey
}

func (s *Survey) seriesOf(id string) *series {
	if s.series[id] == nil {
		s.series[id] = &series{}
	}
	return s.series[id]
}

// AddHour adds each hydrophone's frames of one hour. The hours must be added in order.
func (s *Survey) AddHour(frames map[string][]spectrum.Frame) {
	for id := range frames {
		s.seriesOf(id).add(frames[id])
	}
}

// Summary returns the summary of the hours that were added.
func (s *Survey) Summary() *Summary {
	summary := &Summary{Day: s.day, Hydrophones: map[string]*hydrophone{}}
	steps := stepsWithinDay(s.series)
	for id, own := range s.series {
		h := &hydrophone{DeployedS: s.deployedS[id], Effort: own.effort, Passes: own.passes}
		if len(own.times) > 0 {
			h.Sound = own.summarise(s.fellowsOf(id), steps[id])
		}
		summary.Hydrophones[id] = h
	}
	return summary
}

func (s *Survey) fellowsOf(id string) []*series {
	var fellows []*series
	for other, fellow := range s.series {
		if other != id {
			fellows = append(fellows, fellow)
		}
	}
	return fellows
}

func (s *series) summarise(fellows []*series, steps []step) *sound {
	openingEnd, closingStart := len(s.times), 0
	if len(steps) > 0 {
		openingEnd, _ = s.index(steps[0].Time)
		closingStart, _ = s.index(steps[len(steps)-1].Time)
	}
	result := &sound{
		FloorDB:        quantile(s.broadband, floorFraction),
		MedianDB:       median(s.broadband),
		LoudDB:         quantile(s.broadband, 1-floorFraction),
		AboveFellowsDB: s.aboveFellows(fellows),
		Floor:          quantiles(s.spectra, floorFraction),
		Opening:        s.opening(0, openingEnd),
		Closing:        s.closing(closingStart, len(s.times)),
		Steps:          steps,
		Events:         s.events(),
	}
	if share := s.flowShare(); known(share) {
		result.FlowShare = &share
	}
	return result
}
