package ais

import (
	"strings"
	"testing"

	"github.com/passby/passby/internal/input/timestamp"
)

func tagged(tags, sentence string) string { return sealed(`\`+tags) + `\` + sentence }

func rmc(clock, status, date string) string {
	return sealed("$GPRMC," + clock + "," + status + ",3351.0000,S,07007.5000,W,12.3,271.4," + date + ",,,A")
}

func TestWaysOfCarryingTime(t *testing.T) {
	s, paris := plainSentence, Options{Timezone: "Europe/Paris"}
	const later = "219000001 2025-03-15T12:30:45.25 57.5,10.25"
	check(t, []logCase{
		{name: "tag block", log: tagged("s:2573010,c:1742041845", s), want: plainFix},
		{name: "tag block in milliseconds", log: tagged("c:1742041845250", s), want: later},
		{name: "tag block with checksum 00", log: `\c:1742041845*00\` + s, want: plainFix},
		{name: "two tag blocks", log: tagged("s:x", tagged("c:1742041845", s)), want: plainFix},
		{name: "tag block whatever the zone and format", log: tagged("c:1742041845", s), options: Options{Timezone: "UTC+5", TimeFormat: "%Y%j %T"}, want: plainFix},
		{name: "Unix time ahead, under a heading", log: lines("epoch,sentence", "1742041845,"+s), want: plainFix},
		{name: "quoted", log: `1742041845.25,"` + s + `"`, want: later},
		{name: "local time ahead", log: "2025-03-15 13:30:45, " + s, options: paris, want: plainFix},
		{name: "in brackets", log: "[2025-03-15T14:30:45+02:00] " + s, options: paris, want: plainFix},
		{name: "date and time in two cells", log: "2025-03-15;12:30:45;" + s, want: plainFix},
		{name: "Ocean Networks Canada", log: "20250315T123045.250Z " + s, want: later},
		{name: "US Coast Guard", log: s + ",x2599,s28320,d-098,T45.71033565,r003669973,1742041845", want: plainFix},
		{name: "date behind", log: s + "\t15/03/2025 12:30:45", want: plainFix},
		{name: "Gatehouse", log: lines(sealed("$PGHP,1,2025,3,15,12,30,45,250,219,,2190001,1,5D"), s), want: later},
		{
			name: "Gatehouse dates only the next message", log: lines(sealed("$PGHP,1,2025,3,15,12,30,45,0,219,,,1,5D"), s, s),
			want: lines(plainFix, "219000001 57.5,10.25"),
		},
		{name: "RMC", log: lines(rmc("123045", "A", "150325"), s), options: paris, want: plainFix},
		{name: "ZDA", log: lines(sealed("$GNZDA,123045.25,15,03,2025,,"), s), want: later},
		{name: "RMC that has lost its fix", log: lines(rmc("123043", "A", "150325"), rmc("123045", "V", "150325"), s), want: plainFix},
		{name: "RMC just switched on", log: lines(rmc("123045", "A", "150325"), rmc("000003", "V", "060180"), s), want: plainFix},
		{name: "stray from another log", log: lines(rmc("123045", "A", "150325"), s+",r1,1264100000", s), want: plainFix, garbled: 1},
		{name: "the user's format", log: "2025074 12:30:45 " + s, options: Options{TimeFormat: "%Y%j %H:%M:%S"}, want: plainFix},
		{name: "no seconds", log: "2025-03-15 12:30 " + s, garbled: 1, damage: "not a time to the second"},
		{name: "day or month", log: "04/03/2025 12:30:45 " + s, refusal: "date_order"},
		{name: "day first", log: "04/03/2025 12:30:45 " + s, options: Options{DateOrder: timestamp.DayFirst}, want: "219000001 2025-03-04T12:30:45 57.5,10.25"},
		{name: "an hour that the zone skips", log: lines("2025-03-30 01:59:59 "+s, "2025-03-30 02:00:09 "+s), options: paris, refusal: "line 2: clocks in Europe/Paris skipped"},
		{
			name: "an hour that the zone repeats", log: lines("2025-10-26 02:50:01 "+s, "2025-10-26 02:49:58 "+s, "2025-10-26 02:25:01 "+s), options: paris,
			want: lines("219000001 2025-10-26T00:50:01 57.5,10.25", "219000001 2025-10-26T00:49:58 57.5,10.25", "219000001 2025-10-26T01:25:01 57.5,10.25"),
		},
	})
}

func TestStalledClockDatesNothing(t *testing.T) {
	log := []string{rmc("123045", "A", "150325")}
	for i := range 6 {
		log = append(log, vdm(classA(1, ship, 57+float64(i)/1000, 10)))
	}
	fixes, summary, err := scan(lines(append(log, rmc("123245", "A", "150325"), plainSentence)...), Options{})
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
		cases = append(cases, logCase{name: address, log: "1742041845 " + sealed(address+",1,1,,,"+payload+",0"), want: plainFix})
	}
	check(t, cases)
}

func TestFragments(t *testing.T) {
	const anna, berit = shipAtStart + "name=ANNA " + staticFields, "219000002 2025-03-15T12:30:45 name=BERIT " + staticFields
	a, b := fragmentsOf(static(ship, "ANNA"), 2, 1, "A"), static(ship+1, "BERIT")
	otherID, otherChannel, same := fragmentsOf(b, 2, 2, "A"), fragmentsOf(b, 2, 1, "B"), fragmentsOf(b, 2, 1, "A")
	payload, _ := armour(classA(1, ship, 1, 1))
	clock := rmc("123045", "A", "150325")
	check(t, []logCase{
		{name: "three parts", log: lines(clock) + lines(fragmentsOf(b, 3, 7, "B")...), want: berit},
		{name: "GPS between", log: lines(clock, a[0], clock, a[1]), want: anna},
		{name: "a position between", log: lines(clock, a[0], plainSentence, a[1]), want: lines(plainFix, anna)},
		{name: "interleaved by number", log: lines(clock, a[0], otherID[0], a[1], otherID[1]), want: lines(anna, berit)},
		{name: "interleaved by channel", log: lines(clock, a[0], otherChannel[0], a[1], otherChannel[1]), want: lines(anna, berit)},
		{name: "interleaved by receiver", log: lines(clock, a[0]+",r1", same[0]+",r2", a[1]+",r1", same[1]+",r2"), want: lines(anna, berit)},
		{
			name: "interleaved by group, with a time on the first part",
			log:  lines(tagged("g:1-2-8,c:1742041845", a[0]), tagged("g:1-2-9,c:1742041845", same[0]), tagged("g:2-2-8", a[1]), tagged("g:2-2-9", same[1])),
			want: lines(anna, berit),
		},
		{name: "source on the first part", log: lines(tagged("s:x,c:1742041845", a[0]), a[1]), want: anna},
		{name: "source and time on the last part", log: lines(a[0], a[1]+",b003660465,1742041845"), want: anna},
		{name: "last part lost", log: lines(clock, a[0], same[0], same[1]), want: berit},
		{name: "first part lost", log: lines(clock, a[1], plainSentence), want: plainFix, garbled: 1},
		{name: "last part much too late", log: lines(clock, a[0]) + strings.Repeat(clock+"\n", 1001) + a[1], garbled: 1},
		{name: "a count of zero", log: lines(clock, sealed("!AIVDM,0,1,,A,"+payload+",0"), sealed("!AIVDM,0,0,,A,"+payload+",0"), plainSentence), want: plainFix, garbled: 2},
		{name: "wrong checksum", log: lines(clock, strings.Replace(plainSentence, ",A,", ",B,", 1), plainSentence), want: plainFix, garbled: 1},
		{name: "not six-bit text", log: lines(clock, sealed("!AIVDM,1,1,,A,"+payload[:27]+"X,0")), garbled: 1},
	})
}

func TestGPSTrack(t *testing.T) {
	own := Options{MMSI: ship}
	gga := func(clock, quality string) string {
		return sealed("$GPGGA," + clock + ",5730.0000,N,01015.0000,E," + quality + ",08,0.9,5.4,M,46.9,M,,")
	}
	const moved = shipAtStart + "-33.85,-70.125 sog=12.3 cog=271.4"
	check(t, []logCase{
		{name: "RMC", log: lines(rmc("123045.00", "A", "150325"), gga("123045", "1"), rmc("123046", "V", "150325")), options: own, want: moved},
		{name: "GGA past midnight", log: lines(sealed("$GPZDA,235959,14,03,2025,,"), gga("000001", "1"), gga("000002", "0")), options: own, want: "219000001 2025-03-15T00:00:01 57.5,10.25"},
		{name: "GGA dated by the logger", log: "2025-03-15 12:30:47 " + gga("123045", "2"), options: own, want: plainFix},
		{name: "GLL", log: lines(sealed("$GPZDA,123000,15,03,2025,,"), sealed("$GPGLL,5730.00,N,01015.00,E,123045,A,A")), options: own, want: plainFix},
		{name: "75 minutes of arc", log: sealed("$GPRMC,123045,A,5775.0,N,01015.0,E,1,1,150325,,"), options: own},
		{name: "GGA without any date", log: gga("123045", "1"), options: own, refusal: "have no date"},
		{name: "whose track", log: rmc("123045", "A", "150325"), refusal: "set mmsi"},
	})
}
