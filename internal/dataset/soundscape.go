package dataset

import "time"

// SoundscapeRow is a row of the soundscape tables: one band of one hydrophone in one kind of traffic,
// over an hour, a day or the period. A band has a row only if some frame has a level in it.
type SoundscapeRow struct {
	Hydrophone string    `parquet:"hydrophone" unit:"none" doc:"The hydrophone's id"`
	Start      time.Time `parquet:"start_time" unit:"UTC" doc:"Start of the hour, the day, or the first day with frames"`
	End        time.Time `parquet:"end_time" unit:"UTC" doc:"End of the hour, the day, or the last day with frames"`
	Traffic    string    `parquet:"traffic" unit:"none" doc:"all; or its parts: ships_near (a vessel under way within 2 km), no_ships, and no_ais (not known)"`
	Biased     bool      `parquet:"biased" unit:"none" doc:"Whether audio was read only around transits, so that the row does not stand for its time"`
	BandHz     float64   `parquet:"band_hz" unit:"Hz" doc:"Nominal centre of the decidecade band"`
	RecordedS  float64   `parquet:"recorded_s" unit:"s" doc:"Recording effort: half a second for each frame with a level in the band"`
	ClippedS   float64   `parquet:"clipped_s" unit:"s" doc:"The part of recorded_s in clipped frames, which count in the levels"`
	SilentS    float64   `parquet:"silent_s" unit:"s" doc:"Time in frames without any level, which count in nothing else"`
	MeanDB     float64   `parquet:"mean_db" unit:"dB re 1 µPa" doc:"Level of the mean of the frames' squared pressures"`
	P5DB       float64   `parquet:"p5_db" unit:"dB re 1 µPa" doc:"Level that 5 % of one-second frames do not exceed, to 0.1 dB"`
	P25DB      float64   `parquet:"p25_db" unit:"dB re 1 µPa" doc:"Level that 25 % of one-second frames do not exceed, to 0.1 dB"`
	P50DB      float64   `parquet:"p50_db" unit:"dB re 1 µPa" doc:"Median level of one-second frames, to 0.1 dB"`
	P75DB      float64   `parquet:"p75_db" unit:"dB re 1 µPa" doc:"Level that 75 % of one-second frames do not exceed, to 0.1 dB"`
	P95DB      float64   `parquet:"p95_db" unit:"dB re 1 µPa" doc:"Level that 95 % of one-second frames do not exceed, to 0.1 dB"`
}
