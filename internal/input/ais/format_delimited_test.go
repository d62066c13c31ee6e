package ais

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func TestTablesAsTheyAreSaved(t *testing.T) {
	encoder := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	utf16, err := encoder.String(strings.ReplaceAll(plainTable, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	checkLogs(t, []logCase{
		{name: "Unicode text", log: utf16, want: plainFix},
		{
			name: "title, blanks, padding and case",
			log: "\ufeffAIS export, March\r\n\r\n TIME , Mmsi , Lat , LON \r\n" +
				",,,\r\n 1742041845 , 219000001.0 , 57.5 , 10.25 \r\n",
			want: plainFix,
		},
		{
			name: "thousands and decimal commas",
			log:  "time;mmsi;lat;lon\n1742041845;219.000.001;57,500;10,250",
			want: plainFix,
		},
		{name: "joined", log: plainTable + plainTable, want: lines(plainFix, plainFix)},
		{
			name: "joined with another order",
			log:  plainTable + "time,mmsi,lon,lat\n1742041845,219000001,10.25,57.5",
			want: lines(plainFix, plainFix),
		},
		{
			name:    "joined with another kind",
			log:     plainTable + "time,lat,lon\n1742041845,1,2",
			refusal: "line 3 begins a table",
		},
		{
			name:    "cut off in a position",
			log:     withColumns("sog", "") + "1742041845,219000001,57.5,1",
			want:    plainFix,
			garbled: 1,
		},
		{
			name:    "cut off in a speed",
			log:     withColumns("sog,cog", ",") + "1742041845,219000001,57.5,10.25,1",
			want:    plainFix,
			garbled: 1,
		},
		{
			name:    "a comma in a name that comes first",
			log:     "time,name,mmsi,lat,lon\n1742041845,A,B,9,57.5,10.25",
			garbled: 1,
			damage:  "6 cells where the table has 5",
		},
		{
			name:    "MMSI with an exponent",
			log:     plainHeader + "1742041845,2.19E+08,57.5,10.25",
			garbled: 1,
			damage:  "lost digits",
		},
		{name: "header alone", log: plainHeader},
		{name: "empty", log: ""},
		{name: "prose", log: "Read me first.\n", refusal: "neither NMEA"},
	})
}

func TestWorkbook(t *testing.T) {
	sheet := func(rows ...[]any) string {
		book := excelize.NewFile()
		for i, row := range rows {
			if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
				t.Fatal(err)
			}
		}
		data, err := book.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		return data.String()
	}
	const fractionOfDay = (12*3600 + 30*60 + 45) / 86400.0
	checkLogs(t, []logCase{
		{
			name: "empty cells end the row",
			log: sheet(
				[]any{"Export"},
				[]any{"Time", "MMSI", "Lat", "Lon", "Name"},
				[]any{start, ship, 57.5, 10.25},
			),
			want: plainFix,
		},
		{
			name: "date and time apart",
			log: sheet(
				[]any{"Date", "Time", "MMSI", "Lat", "Lon"},
				[]any{start.Truncate(24 * time.Hour), fractionOfDay, ship, 57.5, 10.25},
			),
			want: plainFix,
		},
	})
}
