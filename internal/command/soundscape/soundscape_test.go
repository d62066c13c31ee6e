package soundscape

import (
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/schemas"
)

// Every expected value is worked out by hand, to this tolerance.
const toleranceDB = 0.001

const (
	day    dataset.Day    = "2025-03-04"
	band63 acoustics.Band = 8
)

func at(d dataset.Day, minutes float64) time.Time {
	return d.Interval().Start.Add(transit.Seconds(60 * minutes))
}

// frame has a level in the 63 Hz band alone.
func frame(t time.Time, levelDB float64) schemas.SPL {
	f := schemas.SPL{Hydrophone: "h1", Time: t}
	for b := range f.LevelsDB {
		f.LevelsDB[b] = float32(math.NaN())
	}
	f.LevelsDB[band63] = float32(levelDB)
	return f
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// put stores a day of a hydrophone at 0° N 0° E.
func put(t *testing.T, s dataset.Station, d dataset.Day, selection *dataset.Selection, fixes []schemas.Track, frames ...schemas.SPL) {
	t.Helper()
	ctx, done := t.Context(), dataset.Inputs{"test": "1"}
	record := &dataset.Manifest{Entries: map[dataset.Key]dataset.Entry{dataset.TracksKey: {Inputs: done}}}
	hours := map[int][]schemas.SPL{}
	for _, f := range frames {
		hours[f.Time.Hour()] = append(hours[f.Time.Hour()], f)
	}
	for hour, rows := range hours {
		record.Entries[dataset.HourKey(hour)] = dataset.Entry{Inputs: done, Files: []string{s.HourFile(d, hour)}, Audio: &dataset.Audio{Selection: selection}}
		check(t, dataset.WriteRows(ctx, s.Path(s.HourFile(d, hour)), rows, nil))
	}
	check(t, dataset.WriteRows(ctx, s.Path(s.TableFile(dataset.Tracks, d)), fixes, nil))
	check(t, dataset.WriteRows[schemas.Track](ctx, s.Path(s.MarginFile(d)), nil, nil))
	check(t, s.WriteSite(ctx, d, &method.Site{Hydrophones: []method.Hydrophone{{ID: "h1", Deployed: d.Interval()}}}))
	check(t, s.WriteManifest(ctx, d, record))
	check(t, s.WriteCatalogue(ctx, dataset.NewCatalogue()))
}

func newStation(t *testing.T) dataset.Station { return dataset.Station{Out: t.TempDir(), Name: "a b"} }

func study(t *testing.T, s dataset.Station, from, to time.Time) (*Result, string) {
	t.Helper()
	results, err := Study(t.Context(), s.Out, nil, from, to)
	check(t, err)
	var printed strings.Builder
	check(t, results[0].WriteText(&printed))
	return results[0], printed.String()
}

func expect(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= toleranceDB }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestMeansAndPercentiles(t *testing.T) {
	s := newStation(t)
	var frames []schemas.SPL
	for i := range 20 { // 100, 99 … 81 dB
		frames = append(frames, frame(at(day, float64(i)), float64(100-i)))
	}
	frames[0].Clipped = true
	put(t, s, day, nil, nil, append(frames, frame(at(day, 30), math.NaN()), frame(at(day, 60), 110))...)
	r, printed := study(t, s, time.Time{}, time.Time{})
	check(t, r.Save(t.Context()))
	hourly, err := dataset.ReadRows[Level](t.Context(), s.Path(s.TableFile(HourlyTable, day)))
	check(t, err)
	daily, err := dataset.ReadRows[Level](t.Context(), s.Path(s.TableFile(DailyTable, day)))
	check(t, err)

	// The first hour's powers sum to 10¹⁰ (1 − 0.01)/(1 − 10^−0.1) = 4.813495·10¹⁰, over 20 frames.
	l := hourly[0]
	expect(t, "hour", []float64{l.BandHz, l.MeanDB, l.P5DB, l.P25DB, l.P50DB, l.P75DB, l.P95DB, l.RecordedS, l.ClippedS, l.SilentS},
		63, 93.8143, 81, 85, 90, 95, 99, 10, 0.5, 0.5)
	// The day adds 10¹¹, and has 21 frames. Hours are not weighted alike.
	l = daily[0]
	expect(t, "day", []float64{l.MeanDB, l.P50DB, l.P95DB, l.RecordedS}, 98.4844, 91, 100, 10.5)
	expect(t, "spectra", []float64{float64(r.Hourly[0].MeanDB[band63]), float64(r.Hourly[1].MeanDB[band63]), float64(r.Daily[0].MeanDB[band63]), r.Daily[0].NoAISS},
		93.8143, 110, 98.4844, 10.5)
	if unheard := r.Daily[0].MeanDB[0]; !math.IsNaN(float64(unheard)) {
		t.Errorf("a band without levels has the mean %v", unheard)
	}
	for _, want := range []string{"98.5", "AIS is silent for 100 %", "Clipped", "Silent"} {
		if !strings.Contains(printed, want) {
			t.Errorf("no %q in\n%s", want, printed)
		}
	}
}

func TestTraffic(t *testing.T) {
	const degreeM = 111319.5 // along the equator
	var fixes []schemas.Track
	for minute := 10.0; minute <= 50; minute++ {
		// At 5 m/s and overhead at minute 30, it is within 2 km for 400 s on either side.
		fixes = append(fixes, schemas.Track{MMSI: 1, Time: at(day, minute), Longitude: (minute - 30) * 300 / degreeM, SpeedKn: 5 / transit.Knot, CourseDeg: 90})
	}
	for _, minute := range []float64{70, 90, 121, 130} { // moored overhead; the log fails from 90 to 121
		fixes = append(fixes, schemas.Track{MMSI: 2, Time: at(day, minute)})
	}
	s := newStation(t)
	put(t, s, day, nil, fixes,
		frame(at(day, 5), 70), frame(at(day, 23.25), 90), frame(at(day, 23.5), 120), frame(at(day, 36.5), 120), frame(at(day, 36.75), 90),
		frame(at(day, 80), 90), frame(at(day, 100), 70), frame(at(day, 125), 90), frame(at(day, 131), 70))
	r, _ := study(t, s, time.Time{}, time.Time{})
	got := map[string][]float64{}
	for _, l := range r.Period {
		got[l.Traffic] = []float64{l.MeanDB, l.RecordedS}
	}
	expect(t, ShipsNear, got[ShipsNear], 120, 1)
	expect(t, NoShips, got[NoShips], 90, 2)
	expect(t, NoAIS, got[NoAIS], 70, 1.5)
	expect(t, All, got[All], 113.4766, 4.5) // (2·10¹² + 4·10⁹ + 3·10⁷)/9
}

func TestBiasedDaysAndLimits(t *testing.T) {
	s := newStation(t)
	put(t, s, day, nil, nil, frame(at(day, 1), 90))
	put(t, s, day.Add(1), &dataset.Selection{}, nil, frame(at(day.Add(1), 1), 130))
	put(t, s, day.Add(2), nil, nil, frame(at(day.Add(2), 1), 100))
	r, printed := study(t, s, time.Time{}, time.Time{})
	all := slices.DeleteFunc(slices.Clone(r.Period), func(l Level) bool { return l.Traffic != All })
	expect(t, "period", []float64{all[0].MeanDB, all[1].MeanDB}, 97.4036, 130) // (10⁹ + 10¹⁰)/2
	if all[0].Biased || !all[1].Biased || !r.Daily[1].Biased || !r.Hourly[1].Biased || !strings.Contains(printed, "h1 (biased)") {
		t.Errorf("the second day alone must be biased: %+v\n%s", all, printed)
	}
	check(t, r.Save(t.Context()))

	r, _ = study(t, s, at(day.Add(1), 0), at(day.Add(1), 0))
	check(t, r.Save(t.Context()))
	files, err := fs.Glob(os.DirFS(s.Out), "fleet/*/*/*/*.parquet")
	check(t, err)
	if want := []string{s.TableFile(DailyTable, day.Add(1)), s.TableFile(HourlyTable, day.Add(1))}; !slices.Equal(files, want) {
		t.Errorf("saved %v, want %v", files, want)
	}
}

func TestNoFrames(t *testing.T) {
	s := newStation(t)
	put(t, s, day, nil, nil)
	r, printed := study(t, s, time.Time{}, time.Time{})
	check(t, r.Save(t.Context()))
	if len(r.Hourly) > 0 || !strings.Contains(printed, "has no levels") {
		t.Errorf("got %v\n%s", r.Hourly, printed)
	}

	check(t, dataset.WriteRows(t.Context(), s.Path(s.HourFile(day, 0)), []schemas.SPL{frame(at(day, 1), 90)}, nil))
	if r, printed = study(t, s, time.Time{}, time.Time{}); len(r.Hourly) > 0 || !strings.Contains(printed, "not finished 1 hour") {
		t.Errorf("an uncommitted file gave %v\n%s", r.Hourly, printed)
	}
}
