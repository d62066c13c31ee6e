package dataset

import (
	"context"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/schemas"
)

// WriteResults writes a day's file of every result table for one method.
// The table transits comes last, so a reader who finds a pass also finds its levels.
func (s Station) WriteResults(
	ctx context.Context, d Day, m method.Method, site *method.Site, passes []Reviewed,
) error {
	settings := map[string]any{"method": m, "water": site.Water, "hydrophones": site.Hydrophones}
	for _, table := range slices.Backward(ResultTables()) {
		encode := func(metadata map[string]string) ([]byte, error) {
			return table.encodeResults(passes, metadata)
		}
		if err := writeParquet(ctx, s.Path(s.ResultFile(table, m.Name, d)), settings, encode); err != nil {
			return err
		}
	}
	return nil
}

// TransitRow returns a pass's row of the table transits.
func TransitRow(m Reviewed) schemas.Transit {
	pass := m.Pass
	return schemas.Transit{
		TransitID:       pass.ID,
		MMSI:            int64(pass.MMSI),
		IMO:             pass.Vessel.IMO,
		VesselName:      pass.Vessel.Name,
		CallSign:        pass.Vessel.CallSign,
		VesselClass:     string(pass.Class),
		Registered:      pass.Vessel.Class != "",
		AISType:         pass.Vessel.Type,
		LengthM:         pass.Vessel.LengthM,
		BeamM:           pass.Vessel.BeamM,
		DraughtM:        pass.Vessel.DraughtM,
		SourceDepthM:    round(pass.SourceDepthM),
		CPATime:         pass.CPA.Time.UTC(),
		AcousticOffsetS: round(m.AcousticOffsetS),
		CPAM:            round(pass.CPA.RangeM),
		SpeedKn:         round(pass.SpeedKn),
		WaterSpeedKn:    round(pass.WaterSpeedKn),
		CourseDeg:       round(pass.CourseDeg),
		Side:            string(pass.CPA.Side),
		WaterDepthM:     pass.Water.DepthM,
		SoundSpeedMPS:   pass.Water.SoundSpeedMPS,
		WindMPS:         pass.WindMPS,
		Formula:         m.Formula,
		Accepted:        m.Accepted(),
		AutoAccepted:    len(m.Reasons) == 0,
		Reasons:         toStrings(m.Reasons),
		Deviations:      toStrings(m.Deviations),
		Review:          m.Decision.Outcome,
		ReviewNote:      m.Decision.Note,
	}
}

func transitRows(m Reviewed) []schemas.Transit { return []schemas.Transit{TransitRow(m)} }

// round keeps six decimals. That removes floating-point error, so a query for 17 kn finds a ship that made 17 kn.
func round(x float64) float64 { return math.Round(x*1e6) / 1e6 }

func toStrings[T ~string](values []T) []string {
	list := make([]string, len(values))
	for i, value := range values {
		list[i] = string(value)
	}
	return list
}

func windowRows(m *method.Measurement) []schemas.Window {
	var rows []schemas.Window
	for r, reception := range slices.Concat(m.Receptions, m.Excluded) {
		for i, window := range reception.Windows {
			for band, term := range reception.Terms[i] {
				if !term.SPL.Known() {
					continue
				}
				rows = append(rows, schemas.Window{
					TransitID:    m.Pass.ID,
					Hydrophone:   reception.Hydrophone.ID,
					Window:       i + 1,
					BandHz:       acoustics.Band(band).NominalHz(),
					Start:        window.Heard.Start,
					End:          window.Heard.End,
					SPLDB:        float64(term.SPL),
					BackgroundDB: float64(reception.Background[band]),
					CorrectedDB:  float64(term.Corrected),
					RangeM:       window.Path.RangeM,
					SlantRangeM:  window.Path.SlantRangeM(),
					AngleDeg:     window.Path.Depression() * 180 / math.Pi,
					LossDB:       float64(term.Loss),
					LevelDB:      float64(term.Level),
					Rejected:     term.Rejected,
					Excluded:     r >= len(m.Receptions),
				})
			}
		}
	}
	return rows
}

func disturbanceRows(m *method.Measurement) []schemas.Disturbance {
	var rows []schemas.Disturbance
	for _, reception := range slices.Concat(m.Receptions, m.Excluded) {
		for _, disturbance := range reception.Disturbances {
			rows = append(rows, schemas.Disturbance{
				TransitID:  m.Pass.ID,
				Hydrophone: reception.Hydrophone.ID,
				Start:      disturbance.During.Start,
				End:        disturbance.During.End,
				LowestHz:   disturbance.Lowest.NominalHz(),
				HighestHz:  disturbance.Highest.NominalHz(),
				Cause:      string(disturbance.Cause),
			})
		}
	}
	return rows
}
