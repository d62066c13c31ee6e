package schemas

import "time"

// Health is a row of the table health: one hydrophone on one day.
type Health struct {
	Hydrophone        string      `parquet:"hydrophone" unit:"none" doc:"The hydrophone's id"`
	Start             time.Time   `parquet:"start_time" unit:"UTC" doc:"Start of the day"`
	OnlyTransits      bool        `parquet:"only_transits" unit:"none" doc:"Whether audio was read only around transits, so that the row describes only that audio"`
	DeployedS         float64     `parquet:"deployed_s" unit:"s" doc:"How much of the day the hydrophone was deployed"`
	RecordedS         float64     `parquet:"recorded_s" unit:"s" doc:"Recording effort: half a second for each frame that has a level"`
	SilentS           float64     `parquet:"silent_s" unit:"s" doc:"Time in frames of digital silence, which is not part of recorded_s"`
	ClippedS          float64     `parquet:"clipped_s" unit:"s" doc:"The part of recorded_s in clipped frames"`
	DropoutS          float64     `parquet:"dropout_s" unit:"s" doc:"The part of recorded_s that is runs of zeros; null if some frames were not examined for them"`
	FlowNoiseS        float64     `parquet:"flow_noise_s" unit:"s" doc:"The part of recorded_s with the spectrum of flow noise; null without the bands from 12.5 to 80 Hz"`
	NoiseFloorDB      float64     `parquet:"noise_floor_db" unit:"dB re 1 µPa" doc:"Broadband level that 5 % of five-second means do not exceed"`
	MedianDB          float64     `parquet:"median_db" unit:"dB re 1 µPa" doc:"Median broadband level of five-second means"`
	LoudDB            float64     `parquet:"loud_db" unit:"dB re 1 µPa" doc:"Broadband level that 95 % of five-second means do not exceed"`
	AboveFellowsDB    float64     `parquet:"above_fellows_db" unit:"dB" doc:"Level above that of the station's other hydrophones at the same times; null if it recorded alone"`
	AbovePastDB       float64     `parquet:"above_past_db" unit:"dB" doc:"Noise floor above its median of the 14 days before; null if they have no sound"`
	StepTimes         []time.Time `parquet:"step_times" unit:"UTC" doc:"When the level stepped, as it does when the gain changes"`
	StepsDB           []float64   `parquet:"steps_db" unit:"dB" doc:"The size of each of those steps"`
	ClockOffsetS      float64     `parquet:"clock_offset_s" unit:"s" doc:"How long after their AIS times ships are heard; null if the day does not show it"`
	ClockPasses       int         `parquet:"clock_passes" unit:"none" doc:"Passes that are heard at that offset"`
	LoudEvents        int         `parquet:"loud_events" unit:"none" doc:"Times that the level rose and fell by 10 dB or more, as when a vessel passes"`
	UnexplainedEvents int         `parquet:"unexplained_events" unit:"none" doc:"The loud events that no AIS vessel explains"`
	UnexplainedTimes  []time.Time `parquet:"unexplained_times" unit:"UTC" doc:"The middle of each of those"`
	Faults            []string    `parquet:"faults" unit:"none" doc:"Any of no_sound, too_quiet, too_loud, step and clock"`
}
