package dataset

import (
	"math"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/schemas"
)

func levelRows(m *method.Measurement) []schemas.Level {
	var rows []schemas.Level
	for _, level := range m.Levels {
		rows = append(rows, schemas.Level{
			TransitID:           m.Pass.ID,
			MMSI:                int64(m.Pass.MMSI),
			BandHz:              level.Band.NominalHz(),
			LevelDB:             float64(level.Level),
			Metric:              m.Metric.String(),
			SourceLevelDB:       float64(level.SourceLevel),
			Status:              string(level.Status),
			Cause:               string(level.Cause),
			UncertaintyDB:       math.NaN(),
			SourceUncertaintyDB: math.NaN(),
		})
	}
	return rows
}

func uncertaintyRows(*method.Measurement) []schemas.Uncertainty { return nil }
