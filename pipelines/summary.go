package pipelines

import (
	"context"
	"fmt"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/planner"
	"github.com/passby/passby/internal/render/text"
)

// Summary says what a job did, and what the tables now hold for the days that it was asked about.
type Summary struct {
	Station string `json:"station"`
	Out     string `json:"out"`
	// Days counts the days asked about, and Work lists those that were stale.
	Days int    `json:"days"`
	Work []Work `json:"work"`
	// HeadersRead and LogsRead count the input files that were new or had changed.
	HeadersRead int `json:"headers_read"`
	LogsRead    int `json:"ais_logs_read"`
	// AudioBytes is the size of the stale audio, of which AudioBytesRead were read.
	AudioBytes     int64 `json:"audio_bytes"`
	AudioBytesRead int64 `json:"audio_bytes_read"`
	// AudioHours is the time for which some hydrophone has frames.
	AudioHours float64 `json:"audio_hours"`
	// GarbledAIS counts the lines and rows that made no sense, in all logs.
	GarbledAIS int             `json:"garbled_ais_records"`
	Methods    []MethodSummary `json:"methods"`
	// Problems lists the inputs that are set aside, in whole or in part, and still exist.
	Problems []Problem `json:"problems"`
	Warnings []string  `json:"warnings"`
}

// Work is what was stale on a day.
type Work struct {
	Day string `json:"day"`
	// Steps says in words what is done, and why.
	Steps []string `json:"steps"`
}

// MethodSummary counts the passes under one method.
type MethodSummary struct {
	Name     string `json:"name"`
	Passes   int    `json:"passes"`
	Accepted int    `json:"accepted"`
	// Reasons counts the rejected passes by reason. One pass may have several.
	Reasons map[string]int `json:"reasons"`
}

// Problem is an input that was set aside.
type Problem struct {
	Path  string `json:"path"`
	Cause string `json:"cause"`
}

// sumUp fills in the summary from the records as they now stand.
func (j *job) sumUp(ctx context.Context, p *planner.Plan, gone map[string]bool) error {
	s, records := j.summary, j.request.Manifests
	for _, d := range p.Days {
		record, err := j.station.Manifest(ctx, d.Day)
		if err != nil {
			return err
		}
		records[d.Day], s.AudioBytes = record, s.AudioBytes+d.Bytes
		for _, h := range d.Audio.Hours {
			s.AudioBytesRead += record.Entries[h.Key].Audio.BytesRead
		}
	}
	for _, m := range j.Methods {
		s.Methods = append(s.Methods, MethodSummary{Name: m.Name, Reasons: map[string]int{}})
	}
	var ofGone []Problem
	for _, day := range p.Asked {
		record := records[day]
		if _, active := record.Entries[dataset.TracksKey]; active {
			s.Days++
		}
		for hour := range 24 {
			if audio := record.Entries[dataset.HourKey(hour)].Audio; audio != nil {
				s.AudioHours += audio.Seconds / 3600
			}
		}
		for i := range s.Methods {
			s.Methods[i].add(record.Entries[dataset.MethodKey(s.Methods[i].Name)].Result)
		}
		for _, row := range record.ProblemRows() {
			if problem := Problem(row); gone[row.Path] {
				ofGone = append(ofGone, problem)
			} else if gone != nil && !slices.Contains(s.Problems[max(0, len(s.Problems)-8):], problem) { // a neighbouring day may repeat one
				s.Problems = append(s.Problems, problem)
			}
		}
	}
	j.checkClock(p.Asked)
	if len(ofGone) > 0 {
		j.warn(fmt.Sprintf("the table problems has %s about files that are gone, such as %s: %s", text.Count(len(ofGone), "row"), ofGone[0].Path, ofGone[0].Cause))
	}
	return nil
}

// checkClock warns if the sound of the latest passes is steadily early or late.
func (j *job) checkClock(days []dataset.Day) {
	const latest = 100
	var offsetsS []float64
	for _, day := range days {
		for _, m := range j.Methods[:min(1, len(j.Methods))] {
			if r := j.request.Manifests[day].Entries[dataset.MethodKey(m.Name)].Result; r != nil {
				offsetsS = append(offsetsS, r.OffsetsS...)
			}
		}
	}
	offsetsS = offsetsS[max(0, len(offsetsS)-latest):]
	if errorS, wrong := method.ClockError(offsetsS); wrong {
		j.warn(fmt.Sprintf("in the last %s the sound's closest approach is a steady %+.1f s from that of AIS, so the recorder's clock (or the AIS log's) is wrong; add %.1f to the hydrophones' clock_offset_s",
			text.Count(len(offsetsS), "pass"), errorS, errorS))
	}
}

func (m *MethodSummary) add(r *dataset.Result) {
	if r == nil {
		return
	}
	m.Passes, m.Accepted = m.Passes+r.Passes, m.Accepted+r.Accepted
	for reason, n := range r.Reasons {
		m.Reasons[reason] += n
	}
}
