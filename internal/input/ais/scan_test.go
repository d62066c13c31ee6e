package ais

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// start is the time of the first report in most logs here: 1742041845 in Unix
// seconds (date -ud 2025-03-15T12:30:45 +%s).
var start = time.Date(2025, 3, 15, 12, 30, 45, 0, time.UTC)

const ship = 219000001

func section(data string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(data), 0, int64(len(data)))
}

func scan(data string, o Options) (fixes []transit.Fix, summary Summary, err error) {
	summary, err = Scan(section(data), o, func(f transit.Fix) error {
		fixes = append(fixes, f)
		return nil
	})
	return fixes, summary, err
}

func lines(each ...string) string { return strings.Join(each, "\n") + "\n" }

// describe spells what a report knows, with positions to a tenth of a metre.
func describe(f transit.Fix) string {
	var b bytes.Buffer
	fmt.Fprint(&b, f.MMSI)
	if !f.Time.IsZero() {
		fmt.Fprint(&b, " ", f.Time.UTC().Format("2006-01-02T15:04:05.999"))
	}
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	if f.Position.Valid() {
		fmt.Fprint(&b, " ", round(f.Position.Latitude), ",", round(f.Position.Longitude))
	}
	for i, x := range []float64{f.SpeedKn, f.CourseDeg, f.HeadingDeg} {
		if !math.IsNaN(x) {
			fmt.Fprintf(&b, " %s=%v", []string{"sog", "cog", "hdg"}[i], round(x))
		}
	}
	v, names := f.Vessel, strings.Fields("name call imo type length beam draught antenna coarse")
	for i, x := range []any{v.Name, v.CallSign, v.IMO, v.Type, round(v.LengthM), round(v.BeamM), round(v.DraughtM), v.Antenna, f.Coarse} {
		if text := fmt.Sprint(x); text != "" && text != "0" && text != "{0 0 0 0}" && text != "false" {
			fmt.Fprintf(&b, " %s=%s", names[i], text)
		}
	}
	return b.String()
}

// logCase is a log and what must come of it.
type logCase struct {
	name, log string
	options   Options
	// want describes the reports, one to a line.
	want    string
	garbled int
	// damage and refusal are parts of Summary.Damage and of the error.
	damage, refusal string
}

func check(t *testing.T, cases []logCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			fixes, summary, err := scan(c.log, c.options)
			if c.refusal != "" || err != nil {
				if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
					t.Fatalf("error is %v, want %q", err, c.refusal)
				}
				return
			}
			var described []string
			for _, f := range fixes {
				described = append(described, describe(f))
			}
			if got, want := strings.Join(described, "\n"), strings.TrimSpace(c.want); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			if summary.Garbled != c.garbled {
				t.Errorf("%d records are garbled (%s), want %d", summary.Garbled, summary.FirstGarbled, c.garbled)
			}
			if (summary.Damage == "") != (c.damage == "") || !strings.Contains(summary.Damage, c.damage) {
				t.Errorf("damage is %q, want %q", summary.Damage, c.damage)
			}
		})
	}
}

func TestErrorOfEmitComesBackAsItIs(t *testing.T) {
	logs := map[string]string{
		"CSV": plainTable, "JSON Lines": plainJSON, "NMEA": "1742041845," + plainSentence, "GPX": gpxOf(plainPoint),
		"gzip": gzipped(plainTable), "zip": zipped("a.csv", plainTable, "b.csv", plainTable), "Parquet": plainParquet(t),
	}
	for format, log := range logs {
		for _, stop := range []error{errors.New("full"), io.EOF, ErrNotAIS, endOf(io.ErrUnexpectedEOF)} {
			calls := 0
			summary, err := Scan(section(log), Options{MMSI: ship}, func(transit.Fix) error {
				calls++
				return stop
			})
			if err != stop || summary.Damage != "" || calls != 1 { //nolint:errorlint // identity is the point
				t.Errorf("%s stopped by %q: error %v, damage %q, %d calls", format, stop, err, summary.Damage, calls)
			}
		}
	}
}

func TestLossIsDamageOnlyIfHeavy(t *testing.T) {
	const timed, wrong = "1742041845,", "1742041845,!AIVDM,1,1,,A,1,0*00\n"
	good, far := timed+plainSentence+"\n", timed+vdm(classA(1, ship+1, 10, 10))+"\n"
	here := &Box{transit.Position{Latitude: 57.5, Longitude: 10.25}, 1, 1}
	for _, c := range []struct {
		name, log, damage string
	}{
		{"a radio link's errors", strings.Repeat(good, 200) + strings.Repeat(wrong, 20), ""},
		{"the same with few ships near", good + strings.Repeat(far, 200) + strings.Repeat(wrong, 20), ""},
		{"a third garbled", strings.Repeat(good, 40) + strings.Repeat(wrong, 20), "20 of its 60 records are garbled, as in line 41"},
		{"all garbled", wrong, "1 of its 1 records"},
		{"a stray line without a time", far + plainSentence, ""},
		{"no times at all", plainSentence, "1 of its 1 positions have no time"},
		{"many without a time", good + strings.Repeat(plainSentence+"\n", 11), "11 of its 12 positions have no time"},
		{"every row in the box unreadable", plainHeader + "noon,219000001,57.5,10.25\n" + strings.Repeat("noon,2,1,1\n", 99), `"noon" is not a time`},
		{"an unreadable row that has no position", plainHeader + "noon,219000001,91,0\n" + strings.Repeat("1742041845,2,1,1\n", 99), ""},
	} {
		_, summary, err := scan(c.log, Options{Within: here})
		if err != nil || (summary.Damage == "") != (c.damage == "") || !strings.Contains(summary.Damage, c.damage) {
			t.Errorf("%s: error %v and damage %q, want %q", c.name, err, summary.Damage, c.damage)
		}
	}
}

func TestAroundHoldsItsCircle(t *testing.T) {
	const radiusM = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, centre := range []transit.Position{{}, {Latitude: -60, Longitude: 179.95}, {Latitude: 78, Longitude: -180}, {Latitude: 89.9}} {
		box := Around(centre, radiusM)
		for range 20_000 {
			p := transit.Position{
				Latitude:  min(90, centre.Latitude+random.Float64()-0.5),
				Longitude: math.Remainder(centre.Longitude+box.HalfWidthDeg*(4*random.Float64()-2), 360),
			}
			if m := centre.DistanceM(p); m <= radiusM && !box.contains(p) || m > 2.5*radiusM && box.contains(p) {
				t.Fatalf("%v is %.0f m from %v, and contains gives %v", p, m, centre, box.contains(p))
			}
		}
	}
}
