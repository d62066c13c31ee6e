package inspect

import (
	"io"

	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/timeline"
)

// readRecording summarises a recording from its header and its name.
func (s *Summary) readRecording(file *io.SectionReader, options Options) error {
	var err error
	s.header, err = audio.ReadHeader(file)
	if err != nil {
		return err
	}
	header := &s.header
	clock := timeline.Clock{Timezone: options.Timezone, TimeFormat: options.TimeFormat}
	start, err := clock.Start(s.Path, header)
	switch {
	case err != nil:
		s.warn(err.Error())
	case len(start.Times) > 1:
		s.warn("its start falls in the hour that the end of summer time repeats; " +
			"a run takes the one at which the file before ends")
	default:
		s.start = start.Times[0]
	}
	s.addTime("start", s.start)
	s.add("start_source", start.Source)
	s.add("rate_hz", header.RateHz)
	s.add("channels", header.Channels)
	s.add("seconds", header.Seconds())
	s.add("format", header.Container+", "+header.Encoding.String())
	if n := len(header.Segments); n > 1 {
		s.add("segments", n)
		s.add("last_segment_after_s", header.Segments[n-1].After.Seconds())
	}
	if header.PeakVolts != 0 {
		s.add("sensitivity_db", header.SensitivityDB)
		s.add("peak_volts", header.PeakVolts)
	}
	s.warn(start.Warning)
	s.warn(header.Damage)
	return nil
}
