package health

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/schemas"
)

// Warnings describes the faults in some rows of one station, which must be in order of time. A fault that several
// hydrophones or days share gets one warning. passOffsetsS holds the acoustic offsets of the latest passes, if any.
// They show a smaller error of the clock than the rows can, and show it more exactly.
func Warnings(rows []schemas.Health, passOffsetsS []float64) []string {
	return slices.Concat(levelWarnings(rows), stepWarnings(rows), clockWarnings(rows, passOffsetsS))
}

// finding is a fault, with the rows that show it.
type finding struct {
	// value is the size of the fault in the first row.
	value float64
	at    time.Time
	rows  []schemas.Health
}

// merge adds a finding to the first of some findings that is the same fault, or else appends it.
func merge(findings []finding, next finding, same func(finding) bool) []finding {
	i := slices.IndexFunc(findings, same)
	if i < 0 {
		return append(findings, next)
	}
	findings[i].rows = append(findings[i].rows, next.rows...)
	return findings
}

// group returns the findings of one kind of fault. Rows whose values are within a tolerance show the same one.
func group(rows []schemas.Health, fault string, tolerance float64, value func(schemas.Health) float64) []finding {
	var findings []finding
	for _, row := range rows {
		if slices.Contains(row.Faults, fault) {
			same := func(f finding) bool { return abs(f.value-value(row)) <= tolerance }
			findings = merge(findings, finding{value: value(row), rows: []schemas.Health{row}}, same)
		}
	}
	return findings
}

func (f finding) hydrophones() string {
	var ids []string
	for _, row := range f.rows {
		ids = append(ids, text.Plain(row.Hydrophone))
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	if len(ids) == 1 {
		return "hydrophone " + ids[0]
	}
	return "hydrophones " + strings.Join(ids, ", ")
}

func (f finding) days() string {
	var days []string
	for _, row := range f.rows {
		days = append(days, row.Start.Format(time.DateOnly))
	}
	days = slices.Compact(days)
	if len(days) == 1 {
		return days[0]
	}
	return fmt.Sprintf("%d days from %s to %s", len(days), days[0], days[len(days)-1])
}

func levelWarnings(rows []schemas.Health) []string {
	const (
		toleranceDB = 30
		check       = "check full_scale_db, or sensitivity_db (it is negative), gain_db and peak_volts, " +
			"or the unit of calibration_file"
	)
	var warnings []string
	for _, f := range group(rows, tooQuiet, toleranceDB, func(row schemas.Health) float64 { return row.NoiseFloorDB }) {
		warnings = append(warnings, fmt.Sprintf("%s: the level on %s is as low as %.0f dB re 1 µPa, which is quieter "+
			"than any sea; %s; if 32-bit files hold 24-bit counts, set converter_bits",
			f.hydrophones(), f.days(), f.value, check))
	}
	for _, f := range group(rows, tooLoud, toleranceDB, func(row schemas.Health) float64 { return row.LoudDB }) {
		warnings = append(warnings, fmt.Sprintf("%s: the level on %s is as high as %.0f dB re 1 µPa, which is louder "+
			"than any sea; %s; if floating-point files hold counts, set converter_bits",
			f.hydrophones(), f.days(), f.value, check))
	}
	return warnings
}

func stepWarnings(rows []schemas.Health) []string {
	const (
		toleranceDB = 3
		maxWarnings = 10
	)
	var findings []finding
	for _, row := range rows {
		for i, at := range row.StepTimes {
			next := finding{value: row.StepsDB[i], at: at, rows: []schemas.Health{row}}
			findings = merge(findings, next, func(f finding) bool {
				return f.at.Sub(at).Abs() <= time.Minute && abs(f.value-next.value) <= toleranceDB
			})
		}
	}
	slices.SortStableFunc(findings, func(a, b finding) int { return a.at.Compare(b.at) })
	var warnings []string
	if earlier := len(findings) - maxWarnings; earlier > 0 {
		warnings = append(warnings, fmt.Sprintf("the table health has %s in level, besides the latest %d",
			text.Count(earlier, "earlier step"), maxWarnings))
		findings = findings[earlier:]
	}
	for _, f := range findings {
		warnings = append(warnings, fmt.Sprintf("%s: the level steps by %+.1f dB at %s UTC, alike in all bands; "+
			"if the gain was changed, start a new deployment there with its own calibration, "+
			"and if not, check the gear",
			f.hydrophones(), f.value, f.at.Round(time.Minute).Format("2006-01-02 15:04")))
	}
	return warnings
}

func clockWarnings(rows []schemas.Health, passOffsetsS []float64) []string {
	const cause = "so the recorder's clock (or the AIS log's) is wrong"
	exactS, steady := method.ClockError(passOffsetsS)
	var warnings []string
	rowOffsetS := func(row schemas.Health) float64 { return row.ClockOffsetS }
	for _, f := range group(rows, wrongClock, clockToleranceS, rowOffsetS) {
		offsetS := f.value
		if steady && abs(exactS-offsetS) <= clockToleranceS {
			offsetS = exactS
		}
		size := fmt.Sprintf("%+.1f s", offsetS)
		mend := fmt.Sprintf("add %.1f to clock_offset_s", offsetS)
		if hours := math.Round(offsetS / 3600); hours != 0 && abs(offsetS-3600*hours) <= clockToleranceS {
			size = fmt.Sprintf("%+.0f h", hours)
			mend = fmt.Sprintf("set the hydrophones' timezone (UTC%+.0f, if their times are now read as UTC), "+
				"or add %.0f to clock_offset_s", hours, 3600*hours)
		}
		warnings = append(warnings, fmt.Sprintf("%s: on %s ships are heard %s from their times in AIS, %s; %s",
			f.hydrophones(), f.days(), size, cause, mend))
	}
	if steady && len(warnings) == 0 {
		warnings = append(warnings, fmt.Sprintf("in the last %s the sound's closest approach is a steady %+.1f s "+
			"from that of AIS, %s; add %.1f to the hydrophones' clock_offset_s",
			text.Count(len(passOffsetsS), "pass"), exactS, cause, exactS))
	}
	return warnings
}
