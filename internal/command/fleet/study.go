// Package fleet makes a fleet study from the tables transits and levels: it
// loads the passes, runs the statistics of package fleet, and prints and saves them.
package fleet

import (
	"context"
	"fmt"
	"time"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/schemas"
)

// Period is the days of UTC from From to To. A zero time leaves that end open.
type Period struct {
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

func (p Period) holds(d dataset.Day) bool {
	return (p.From.IsZero() || d >= dataset.DayOf(p.From)) && (p.To.IsZero() || d <= dataset.DayOf(p.To))
}

// Request says what to study.
type Request struct {
	Out string `json:"-"`
	// Method is by default echo, or the only one stored.
	Method string `json:"method"`
	// Stations are by default all.
	Stations []string `json:"stations"`
	Period
	// Baseline, if set, is compared with the period, which then leaves out the baseline's days.
	Baseline Period `json:"baseline,omitzero"`
	// Versus names a second method to compare on the same passes.
	Versus string `json:"versus,omitempty"`
	// LowestHz and HighestHz fix the broadband range. By default it is [fleetstats.CommonRange].
	LowestHz  float64 `json:"lowest_hz,omitempty"`
	HighestHz float64 `json:"highest_hz,omitempty"`
}

// Study is the statistics of a fleet under one method.
type Study struct {
	// Request has its method and stations filled in.
	Request
	// Metric is that of band levels. See also [Study.BroadbandMetric].
	Metric method.Metric
	// Range is that of every broadband level. Without HasRange there are none.
	Range    fleetstats.Range
	HasRange bool
	// Passes are the accepted passes of the period, and Rejected the others, by station and time.
	Passes, Rejected []*Pass
	// Classes are in alphabetical order.
	Classes  []*Class
	Warnings []string

	baseline []*Pass
}

// Pass is one pass with its levels.
type Pass struct {
	Station string
	schemas.Transit
	// Class is the ship's one class, which may differ from this pass's VesselClass.
	Class transit.Class
	// Levels are in the study's metric. Those of a rejected pass may be in another.
	Levels fleetstats.Spectrum
	// Broadband is set for accepted passes only.
	Broadband fleetstats.Reading

	// excess holds the source levels until they become the excess over JOMOPANS-ECHO.
	excess          fleetstats.Spectrum
	broadbandExcess fleetstats.Reading
	// versus is the same pass, if the second method accepted it too.
	versus *Pass
}

// Class is the statistics of one vessel class.
type Class struct {
	Name   transit.Class
	Passes []*Pass
	// ThroughWater is set if speeds are through water, which takes all passes to have one.
	ThroughWater bool
	// ReferenceKn is the class's speed in JOMOPANS-ECHO, and MeanKn the mean of its passes.
	ReferenceKn, MeanKn float64
	// BaselinePasses and BaselineKn are the number and mean speed of the baseline's passes.
	BaselinePasses int
	BaselineKn     float64
	// Bands are those that any pass recorded, in ascending order.
	Bands     []Band
	Broadband Statistics
	// Scaling is the slope in dB per decade that scaled the ships' levels.
	// Unless ScalingFitted, it is JOMOPANS-ECHO's.
	Scaling       fleetstats.Estimate
	ScalingFitted bool
	// Ships has the loudest first.
	Ships []Ship

	baseline []*Pass
}

// Band is the statistics of one band.
type Band struct {
	Band acoustics.Band
	Statistics
}

// Statistics are those of one band, or of the broadband level, in one class.
type Statistics struct {
	Levels     fleetstats.Distribution
	Regression fleetstats.Regression
	// Excess is the source level at 6 m less JOMOPANS-ECHO's. It is missing
	// where the method gives no source level or the length is unknown.
	Excess fleetstats.Distribution
	// Change is the period less the baseline, and Versus the second method less
	// the first. Each is nil unless it was asked for.
	Change, Versus *fleetstats.Difference
}

// Ship is one ship's broadband level and its place in its class.
type Ship struct {
	fleetstats.Standing
	// Name is the last that was heard, as it came off the air.
	Name   string
	Passes []*Pass
	// Excess is over JOMOPANS-ECHO's broadband level, as in [Statistics].
	Excess fleetstats.Distribution
}

// Load reads the passes that r asks for, and computes their statistics.
func Load(ctx context.Context, r Request) (*Study, error) {
	s := &Study{Request: r}
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	if err := s.sumBands(); err != nil {
		return nil, err
	}
	return s, s.classify(ctx)
}

// BroadbandMetric is the metric of broadband levels, which are never per hertz.
func (s *Study) BroadbandMetric() method.Metric {
	m := s.Metric
	m.PerHertz = false
	return m
}

// SpeedKn returns the speed of a pass that the class's statistics use.
func (c *Class) SpeedKn(p *Pass) float64 {
	if c.ThroughWater {
		return p.WaterSpeedKn
	}
	return p.SpeedKn
}

// SpeedBasis returns "through water" or "over ground".
func (c *Class) SpeedBasis() string {
	if c.ThroughWater {
		return "through water"
	}
	return "over ground"
}

func (s *Study) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, text.Plain(fmt.Sprintf(format, args...)))
}
