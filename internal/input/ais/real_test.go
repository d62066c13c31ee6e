package ais

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// realFile returns a file of real data, which licences keep out of the repository.
func realFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "..", "..", "shared", "data", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the real data are not here")
	} else if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func realFixes(t *testing.T, name string, o Options) []transit.Fix {
	t.Helper()
	fixes, _, err := scan(realFile(t, "ais/"+name), o)
	if err != nil {
		t.Fatal(err)
	}
	return fixes
}

// realRows returns the rows of a table, as encoding/csv reads them, without the header.
func realRows(t *testing.T, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(realFile(t, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func float(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func TestRealLogsAreUndamaged(t *testing.T) {
	// The spans are those of the times that the files' own lines give.
	for _, c := range []struct{ name, zone, from, to string }{
		{"Go_to_Guernesey.txt", "", "2011-07-26 03:52", "2011-07-26 22:05"},
		{"NYHarbor_2020_06_30_first_hour.csv", "", "2020-06-30 00:00", "2020-06-30 00:59"},
		{"ais_vernon_20160331.log", "Europe/Paris", "2016-03-30 22:00", "2016-03-31 21:59"},
		{"ferry.csv", "", "2022-10-15 11:16", "2022-10-15 13:02"},
		{"kystverket.nmea", "", "2026-08-20 14:09", "2026-08-20 14:09"},
		{"log_ais_cw17.csv.log", "", "2017-03-21 05:51", "2017-03-21 21:15"},
		{"nmea-timestamped.txt", "", "2014-12-31 12:59", "2014-12-31 13:00"},
		{"stream_example.txt", "", "2010-06-11 11:46", "2010-06-11 11:46"},
		{"uscg_2006_test.ais", "", "2006-07-15 00:01", "2006-07-15 00:02"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			log := realFile(t, "ais/"+c.name)
			fixes, summary, err := scan(log, Options{Timezone: c.zone})
			if err != nil || summary.Damage != "" || summary.Positions == 0 || summary.Garbled+summary.Untimed > summary.Records/100 {
				t.Fatalf("%+v, %v", summary, err)
			}
			for _, f := range fixes {
				if minute := f.Time.UTC().Format("2006-01-02 15:04"); !f.Time.IsZero() && (minute < c.from || minute > c.to) {
					t.Fatalf("%s is outside the log's span", describe(f))
				}
			}
			// The box lies around a position without a time, if there is one.
			fixes = slices.DeleteFunc(fixes, func(f transit.Fix) bool { return !f.Position.Valid() })
			centre := slices.MinFunc(fixes, func(a, b transit.Fix) int { return a.Time.Compare(b.Time) }).Position
			if _, summary, err = scan(log, Options{Timezone: c.zone, Within: Around(centre, 500)}); err != nil || summary.Damage != "" || summary.Positions == 0 {
				t.Errorf("within a box: %+v, %v", summary, err)
			}
		})
	}
}

func TestAgreesWithGpsd(t *testing.T) {
	fixes := realFixes(t, "sample.aivdm", Options{})
	compared := 0
	for line := range strings.Lines(realFile(t, "expected/sample.aivdm.ju.chk")) {
		var kind struct{ Type int }
		if err := json.Unmarshal([]byte(line), &kind); err != nil {
			t.Fatal(err)
		} else if !slices.Contains([]int{1, 2, 3, 5, 18, 19, 24, 27}, kind.Type) {
			continue
		}
		m := struct {
			MMSI                                      uint32
			Lat, Lon, Speed, Course, Heading, Draught float64
			IMO, ShipType                             int
			ShipName, CallSign                        string
			Bow                                       float64 `json:"to_bow"`
			Stern                                     float64 `json:"to_stern"`
			Port                                      float64 `json:"to_port"`
			Starboard                                 float64 `json:"to_starboard"`
		}{Heading: 511}
		if err := json.Unmarshal([]byte(line), &m); err != nil {
			t.Fatal(err)
		}
		want := blankFix()
		want.MMSI, want.Coarse = m.MMSI, kind.Type == 27
		want.Vessel = transit.Vessel{Name: m.ShipName, CallSign: m.CallSign, IMO: m.IMO, Type: m.ShipType, DraughtM: m.Draught / 10,
			LengthM: m.Bow + m.Stern, BeamM: m.Port + m.Starboard, Antenna: transit.Antenna{BowM: m.Bow, SternM: m.Stern, PortM: m.Port, StarboardM: m.Starboard}}
		if want.Coarse {
			want.Position, want.SpeedKn, want.CourseDeg = transit.Position{Latitude: m.Lat / 600, Longitude: m.Lon / 600}, m.Speed, m.Course
		} else if m.Lat != 0 {
			want.Position, want.SpeedKn, want.CourseDeg = transit.Position{Latitude: m.Lat / 6e5, Longitude: m.Lon / 6e5}, m.Speed/10, m.Course/10
		}
		if m.Heading != 511 {
			want.HeadingDeg = m.Heading
		}
		found := false
		var parts transit.Vessel // gpsd joins the two parts of type 24
		for _, f := range fixes {
			if f.MMSI == m.MMSI {
				parts = f.Vessel.Or(parts)
				f.Vessel = parts
				found = found || describe(f) == describe(want)
			}
		}
		if compared++; !found {
			t.Errorf("no report is %s", describe(want))
		}
	}
	if compared < 8 {
		t.Errorf("only %d messages were compared", compared)
	}
}

func TestAgreesWithCaribeWave(t *testing.T) {
	type report [4]int64
	steps := func(deg float64) int64 { return int64(math.Round(deg * 600_000)) }
	surplus, ships := map[report]int{}, map[int64]bool{}
	for _, row := range realRows(t, "expected/log_ais_cw17_decoded.csv") {
		if float(row[2]) != 91 {
			surplus[report{int64(float(row[0])), int64(float(row[1])), steps(float(row[2])), steps(float(row[3]))}]--
			ships[int64(float(row[1]))] = true
		}
	}
	for _, f := range realFixes(t, "log_ais_cw17.csv.log", Options{}) {
		if f.Position.Valid() && ships[int64(f.MMSI)] { // the publisher left out class B
			surplus[report{f.Time.Unix(), int64(f.MMSI), steps(f.Position.Latitude), steps(f.Position.Longitude)}]++
		}
	}
	for r, n := range surplus {
		if n != 0 {
			t.Errorf("%v was read %+d times too often", r, n)
		}
	}
}

func TestRealTablesRowByRow(t *testing.T) {
	for _, c := range []struct {
		name, layout                         string
		mmsi, lat, lon, speed, course, draft int
	}{
		{"NYHarbor_2020_06_30_first_hour.csv", "2006-01-02T15:04:05", 3, 2, 1, 4, 5, 14},
		{"ferry.csv", "02/01/2006 15:04:05", 2, 3, 4, 7, 8, 18},
	} {
		rows, fixes := realRows(t, "ais/"+c.name), realFixes(t, c.name, Options{})
		if len(fixes) != len(rows) {
			t.Fatalf("%s: %d reports from %d rows", c.name, len(fixes), len(rows))
		}
		for i, row := range rows {
			f, tenths := fixes[i], (int(math.Round(float(row[c.course])*10))+4096)%4096
			when, _ := time.Parse(c.layout, row[0])
			if !f.Time.Equal(when) || float64(f.MMSI) != float(row[c.mmsi]) || f.Position != (transit.Position{Latitude: float(row[c.lat]), Longitude: float(row[c.lon])}) ||
				f.SpeedKn != float(row[c.speed]) || f.Vessel.DraughtM != float(row[c.draft]) ||
				math.IsNaN(f.CourseDeg) != (tenths >= 3600 || row[c.course] == "") || math.Abs(f.CourseDeg*10-float64(tenths)) > 1e-6 {
				t.Fatalf("%s: %s from %q", c.name, describe(f), row)
			}
		}
	}
}
