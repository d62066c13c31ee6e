package health

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/schemas"
)

// PastDays is the number of earlier days with which a day is compared.
const PastDays = 14

// The values of the column faults.
const (
	noSound    = "no_sound"
	tooQuiet   = "too_quiet"
	tooLoud    = "too_loud"
	stepped    = "step"
	wrongClock = "clock"
)

// The levels, in dB re 1 µPa, outside which no sea stays for long: broadband, and in the octaves of 63 and 125 Hz.
const (
	quietestSeaDB        = 55
	loudestSeaDB         = 180
	quietestLowOctavesDB = 50
)

// Rows returns a day's rows of the table health. around holds, in order, the summaries that exist from
// [PastDays] before the day to the day after it, whose passes a slow clock puts into this day's recording.
func Rows(day *Summary, around []*Summary) []schemas.Health {
	var past []*Summary
	for _, other := range slices.Backward(around) {
		if other.Day.Start.Before(day.Day.Start) {
			past = append(past, other)
		}
	}
	overnight := stepsBetweenDays(day, past)
	var rows []schemas.Health
	for _, id := range slices.Sorted(maps.Keys(day.Hydrophones)) {
		row := effortRow(day, id)
		// If only the audio of passes was read, then a day without passes has none.
		addFault(&row, noSound, row.RecordedS == 0 && (row.SilentS > 0 || !row.OnlyTransits))
		if today := day.Hydrophones[id].Sound; today != nil {
			steps := today.Steps
			if size, ok := overnight[id]; ok {
				steps = slices.Concat([]step{{today.Opening.Time, size}}, steps)
			}
			addLevels(&row, today, soundsOf(id, past), steps)
			addEvents(&row, today, passesOf(id, around))
		}
		rows = append(rows, row)
	}
	return rows
}

// effortRow returns a row in which only the effort is known.
func effortRow(day *Summary, id string) schemas.Health {
	h := day.Hydrophones[id]
	unknown := math.NaN()
	row := schemas.Health{
		Hydrophone:     id,
		Start:          day.Day.Start,
		OnlyTransits:   day.OnlyTransits,
		DeployedS:      h.DeployedS,
		RecordedS:      h.Effort.RecordedS,
		SilentS:        h.Effort.SilentS,
		ClippedS:       h.Effort.ClippedS,
		DropoutS:       round(h.Effort.DropoutS),
		FlowNoiseS:     unknown,
		NoiseFloorDB:   unknown,
		MedianDB:       unknown,
		LoudDB:         unknown,
		AboveFellowsDB: unknown,
		AbovePastDB:    unknown,
		ClockOffsetS:   unknown,
	}
	if h.Effort.Unexamined {
		row.DropoutS = unknown
	}
	return row
}

func addLevels(row *schemas.Health, today *sound, earlier []*sound, steps []step) {
	row.NoiseFloorDB = round(today.FloorDB)
	row.MedianDB = round(today.MedianDB)
	row.LoudDB = round(today.LoudDB)
	row.AboveFellowsDB = round(today.AboveFellowsDB)
	row.AbovePastDB = round(abovePast(today.Floor, earlier))
	if today.FlowShare != nil {
		row.FlowNoiseS = math.Round(*today.FlowShare * row.RecordedS)
	}
	for _, step := range steps {
		row.StepTimes = append(row.StepTimes, timeOf(step.Time))
		row.StepsDB = append(row.StepsDB, round(step.SizeDB))
	}
	lowOctavesDB := (today.Floor[octave63Hz] + today.Floor[octave125Hz]) / 2
	addFault(row, tooQuiet, today.FloorDB < quietestSeaDB || lowOctavesDB < quietestLowOctavesDB)
	addFault(row, tooLoud, today.LoudDB > loudestSeaDB)
	addFault(row, stepped, len(steps) > 0)
}

func addEvents(row *schemas.Health, today *sound, passes []pass) {
	clock := alignClock(today.Events, passes, today.Opening.Time, today.Closing.Time)
	row.ClockOffsetS = clock.offsetS()
	row.ClockPasses = len(clock)
	var offsetS float64
	if clock != nil {
		offsetS = clock.offsetS()
		addFault(row, wrongClock, !clock.onTime())
	}
	for _, e := range today.Events {
		if !e.Loud {
			continue
		}
		row.LoudEvents++
		if !e.explained(passes, offsetS) {
			row.UnexplainedEvents++
			row.UnexplainedTimes = append(row.UnexplainedTimes, timeOf(e.Time))
		}
	}
}

func addFault(row *schemas.Health, fault string, present bool) {
	if present {
		row.Faults = append(row.Faults, fault)
	}
}

// soundsOf returns a hydrophone's sound on those of some days on which it has any.
func soundsOf(id string, days []*Summary) []*sound {
	var sounds []*sound
	for _, day := range days {
		if h := day.Hydrophones[id]; h != nil && h.Sound != nil {
			sounds = append(sounds, h.Sound)
		}
	}
	return sounds
}

func passesOf(id string, days []*Summary) []pass {
	var passes []pass
	for _, day := range days {
		if h := day.Hydrophones[id]; h != nil {
			passes = append(passes, h.Passes...)
		}
	}
	return passes
}

// abovePast returns the median, over the octaves, of a noise floor less the median of the earlier ones.
func abovePast(floor octaves, earlier []*sound) decibels {
	var floors []octaves
	for _, day := range earlier {
		floors = append(floors, day.Floor)
	}
	difference := floor.minus(quantiles(floors, 0.5))
	return median(difference[:])
}

func timeOf(seconds float64) time.Time { return time.Unix(int64(seconds), 0).UTC() }
