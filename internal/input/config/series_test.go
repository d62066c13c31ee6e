package config_test

import (
	"math"
	"testing"
	"time"
)

// In every spelling the tide rises from 1 m at 10:00 UTC to 2 m at 11:00.
// The wind is 10 kn, and the current is 1 m/s towards the east.
func TestSpellingsOfOneSeries(t *testing.T) {
	spellings := map[string]struct{ options, text string }{
		"plain": {
			text: "time,tide_m,wind_mps,current_east_mps,current_north_mps\n" +
				"2025-03-04T11:00Z,2,5.144,1,0\n" +
				"2025-03-04T10:00Z,1,5.144,1,0\n",
		},
		"local": {
			options: "timezone: Europe/Paris, date_order: day-first",
			text: "Date;Time;Tide (cm);Wind speed [kn];Current speed (m/s);Current direction\n" +
				"04.03.2025;11:00;100;10;1,0;90\n" +
				"04.03.2025;11:15;;;;\n" +
				"04.03.2025;12:00;200;10;1,0;90\n",
		},
		"order from a later row": {
			text: "Time (UTC-1),tide_m,wind_kn,current_u_cms,current_v_cms\n" +
				"03/04/2025 09:00,1,10,100,0\n" +
				"03/04/2025 10:00,2,10,100,0\n" +
				"03/14/2025 10:00,,,,\n",
		},
	}
	at := time.Date(2025, 3, 4, 10, 30, 0, 0, time.UTC)
	for name, spelling := range spellings {
		text := exampleStation + "environment: [{files: sea.csv, " + spelling.options + "}]\n"
		environment := mustReadStation(t, text, files{"sea.csv": spelling.text}).Site.Environment
		checkNear(t, name+": tide", environment.TideM.At(at), 1.5)
		checkNear(t, name+": wind", environment.WindMPS.At(at), 5.144)
		currentErrorMPS := math.Hypot(environment.CurrentEastMPS.At(at)-1, environment.CurrentNorthMPS.At(at))
		checkNear(t, name+": error of the current", currentErrorMPS, 0)
	}
}

func TestSeriesThatAreRefused(t *testing.T) {
	cases := map[string]string{
		"time,wind\n2025-03-04,5\n":             `the unit of column "wind" is not known`,
		"time,wind_mps\n04/03/2025 10:00,5\n":   "set date_order",
		"time,wind_mps\n2025-03-04,999\n":       "line 2: wind_mps: 999 is out of range",
		"time,current_east_mps\n2025-03-04,1\n": "a current needs",
	}
	for text, want := range cases {
		_, err := readStation(t, exampleStation+"environment: sea.csv\n", files{"sea.csv": text})
		checkError(t, err, want)
	}
}
