package dataset

// This file has the rows of the tables of passby fleet, which are also the objects of its JSON output.

// ClassColumn is the first column of each of those tables.
type ClassColumn struct {
	Class string `parquet:"vessel_class" unit:"none" doc:"The ship's one class: the register's, else that of its fastest pass"`
}

// BandColumns say which class and band a row describes.
type BandColumns struct {
	ClassColumn
	BandHz float64 `parquet:"band_hz" unit:"Hz" doc:"Nominal centre of the decidecade band; null for the broadband level, whose range is in the table classes"`
}

// CountColumns count the passes by the kind of level that they have.
type CountColumns struct {
	Measured    int `parquet:"measured" unit:"none" doc:"Passes with a measured level"`
	UpperLimits int `parquet:"upper_limits" unit:"none" doc:"Passes with only an upper limit"`
	Invalid     int `parquet:"invalid" unit:"none" doc:"Passes whose level is invalid"`
	Missing     int `parquet:"missing" unit:"none" doc:"Passes without a level to judge"`
}

// SampleColumns describe the data behind a fit.
type SampleColumns struct {
	CountColumns
	Passes         int    `parquet:"passes_used" unit:"none" doc:"Passes in the fit"`
	Ships          int    `parquet:"ships_used" unit:"none" doc:"Ships in the fit"`
	TheseShipsOnly bool   `parquet:"these_ships_only" unit:"none" doc:"Whether there are under five ships, so that intervals hold for them and not for their class"`
	Cause          string `parquet:"cause" unit:"none" doc:"Why there is no result"`
}

// ClassRow is a row of the table fleet/classes.
type ClassRow struct {
	ClassColumn
	Transits        int     `parquet:"transits" unit:"none" doc:"Accepted passes"`
	Ships           int     `parquet:"vessels" unit:"none" doc:"Ships that made them"`
	Slope           float64 `parquet:"speed_slope_db_per_decade" unit:"dB per decade" doc:"Slope of the broadband level on lg speed"`
	Cause           string  `parquet:"speed_slope_cause" unit:"none" doc:"Why there is no slope"`
	Method          string  `parquet:"method" unit:"none" doc:"The method"`
	Metric          string  `parquet:"metric" unit:"none" doc:"What band levels are, with the reference value"`
	BroadbandMetric string  `parquet:"broadband_metric" unit:"none" doc:"What broadband levels are; never per hertz"`
	LowestHz        float64 `parquet:"broadband_lowest_hz,optional" unit:"Hz" doc:"First band of the broadband level"`
	HighestHz       float64 `parquet:"broadband_highest_hz,optional" unit:"Hz" doc:"Last band of the broadband level"`
	SpeedBasis      string  `parquet:"speed_basis" unit:"none" doc:"through water, or over ground"`
	MeanKn          float64 `parquet:"mean_speed_kn" unit:"kn" doc:"Mean speed of the passes"`
	ReferenceKn     float64 `parquet:"reference_speed_kn" unit:"kn" doc:"The class's reference speed in JOMOPANS-ECHO"`
	Scaling         float64 `parquet:"scaling_db_per_decade" unit:"dB per decade" doc:"Slope that scaled the ships' levels"`
	ScalingFitted   bool    `parquet:"scaling_fitted" unit:"none" doc:"Whether that is the fitted slope, and not JOMOPANS-ECHO's"`
	BaselinePasses  int     `parquet:"baseline_transits" unit:"none" doc:"Accepted passes of the baseline"`
	BaselineKn      float64 `parquet:"baseline_mean_speed_kn" unit:"kn" doc:"Their mean speed"`
}

// PercentileRow is a row of the table fleet/percentiles.
type PercentileRow struct {
	BandColumns
	Quantity string `parquet:"quantity" unit:"none" doc:"level, or jomopans_excess: the source level at 6 m less JOMOPANS-ECHO's"`
	CountColumns
	Percent   float64 `parquet:"percent" unit:"%" doc:"Share of the passes that do not exceed the level"`
	Level     float64 `parquet:"level_db" unit:"dB, as metric says" doc:"The percentile; null if its bounds lie over 1 dB apart"`
	LevelLow  float64 `parquet:"level_low_db" unit:"dB, as metric says" doc:"The least it can be, whatever limits and invalid levels hide; null if unbounded"`
	LevelHigh float64 `parquet:"level_high_db" unit:"dB, as metric says" doc:"The most it can be; null if unbounded"`
}

// RegressionRow is a row of the table fleet/regressions.
type RegressionRow struct {
	BandColumns
	SampleColumns
	Level            float64  `parquet:"level_db" unit:"dB, as metric says" doc:"Level at the reference speed, draught and length"`
	LevelLow         float64  `parquet:"level_low_db" unit:"dB, as metric says" doc:"Lower end of its 95 % interval"`
	LevelHigh        float64  `parquet:"level_high_db" unit:"dB, as metric says" doc:"Upper end of its 95 % interval"`
	Speed            float64  `parquet:"speed_slope_db_per_decade" unit:"dB per decade" doc:"Slope on lg speed"`
	SpeedLow         float64  `parquet:"speed_slope_low_db_per_decade" unit:"dB per decade" doc:"Lower end of its 95 % interval"`
	SpeedHigh        float64  `parquet:"speed_slope_high_db_per_decade" unit:"dB per decade" doc:"Upper end of its 95 % interval"`
	SpeedReference   float64  `parquet:"reference_speed_kn" unit:"kn" doc:"The speed at which its term is 0"`
	Draught          float64  `parquet:"draught_slope_db_per_decade" unit:"dB per decade" doc:"Slope on lg draught"`
	DraughtLow       float64  `parquet:"draught_slope_low_db_per_decade" unit:"dB per decade" doc:"Lower end of its 95 % interval"`
	DraughtHigh      float64  `parquet:"draught_slope_high_db_per_decade" unit:"dB per decade" doc:"Upper end of its 95 % interval"`
	DraughtReference float64  `parquet:"reference_draught_m" unit:"m" doc:"The draught at which its term is 0"`
	Length           float64  `parquet:"length_slope_db_per_decade" unit:"dB per decade" doc:"Slope on lg length"`
	LengthLow        float64  `parquet:"length_slope_low_db_per_decade" unit:"dB per decade" doc:"Lower end of its 95 % interval"`
	LengthHigh       float64  `parquet:"length_slope_high_db_per_decade" unit:"dB per decade" doc:"Upper end of its 95 % interval"`
	LengthReference  float64  `parquet:"reference_length_m" unit:"m" doc:"The length at which its term is 0"`
	LeftOut          []string `parquet:"left_out" unit:"none" doc:"The terms that the data cannot support, and why"`
	Scatter          float64  `parquet:"scatter_db" unit:"dB" doc:"Standard deviation of a pass about the law"`
}

// ShipRow is a row of the table fleet/ships.
type ShipRow struct {
	ClassColumn
	MMSI int64  `parquet:"mmsi" unit:"none" doc:"The ship's Maritime Mobile Service Identity"`
	Name string `parquet:"vessel_name" unit:"none" doc:"Name, as last heard"`
	Rank int    `parquet:"rank,optional" unit:"none" doc:"1 for the loudest of the class, by the level that a ship is shown to reach"`
	CountColumns
	Scaled         float64 `parquet:"scaled_level_db" unit:"dB, as broadband_metric says" doc:"Mean broadband level at the reference speed; null if upper limits hide over 1 dB"`
	ScaledLow      float64 `parquet:"scaled_level_low_db" unit:"dB, as broadband_metric says" doc:"Lower end of its 95 % interval"`
	ScaledHigh     float64 `parquet:"scaled_level_high_db" unit:"dB, as broadband_metric says" doc:"Upper end of its 95 % interval"`
	Percentile     float64 `parquet:"percentile" unit:"%" doc:"Share of the class's ships that are quieter"`
	PercentileLow  float64 `parquet:"percentile_low" unit:"%" doc:"The same for the lower end of the level's interval"`
	PercentileHigh float64 `parquet:"percentile_high" unit:"%" doc:"The same for the upper end"`
	Excess         float64 `parquet:"jomopans_excess_db" unit:"dB" doc:"Median broadband source level at 6 m less JOMOPANS-ECHO's"`
	ExcessLow      float64 `parquet:"jomopans_excess_low_db" unit:"dB" doc:"The least it can be, whatever upper limits hide"`
	ExcessHigh     float64 `parquet:"jomopans_excess_high_db" unit:"dB" doc:"The most it can be"`
}

// DifferenceRow is a row of the table fleet/differences.
type DifferenceRow struct {
	BandColumns
	Comparison string `parquet:"comparison" unit:"none" doc:"periods (the period less the baseline) or methods (the second less the first)"`
	SampleColumns
	Difference     float64 `parquet:"difference_db" unit:"dB" doc:"Difference of the mean levels"`
	DifferenceLow  float64 `parquet:"difference_low_db" unit:"dB" doc:"Lower end of its 95 % interval"`
	DifferenceHigh float64 `parquet:"difference_high_db" unit:"dB" doc:"Upper end of its 95 % interval"`
}
