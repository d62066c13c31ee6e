package ais

import (
	"strings"
	"testing"

	"github.com/passby/passby/internal/input/timestamp"
)

// tagged puts a tag block before a sentence.
func tagged(tags, sentence string) string { return withChecksum(`\`+tags) + `\` + sentence }

// rmc returns an RMC sentence from 33.85° S, 70.125° W, at 12.3 kn on a course of 271.4°.
func rmc(clock, status, date string) string {
	return withChecksum("$GPRMC," + clock + "," + status + ",3351.0000,S,07007.5000,W,12.3,271.4," + date + ",,,A")
}

func TestWaysOfCarryingTime(t *testing.T) {
	report := plainSentence
	paris := Options{Timezone: "Europe/Paris"}
	const later = "219000001 2025-03-15T12:30:45.25 57.5,10.25"
	checkLogs(t, []logCase{
		{name: "tag block", log: tagged("s:2573010,c:1742041845", report), want: plainFix},
		{name: "tag block in milliseconds", log: tagged("c:1742041845250", report), want: later},
		{name: "tag block with checksum 00", log: `\c:1742041845*00\` + report, want: plainFix},
		{name: "two tag blocks", log: tagged("s:x", tagged("c:1742041845", report)), want: plainFix},
		{
			name:    "tag block whatever the zone and format",
			log:     tagged("c:1742041845", report),
			options: Options{Timezone: "UTC+5", TimeFormat: "%Y%j %T"},
			want:    plainFix,
		},
		{name: "Unix time ahead, under a heading", log: lines("epoch,sentence", "1742041845,"+report), want: plainFix},
		{name: "quoted", log: `1742041845.25,"` + report + `"`, want: later},
		{name: "local time ahead", log: "2025-03-15 13:30:45, " + report, options: paris, want: plainFix},
		{name: "in brackets", log: "[2025-03-15T14:30:45+02:00] " + report, options: paris, want: plainFix},
		{name: "date and time in two cells", log: "2025-03-15;12:30:45;" + report, want: plainFix},
		{name: "Ocean Networks Canada", log: "20250315T123045.250Z " + report, want: later},
		{
			name: "US Coast Guard",
			log:  report + ",x2599,s28320,d-098,T45.71033565,r003669973,1742041845",
			want: plainFix,
		},
		{name: "date behind", log: report + "\t15/03/2025 12:30:45", want: plainFix},
		{
			name: "Gatehouse",
			log:  lines(withChecksum("$PGHP,1,2025,3,15,12,30,45,250,219,,2190001,1,5D"), report),
			want: later,
		},
		{
			name: "Gatehouse dates only the next message",
			log:  lines(withChecksum("$PGHP,1,2025,3,15,12,30,45,0,219,,,1,5D"), report, report),
			want: lines(plainFix, "219000001 57.5,10.25"),
		},
		{name: "RMC", log: lines(rmc("123045", "A", "150325"), report), options: paris, want: plainFix},
		{name: "ZDA", log: lines(withChecksum("$GNZDA,123045.25,15,03,2025,,"), report), want: later},
		{
			name: "RMC that has lost its fix",
			log:  lines(rmc("123043", "A", "150325"), rmc("123045", "V", "150325"), report),
			want: plainFix,
		},
		{
			name: "RMC just switched on",
			log:  lines(rmc("123045", "A", "150325"), rmc("000003", "V", "060180"), report),
			want: plainFix,
		},
		{
			name:    "stray from another log",
			log:     lines(rmc("123045", "A", "150325"), report+",r1,1264100000", report),
			want:    plainFix,
			garbled: 1,
		},
		{
			name:    "the user's format",
			log:     "2025074 12:30:45 " + report,
			options: Options{TimeFormat: "%Y%j %H:%M:%S"},
			want:    plainFix,
		},
		{name: "no seconds", log: "2025-03-15 12:30 " + report, garbled: 1, damage: "not a time to the second"},
		{name: "day or month", log: "04/03/2025 12:30:45 " + report, refusal: "date_order"},
		{
			name:    "day first",
			log:     "04/03/2025 12:30:45 " + report,
			options: Options{DateOrder: timestamp.DayFirst},
			want:    "219000001 2025-03-04T12:30:45 57.5,10.25",
		},
		{
			name:    "an hour that the zone skips",
			log:     lines("2025-03-30 01:59:59 "+report, "2025-03-30 02:00:09 "+report),
			options: paris,
			refusal: "line 2: clocks in Europe/Paris skipped",
		},
		{
			name:    "an hour that the zone repeats",
			log:     lines("2025-10-26 02:50:01 "+report, "2025-10-26 02:49:58 "+report, "2025-10-26 02:25:01 "+report),
			options: paris,
			want: lines(
				"219000001 2025-10-26T00:50:01 57.5,10.25",
				"219000001 2025-10-26T00:49:58 57.5,10.25",
				"219000001 2025-10-26T01:25:01 57.5,10.25",
			),
		},
	})
}

func TestReportsHaveNoTimeWhileTheClockIsStalled(t *testing.T) {
	log := []string{rmc("123045", "A", "150325")}
	for i := range 6 {
		log = append(log, vdm(classA(1, ship, 57+float64(i)/1000, 10)))
	}
	log = append(log, rmc("123245", "A", "150325"), plainSentence)
	fixes, summary, err := scan(lines(log...), Options{})
	if err != nil || len(fixes) != 7 || summary.Untimed != 2 {
		t.Fatalf("%d fixes, %+v, %v", len(fixes), summary, err)
	}
	if !fixes[0].Time.Equal(start) || !fixes[5].Time.IsZero() || fixes[6].Time.Sub(start).Minutes() != 2 {
		t.Errorf("times are %v, %v and %v", fixes[0].Time, fixes[5].Time, fixes[6].Time)
	}
}

func TestTalkers(t *testing.T) {
	payload, _ := armour(classA(1, ship, 57.5, 10.25))
	var cases []logCase
	for _, address := range []string{"!AIVDO", "!ABVDM", "!BSVDM", "!B1VDM", "!SAVDM", "!--VDM", "$AIVDM"} {
		log := "1742041845 " + withChecksum(address+",1,1,,,"+payload+",0")
		cases = append(cases, logCase{name: address, log: log, want: plainFix})
	}
	checkLogs(t, cases)
}

func TestFragments(t *testing.T) {
	const (
		wantAnna  = shipAtStart + "name=ANNA " + staticFields
		wantBerit = "219000002 2025-03-15T12:30:45 name=BERIT " + staticFields
	)
	anna := fragmentsOf(staticData(ship, "ANNA"), 2, 1, "A")
	// A second ship's message, with another sequence ID, on another channel, and with neither.
	berit := staticData(ship+1, "BERIT")
	otherID := fragmentsOf(berit, 2, 2, "A")
	otherChannel := fragmentsOf(berit, 2, 1, "B")
	sameKey := fragmentsOf(berit, 2, 1, "A")
	payload, _ := armour(classA(1, ship, 1, 1))
	clock := rmc("123045", "A", "150325")
	checkLogs(t, []logCase{
		{name: "three parts", log: lines(clock) + lines(fragmentsOf(berit, 3, 7, "B")...), want: wantBerit},
		{name: "GPS between", log: lines(clock, anna[0], clock, anna[1]), want: wantAnna},
		{
			name: "a position between",
			log:  lines(clock, anna[0], plainSentence, anna[1]),
			want: lines(plainFix, wantAnna),
		},
		{
			name: "interleaved by number",
			log:  lines(clock, anna[0], otherID[0], anna[1], otherID[1]),
			want: lines(wantAnna, wantBerit),
		},
		{
			name: "interleaved by channel",
			log:  lines(clock, anna[0], otherChannel[0], anna[1], otherChannel[1]),
			want: lines(wantAnna, wantBerit),
		},
		{
			name: "interleaved by receiver",
			log:  lines(clock, anna[0]+",r1", sameKey[0]+",r2", anna[1]+",r1", sameKey[1]+",r2"),
			want: lines(wantAnna, wantBerit),
		},
		{
			name: "interleaved by group, with a time on the first part",
			log: lines(
				tagged("g:1-2-8,c:1742041845", anna[0]),
				tagged("g:1-2-9,c:1742041845", sameKey[0]),
				tagged("g:2-2-8", anna[1]),
				tagged("g:2-2-9", sameKey[1]),
			),
			want: lines(wantAnna, wantBerit),
		},
		{name: "source on the first part", log: lines(tagged("s:x,c:1742041845", anna[0]), anna[1]), want: wantAnna},
		{
			name: "source and time on the last part",
			log:  lines(anna[0], anna[1]+",b003660465,1742041845"),
			want: wantAnna,
		},
		{name: "last part lost", log: lines(clock, anna[0], sameKey[0], sameKey[1]), want: wantBerit},
		{name: "first part lost", log: lines(clock, anna[1], plainSentence), want: plainFix, garbled: 1},
		{
			name:    "last part much too late",
			log:     lines(clock, anna[0]) + strings.Repeat(clock+"\n", 1001) + anna[1],
			garbled: 1,
		},
		{
			name: "a count of zero",
			log: lines(
				clock,
				withChecksum("!AIVDM,0,1,,A,"+payload+",0"),
				withChecksum("!AIVDM,0,0,,A,"+payload+",0"),
				plainSentence,
			),
			want:    plainFix,
			garbled: 2,
		},
		{
			name:    "wrong checksum",
			log:     lines(clock, strings.Replace(plainSentence, ",A,", ",B,", 1), plainSentence),
			want:    plainFix,
			garbled: 1,
		},
		{name: "not six-bit text", log: lines(clock, withChecksum("!AIVDM,1,1,,A,"+payload[:27]+"X,0")), garbled: 1},
	})
}

func TestGPSTrack(t *testing.T) {
	ownTrack := Options{MMSI: ship}
	gga := func(clock, quality string) string {
		return withChecksum("$GPGGA," + clock + ",5730.0000,N,01015.0000,E," + quality + ",08,0.9,5.4,M,46.9,M,,")
	}
	const moved = shipAtStart + "-33.85,-70.125 sog=12.3 cog=271.4"
	checkLogs(t, []logCase{
		{
			name:    "RMC",
			log:     lines(rmc("123045.00", "A", "150325"), gga("123045", "1"), rmc("123046", "V", "150325")),
			options: ownTrack,
			want:    moved,
		},
		{
			name:    "GGA past midnight",
			log:     lines(withChecksum("$GPZDA,235959,14,03,2025,,"), gga("000001", "1"), gga("000002", "0")),
			options: ownTrack,
			want:    "219000001 2025-03-15T00:00:01 57.5,10.25",
		},
		{
			name:    "GGA dated by the logger",
			log:     "2025-03-15 12:30:47 " + gga("123045", "2"),
			options: ownTrack,
			want:    plainFix,
		},
		{
			name: "GLL",
			log: lines(
				withChecksum("$GPZDA,123000,15,03,2025,,"),
				withChecksum("$GPGLL,5730.00,N,01015.00,E,123045,A,A"),
			),
			options: ownTrack,
			want:    plainFix,
		},
		{
			name:    "75 minutes of arc",
			log:     withChecksum("$GPRMC,123045,A,5775.0,N,01015.0,E,1,1,150325,,"),
			options: ownTrack,
		},
		{name: "GGA without any date", log: gga("123045", "1"), options: ownTrack, refusal: "have no date"},
		{name: "whose track", log: rmc("123045", "A", "150325"), refusal: "set mmsi"},
	})
}
