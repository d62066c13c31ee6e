package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/schemas"
)

// TrackRows returns fixes as rows.
func TrackRows(fixes []transit.Fix) []schemas.Track {
	rows := make([]schemas.Track, len(fixes))
	for i, f := range fixes {
		v, a := f.Vessel, f.Vessel.Antenna
		rows[i] = schemas.Track{
			MMSI: int64(f.MMSI), Time: f.Time, Latitude: f.Position.Latitude, Longitude: f.Position.Longitude,
			SpeedKn: f.SpeedKn, CourseDeg: f.CourseDeg, HeadingDeg: f.HeadingDeg, Coarse: f.Coarse,
			VesselName: v.Name, IMO: v.IMO, CallSign: v.CallSign, AISType: v.Type, LengthM: v.LengthM, BeamM: v.BeamM, DraughtM: v.DraughtM,
			ToBowM: a.BowM, ToSternM: a.SternM, ToPortM: a.PortM, ToStarboardM: a.StarboardM,
		}
	}
	return rows
}

// Fixes returns the fixes in some files.
func (s Station) Fixes(ctx context.Context, files ...string) (fixes []transit.Fix, err error) {
	for _, file := range files {
		rows, err := ReadRows[schemas.Track](ctx, s.Path(file))
		if err != nil {
			return nil, err
		}
		fixes = slices.Grow(fixes, len(rows))
		for _, r := range rows {
			fixes = append(fixes, transit.Fix{
				MMSI: uint32(r.MMSI), Time: r.Time, Position: transit.Position{Latitude: r.Latitude, Longitude: r.Longitude},
				SpeedKn: r.SpeedKn, CourseDeg: r.CourseDeg, HeadingDeg: r.HeadingDeg, Coarse: r.Coarse,
				Vessel: transit.Vessel{
					Name: r.VesselName, IMO: r.IMO, CallSign: r.CallSign, Type: r.AISType, LengthM: r.LengthM, BeamM: r.BeamM, DraughtM: r.DraughtM,
					Antenna: transit.Antenna{BowM: r.ToBowM, SternM: r.ToSternM, PortM: r.ToPortM, StarboardM: r.ToStarboardM},
				},
			})
		}
	}
	return fixes, nil
}

// Traffic returns the clean fixes of a day and its margins, in order of MMSI and time.
func (s Station) Traffic(ctx context.Context, d Day) ([]transit.Fix, error) {
	fixes, err := s.Fixes(ctx, s.TableFile(Tracks, d), s.MarginFile(d))
	slices.SortFunc(fixes, func(a, b transit.Fix) int { return cmp.Or(cmp.Compare(a.MMSI, b.MMSI), a.Time.Compare(b.Time)) })
	return fixes, err
}
