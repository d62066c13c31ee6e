// Package timeline places a recorder's files in time, and turns them into frames.
//
// Files that meet within [Slack] are joined sample to sample, so the frames do
// not depend on how the sound was cut into files. No frame bridges a real gap.
package timeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/timestamp"
)

// Recorder is a series of files with one clock, and the hydrophones in them.
type Recorder struct {
	Files    []blob.Pattern `json:"Files,omitempty"`
	Clock    Clock          `json:"Clock"`
	Channels []Channel      `json:"Channels"`
}

// Channel is one deployment of a hydrophone on a recorder.
type Channel struct {
	Hydrophone string `json:"Hydrophone"`
	// Index counts from 0.
	Index       int                  `json:"Index"`
	Deployed    transit.Interval     `json:"Deployed"`
	Calibration spectrum.Calibration `json:"Calibration"`
	// Counts is set if Calibration is that of one count and not of full scale.
	// The converter has CountBits bits, or as many as the file if that is 0.
	Counts    bool `json:"Counts,omitempty"`
	CountBits int  `json:"CountBits,omitempty"`
}

// gain returns what must be added to the channel's calibration for a file's encoding.
func (c *Channel) gain(e audio.Encoding) acoustics.Level {
	switch {
	case !c.Counts:
		return 0
	case c.CountBits > 0:
		e.Bits = c.CountBits
	case e.Float:
		return acoustics.Unknown()
	}
	return acoustics.Power(math.Ldexp(1, 2*(e.Bits-1))).Level()
}

// Contradicts reports whether a recorder states a calibration that is far from the channel's flat one.
func (c *Channel) Contradicts(h *audio.Header) bool {
	const toleranceDB = 2 // headers round the sensitivity
	return h.PeakVolts > 0 && h.SensitivityDB < 0 && c.Calibration.Curve == nil &&
		math.Abs(20*math.Log10(h.PeakVolts)-h.SensitivityDB-float64(c.Calibration.FullScale)) > toleranceDB
}

// Recording is a file whose header was read.
type Recording struct {
	// Name is the path as the station file spells it.
	Name   string       `json:"Name"`
	Object blob.Object  `json:"Object"`
	Header audio.Header `json:"Header"`
	// Gone is set if the file no longer exists.
	Gone bool `json:"Gone,omitempty"`
}

// ReadHeader reads the recording's header from its object.
func (r *Recording) ReadHeader(ctx context.Context) error {
	return blob.Read(ctx, r.Object, func(file *io.SectionReader) (err error) {
		r.Header, err = audio.ReadHeader(file)
		return err
	})
}

// Problem is an input that was set aside, in whole or in part.
type Problem struct {
	Path  string `json:"Path"`
	Cause string `json:"Cause"`
	// Time decides the day under which it is listed.
	Time time.Time `json:"Time"`
}

// Clock says how a recorder's time stamps become UTC.
type Clock struct {
	Timezone   string           `json:"Timezone,omitempty"`
	TimeFormat timestamp.Format `json:"TimeFormat,omitempty"`
	// The clock was OffsetS ahead at the time Set, and gains DriftSPerDay.
	OffsetS      float64   `json:"OffsetS,omitempty"`
	DriftSPerDay float64   `json:"DriftSPerDay,omitempty"`
	Set          time.Time `json:"Set,omitzero"`
	// SkipS is how much of the start of each file is not used.
	SkipS float64 `json:"SkipS,omitempty"`
}

// correct returns the true time at which the clock showed t.
func (c Clock) correct(t time.Time) time.Time {
	ahead := c.OffsetS
	if c.DriftSPerDay != 0 {
		ahead += c.DriftSPerDay * t.Sub(c.Set).Hours() / 24
	}
	return t.Add(-transit.Seconds(ahead))
}

// Start is when a recording began, before the clock's error is removed.
type Start struct {
	// Times has two entries in the hour that the end of summer time repeats.
	Times  []time.Time
	Source string
	// Warning says so if two sources disagree.
	Warning string
}

// ErrNoTime is the error for a recording that does not say when it began.
var ErrNoTime = errors.New("neither its name nor its metadata gives a start time; set time_format if the name holds one")

var triggered = regexp.MustCompile(`_\d{6}T\.(?i:wav)$`)

// Start finds the start of a recording. The user's time format comes first.
// Next comes metadata, unless it disagrees with the name, for an excerpt keeps
// the metadata of the file that it was cut from. Only metadata that states its
// zone holds against a name that does not and is off by whole quarter hours.
func (c Clock) Start(name string, h *audio.Header) (Start, error) {
	const agreement = 2 * time.Second
	zone, err := timestamp.Zone(c.Timezone)
	if err != nil {
		return Start{}, err
	}
	if triggered.MatchString(name) && h.StartSource != "" {
		return Start{}, errors.New("it is a triggered AudioMoth recording, whose silences are left out; expand it with the AudioMoth Configuration App")
	}
	named, hasName := timestamp.InName(path.Base(name))
	if c.TimeFormat != "" {
		if named, hasName = c.TimeFormat.InName(name); !hasName {
			return Start{}, fmt.Errorf("its name does not fit the time_format %q", c.TimeFormat)
		}
	}
	stamp, start := named, Start{Source: "name"}
	switch {
	case !hasName && h.StartSource == "":
		return Start{}, ErrNoTime
	case !hasName:
		stamp, start.Source = h.Start, h.StartSource
	case h.StartSource != "":
		byMetadata, errMetadata := h.Start.Near(zone, named.Time)
		byName, errName := named.Near(zone, byMetadata)
		if errMetadata == nil && errName == nil && !h.Start.Zoned {
			byMetadata, _ = h.Start.Near(zone, byName)
		}
		apart := byName.Sub(byMetadata)
		zoneSlip := h.Start.Zoned && !named.Zoned && apart.Abs() <= 14*time.Hour && (apart-apart.Round(15*time.Minute)).Abs() <= agreement &&
			apart.Abs() > 45*time.Minute && c.Timezone == ""
		if c.TimeFormat == "" && errMetadata == nil && (apart.Abs() <= agreement || zoneSlip || errName != nil) {
			stamp, start.Source = h.Start, h.StartSource
			if named.Zoned && !stamp.Zoned && errName == nil {
				stamp = timestamp.Stamp{Time: byMetadata, Zoned: true}
			}
		}
		if errMetadata == nil && errName == nil && apart.Abs() > agreement {
			start.Warning = fmt.Sprintf("its name says %s and its %s %s; the %s was used",
				byName.Format(time.RFC3339), h.StartSource, byMetadata.Format(time.RFC3339), start.Source)
		}
	}
	if start.Times = stamp.In(zone); len(start.Times) == 0 {
		_, err = stamp.Near(zone, time.Time{})
		return start, err
	}
	for _, claim := range h.Overruled {
		if other, err := claim.Start.Near(zone, start.Times[0]); err == nil && start.Warning == "" && other.Sub(start.Times[0]).Abs() > agreement {
			start.Warning = fmt.Sprintf("its %s says %s and its %s %s; the %[1]s was used",
				start.Source, start.Times[0].Format(time.RFC3339), claim.Source, other.Format(time.RFC3339))
		}
	}
	return start, nil
}
