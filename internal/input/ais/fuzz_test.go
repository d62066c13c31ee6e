package ais

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

// fuzzScan checks what Scan promises of any input.
func fuzzScan(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed), false)
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, own bool) {
		var o Options
		if own {
			o = Options{MMSI: ship, Timezone: "Europe/Paris", Within: Around(transit.Position{Latitude: 57, Longitude: 10}, 1e6)}
		}
		fixes, summary, _ := scan(string(data), o)
		var positions, untimed int
		for _, fix := range fixes {
			within := func(x, limit float64) bool { return math.IsNaN(x) || x >= 0 && x < limit }
			v := fix.Vessel
			if !within(fix.SpeedKn, 102.2) || !within(fix.CourseDeg, 360) || !within(fix.HeadingDeg, 360) || fix.MMSI >= 1<<30 ||
				!(min(v.LengthM, v.BeamM, v.DraughtM) >= 0) || v.Type < 0 || v.Type > 99 ||
				!fix.Time.IsZero() && (fix.Time.Year() < 1979 || fix.Time.Year() > 2100) {
				t.Fatalf("out of range: %+v", fix)
			}
			switch {
			case !fix.Position.Valid() && v == transit.Vessel{}:
				t.Fatalf("it tells nothing: %+v", fix)
			case !fix.Position.Valid():
				continue
			case !o.Within.contains(fix.Position):
				t.Fatalf("outside the box: %+v", fix)
			case fix.Time.IsZero():
				untimed++
			}
			positions++
		}
		if summary.Positions != positions || summary.Untimed != untimed || summary.Garbled+len(fixes) > summary.Records {
			t.Fatalf("%+v does not account for %d reports, %d positions, %d untimed", summary, len(fixes), positions, untimed)
		}
	})
}

func FuzzNMEA(f *testing.F) {
	fuzzScan(f, tagged("g:1-1-4,c:1742041845", plainSentence), "2025-03-15;12:30:45;"+plainSentence+",r1",
		lines(rmc("123045", "A", "150325"))+lines(fragmentsOf(static(ship, "ANNA"), 2, 1, "A")...))
}

func FuzzTable(f *testing.F) {
	fuzzScan(f, plainTable+plainTable, withColumns("Speed (m/s),name,shiptype,A,B", `5,"A, B",Cargo,10,20`),
		atTimes("04/03/2025 12:30:45", "13/03/2025 12:30:45"), "date\ttime\tlat\tlon\n45731\t0.52\t57,5\t10,25")
}

func FuzzJSONLines(f *testing.F) {
	fuzzScan(f, plainJSON, `[{"a":{"mmsi":"1","t":1742041845,"y":57,"x":1e1,"sog": NaN}},`)
}

func FuzzGPX(f *testing.F) { fuzzScan(f, gpxOf(plainPoint), "<gpx>"+plainPoint) }

func FuzzParquet(f *testing.F) { fuzzScan(f, plainParquet(f), parquetOf(f, 2, 9)) }

func FuzzUnpack(f *testing.F) {
	fuzzScan(f, gzipped(plainTable), zstded(plainJSON), zipped("a.csv", plainTable, "README", "x"))
}

// FuzzSentences seals each line, so that changes get past the checksum.
func FuzzSentences(f *testing.F) {
	unsealed := func(each ...string) (text string) {
		for _, sentence := range each {
			text += sentence[:len(sentence)-len("*00")] + "\n"
		}
		return text
	}
	f.Add(unsealed(rmc("123045.5", "A", "150325"), plainSentence))
	f.Add("$PGHP,1,2025,3,15,12,30,45,250\n" + unsealed(fragmentsOf(static(ship, "ANNA"), 3, 1, "A")...))
	f.Add("$GPZDA,235959,14,03,2025\n$GPGGA,000001,5730.0,N,01015.0,E,1\n$GPGLL,5730.0,N,01015.0,E,000002,A")
	f.Fuzz(func(t *testing.T, text string) {
		each := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return line == "" })
		for i := range each {
			each[i] = sealed(each[i])
		}
		fixes, summary, _ := scan(lines(each...), Options{MMSI: ship})
		for _, fix := range fixes {
			if year := fix.Time.Year(); !fix.Time.IsZero() && (year < 1979 || year > 2100) || fix.SpeedKn < 0 || fix.SpeedKn > 102.2 {
				t.Fatalf("out of range: %+v", fix)
			}
		}
		if summary.Garbled+len(fixes) > summary.Records {
			t.Fatalf("%+v does not account for %d reports", summary, len(fixes))
		}
	})
}

// FuzzMessage compares the fields of any payload with a reading bit by bit.
func FuzzMessage(f *testing.F) {
	for _, message := range []string{classA(1, ship, -57.5, 10.25), static(ship, "ANNA"), head(27, ship) + pack(58, -1)} {
		payload, fillBits := armour(message)
		f.Add(payload, fillBits)
	}
	f.Fuzz(func(t *testing.T, payload string, fillBits int) {
		fix, ok, err := decode(payload, fillBits&7)
		if !ok {
			return
		}
		var message string
		for _, c := range payload {
			message += pack(6, strings.IndexRune(armourAlphabet, c))
		}
		if err != nil || message[8:38] != pack(30, int(fix.MMSI)) {
			t.Fatalf("MMSI %d and error %v from %s", fix.MMSI, err, message)
		}
		if message[:4] == "0000" && message[89:116] != pack(27, int(math.Round(fix.Position.Latitude*600_000))) {
			t.Fatalf("latitude %v from %s", fix.Position.Latitude, message)
		}
	})
}
