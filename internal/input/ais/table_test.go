package ais

import (
	"fmt"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/timestamp"
)

const (
	plainHeader = "time,mmsi,lat,lon\n"
	plainRow    = "2025-03-15T12:30:45,219000001,57.5,10.25\n"
	plainTable  = plainHeader + plainRow
	plainJSON   = `{"time":"2025-03-15T12:30:45Z","mmsi":219000001,"lat":57.5,"lon":10.25}` + "\n"
)

// withColumns adds cells to plainTable.
func withColumns(names, values string) string {
	return lines("time,mmsi,lat,lon,"+names, strings.TrimSpace(plainRow)+","+values)
}

// atTimes returns a table that has plainRow at each of some times.
func atTimes(times ...string) string {
	return "time;mmsi;lat;lon\n" + strings.Join(times, ";219000001;57.5;10.25\n") + ";219000001;57.5;10.25\n"
}

func TestProviders(t *testing.T) {
	const (
		cadastre = "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading," +
			"VesselName,IMO,CallSign,VesselType,Status,Length,Width,Draft,Cargo"
		cadastre2025 = "mmsi,base_date_time,longitude,latitude,sog,cog,heading," +
			"vessel_name,imo,call_sign,vessel_type,status,length,width,draft,cargo,transceiver"
		danish = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,ROT," +
			"SOG,COG,Heading,IMO,Callsign,Name,Ship type,Cargo type,Width,Length," +
			"Type of position fixing device,Draught,Destination,ETA,Data source type"
		danishRow = "15/03/2025 12:30:45,Class A,219000001,57.5,10.25,Moored,0.0,12.3,271.4,269," +
			"9074729,OXAB2,ANNA,Cargo,Category X,28,180,GPS,9.4,AARHUS,,AIS"
		anna = " name=ANNA call=OXAB2 imo=9074729 type=71 length=180 beam=28 draught=9.4"
		full = plainFix + " sog=12.3 cog=271.4 hdg=269" + anna
	)
	danishWith := func(oldAndNew ...string) string {
		return lines(danish, strings.NewReplacer(oldAndNew...).Replace(danishRow))
	}
	checkLogs(t, []logCase{
		{
			name: "MarineCadastre",
			log: lines(
				cadastre,
				"219000001,2025-03-15T12:30:45,57.5,10.25,12.3,271.4,269.0,ANNA,IMO9074729,OXAB2,71,0,180,28,9.4,70",
			),
			want: full,
		},
		{
			name: "MarineCadastre's signed numbers and old types",
			log: lines(
				cadastre,
				"219000001,2025-03-15T12:30:45,57.5,10.25,-42.4,-138.2,511,,IMO0000000,,1024,,,,,",
				"219000001,2025-03-15T12:30:45,57.5,10.25,-0.1,-49.6,511,,,,,,,,,",
			),
			want: lines(plainFix+" sog=60 cog=271.4 type=80", plainFix),
		},
		{name: "negative numbers from anyone else", log: withColumns("sog,cog", "-99,-99"), want: plainFix},
		{
			name: "MarineCadastre since 2025",
			log: lines(
				cadastre2025,
				"219000001,2025-03-15 12:30:45,10.25,57.5,12.3,271.4,269,ANNA,IMO9074729,OXAB2,71,0,180,28,9.4,70,A",
			),
			want: full,
		},
		{
			name: "Danish",
			log:  lines(danish+",A,B,C,D", danishRow+",150,30,10,18"),
			want: full + " antenna={150 30 10 18}",
		},
		{name: "Danish before A to D", log: danishWith(), want: full},
		{
			name: "Danish with semicolons",
			log:  strings.NewReplacer(",", ";", ".", ",").Replace(danishWith()),
			want: full,
		},
		{
			name: "Danish is day first",
			log:  danishWith("15/03", "04/03"),
			want: strings.Replace(full, "03-15", "03-04", 1),
		},
		{
			name:    "Danish, told otherwise",
			log:     danishWith("15/03", "04/03"),
			options: Options{DateOrder: timestamp.MonthFirst},
			want:    strings.Replace(full, "03-15", "04-03", 1),
		},
		{
			name: "Danish without a position",
			log:  danishWith("57.5,10.25", "91.000000,0.000000", "12.3,271.4,269", ",,"),
			want: strings.TrimSpace(shipAtStart) + anna,
		},
		{name: "Danish base station", log: danishWith("Class A", "Base Station")},
		{
			name: "Danish with a comma in the destination",
			log:  danishWith("AARHUS", "AARHUS,DK"),
			want: plainFix + " sog=12.3 cog=271.4 hdg=269",
		},
		{
			name: "stations that are no ships",
			log: plainHeader + lines(
				"1742041845,002190001,1,1",
				"1742041845,992191001,1,1",
				"1742041845,111219001,1,1",
				"1742041845,972000001,1,1",
			),
		},
		{name: "a type in words", log: withColumns("ship type", "Tanker - Hazard B"), want: plainFix + " type=82"},
		{name: "padded AIS text", log: withColumns("name", "ANNA@@@@"), want: plainFix + " name=ANNA"},
	})
}

func TestColumnsAndUnits(t *testing.T) {
	mapping := map[string]string{"time": "Zeit", "mmsi": "Schiff", "latitude": "Breite", "longitude": "Länge"}
	checkLogs(t, []logCase{
		{
			name:    "mapped",
			log:     "ZEIT,Schiff,Breite,L\xe4nge\n" + plainRow,
			options: Options{Columns: mapping},
			want:    plainFix,
		},
		{name: "not mapped", log: "Zeit,Schiff,Breite,Länge\n" + plainRow, refusal: "name its columns under columns"},
		{
			name:    "mapped over a usual name",
			log:     withColumns("length,name", "180,ANNA"),
			options: Options{Columns: map[string]string{"beam": "length"}},
			want:    plainFix + " name=ANNA beam=180",
		},
		{
			name:    "mapped to nothing",
			log:     plainTable,
			options: Options{Columns: map[string]string{"latitude": "north"}},
			refusal: `no column "north"`,
		},
		{
			name: "units in the header",
			log:  withColumns("Speed (km/h),Length [ft]", "18.52,100"),
			want: plainFix + " sog=10 length=30.48",
		},
		{
			name:    "units in the options",
			log:     withColumns("sog,cog,draught", "123,2714,94"),
			options: Options{Units: map[string]string{"speed": "0.1kn", "course": "0.1deg", "draught": "dm"}},
			want:    plainFix + " sog=12.3 cog=271.4 draught=9.4",
		},
		{name: "unknown unit", log: withColumns("Draught (fathoms)", "5"), refusal: `unit "fathoms"`},
		{
			name:    "one ship's track",
			log:     "time,lat,lon\n1742041845,57.5,10.25",
			options: Options{MMSI: ship},
			want:    plainFix,
		},
		{name: "whose track", log: "time,lat,lon\n1742041845,57.5,10.25", refusal: "set mmsi"},
		{
			name: "longitude to 360",
			log:  plainHeader + "1742041845,219000001,57.5,289.875",
			want: shipAtStart + "57.5,-70.125",
		},
		{name: "91 and 181 degrees", log: plainHeader + "1742041845,219000001,91,181\n" + plainRow, want: plainFix},
		{
			name:    "swapped coordinates",
			log:     plainHeader + "1742041845,219000001,-123.4,48.4",
			garbled: 1,
			damage:  "latitude -123.4",
		},
		{
			name:    "degrees and minutes",
			log:     plainHeader + "1742041845,219000001,5°30',4°5'",
			garbled: 1,
			damage:  "not a number",
		},
		{
			name:    "outside the box",
			log:     plainTable + "1742041845,2,57.5,12\n1742041845,3,59,10.25",
			options: Options{Within: Around(transit.Position{Latitude: 57.5, Longitude: 10.2}, 5000)},
			want:    plainFix,
		},
	})
	got := fmt.Sprint(Units("length"), Units("name"), Units("colour"))
	if got != "[cm dm feet ft m meters metres] [] []" {
		t.Errorf("units are %s", got)
	}
}

func TestTimesInTables(t *testing.T) {
	paris := Options{Timezone: "Europe/Paris"}
	box := &Box{Centre: transit.Position{Latitude: 57, Longitude: 10}, HalfHeightDeg: 1, HalfWidthDeg: 1}
	fixesAt := func(times ...string) string {
		return "219000001 " + strings.Join(times, " 57.5,10.25\n219000001 ") + " 57.5,10.25"
	}
	jsonOn := func(date string) string { return strings.Replace(plainJSON, "2025-03-15", date, 1) }
	cases := []logCase{
		{
			name: "date and time apart",
			log:  "Date,Time,mmsi,lat,lon\n15.03.2025,12:30:45,219000001,57.5,10.25",
			want: plainFix,
		},
		{
			name: "the message's second beside the time",
			log:  "timestamp,rxtime,mmsi,lat,lon\n45,20250315123045,219000001,57.5,10.25",
			want: plainFix,
		},
		{name: "local", log: atTimes("2025-03-15 13:30:45"), options: paris, want: plainFix},
		{name: "UTC by its name", log: "Time (UTC),mmsi,lat,lon\n" + plainRow, options: paris, want: plainFix},
		{name: "another zone by its name", log: "Time (UTC+1),mmsi,lat,lon\n" + plainRow, refusal: "set timezone"},
		{name: "an abbreviated zone", log: "Time (CEST),mmsi,lat,lon\n" + plainRow, refusal: "set timezone"},
		{
			name:    "that zone given",
			log:     "Time (UTC+1),mmsi,lat,lon\n" + plainRow,
			options: paris,
			want:    fixesAt("2025-03-15T11:30:45"),
		},
		{
			name:    "an hour that the zone skips",
			log:     atTimes("2025-03-30 02:30:45"),
			options: paris,
			refusal: "fixed offset",
		},
		{
			name: "an hour that the zone repeats, seen outside the box",
			log: plainHeader + lines(
				"2025-10-26 02:10:01,219000001,57.5,10.25",
				"2025-10-26 02:59:01,2,1,1",
				"2025-10-26 02:20:01,219000001,57.5,10.25",
			),
			options: Options{Timezone: paris.Timezone, Within: box},
			want:    fixesAt("2025-10-26T00:10:01", "2025-10-26T01:20:01"),
		},
		{
			name:    "day or month",
			log:     atTimes("04/03/2025 12:30:45"),
			refusal: "line 2: in \"04/03/2025 12:30:45\", day and month",
		},
		{
			name: "a later day tells",
			log:  atTimes("04/03/2025 12:30:45", "13/03/2025 12:30:45"),
			want: fixesAt("2025-03-04T12:30:45", "2025-03-13T12:30:45"),
		},
		{
			name: "a later month tells",
			log:  atTimes("4/3/2025 12:30:45", "4/13/2025 12:30:45"),
			want: fixesAt("2025-04-03T12:30:45", "2025-04-13T12:30:45"),
		},
		{
			name:    "it tells past a bad row",
			log:     jsonOn("04/03/2025") + "{\n" + jsonOn("13/03/2025"),
			want:    fixesAt("2025-03-04T12:30:45", "2025-03-13T12:30:45"),
			garbled: 1,
		},
		{name: "seconds lost", log: atTimes("15/03/2025 12:30", "15/03/2025 12:31"), refusal: "lost their seconds"},
		{name: "seconds of the day", log: atTimes("45045", "45055"), refusal: "lost their seconds"},
		{
			name: "full minutes",
			log:  atTimes("2025-03-15 12:30:00", "2025-03-15 12:31:00"),
			want: fixesAt("2025-03-15T12:30:00", "2025-03-15T12:31:00"),
		},
	}
	spellings := []string{
		"2025-03-15 12:30:45",
		"2025/03/15 12:30:45 UTC",
		"2025-03-15T07:30:45-05:00",
		"15.03.2025 12:30:45",
		"3/15/2025 12:30:45 PM",
		"15-Mar-2025 12:30:45",
		"1742041845",
		"1742041845000",
	}
	for _, spelling := range spellings {
		cases = append(cases, logCase{name: spelling, log: atTimes(spelling), want: plainFix})
	}
	checkLogs(t, cases)
}
