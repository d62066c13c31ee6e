package task

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/schemas"
)

// TransitRow returns a measurement's row of the table transits.
func TransitRow(m *method.Measurement) schemas.Transit {
	p, v := m.Pass, m.Pass.Vessel
	return schemas.Transit{
		TransitID: p.ID, MMSI: int64(p.MMSI), IMO: v.IMO, VesselName: v.Name, CallSign: v.CallSign,
		VesselClass: string(p.Class), Registered: v.Class != "", AISType: v.Type,
		LengthM: v.LengthM, BeamM: v.BeamM, DraughtM: v.DraughtM, SourceDepthM: tidy(p.SourceDepthM),
		CPATime: p.CPA.Time.UTC(), AcousticOffsetS: tidy(m.AcousticOffsetS), CPAM: tidy(p.CPA.RangeM), SpeedKn: tidy(p.SpeedKn), WaterSpeedKn: tidy(p.WaterSpeedKn), CourseDeg: tidy(p.CourseDeg), Side: string(p.CPA.Side),
		WaterDepthM: p.Water.DepthM, SoundSpeedMPS: p.Water.SoundSpeedMPS, WindMPS: p.WindMPS,
		Formula:  m.Formula,
		Accepted: len(m.Reasons) == 0, Reasons: words(m.Reasons), Deviations: words(m.Deviations),
	}
}

// tidy rounds away the error of arithmetic, so that a query finds a ship of 17 kn at 17 kn.
func tidy(x float64) float64 { return math.Round(x*1e6) / 1e6 }

func words[T ~string](findings []T) []string {
	list := make([]string, len(findings))
	for i, f := range findings {
		list[i] = string(f)
	}
	return list
}

func appendWindows(rows []schemas.Window, m *method.Measurement) []schemas.Window {
	for _, r := range m.Receptions {
		for i, w := range r.Windows {
			for b, t := range r.Terms[i] {
				if !t.SPL.Known() {
					continue
				}
				rows = append(rows, schemas.Window{
					TransitID: m.Pass.ID, Hydrophone: r.Hydrophone.ID, Window: i + 1, BandHz: acoustics.Band(b).NominalHz(),
					Start: w.Heard.Start, End: w.Heard.End,
					SPLDB: float64(t.SPL), BackgroundDB: float64(r.Background[b]), CorrectedDB: float64(t.Corrected),
					RangeM: w.Path.RangeM, SlantRangeM: w.Path.SlantRangeM(), AngleDeg: w.Path.Depression() * 180 / math.Pi,
					LossDB: float64(t.Loss), LevelDB: float64(t.Level), Rejected: t.Rejected,
				})
			}
		}
	}
	return rows
}

func appendLevels(rows []schemas.Level, m *method.Measurement) []schemas.Level {
	for _, l := range m.Levels {
		rows = append(rows, schemas.Level{
			TransitID: m.Pass.ID, MMSI: int64(m.Pass.MMSI), BandHz: l.Band.NominalHz(),
			LevelDB: float64(l.Level), Metric: m.Metric.String(), SourceLevelDB: float64(l.SourceLevel), Status: string(l.Status),
		})
	}
	return rows
}
