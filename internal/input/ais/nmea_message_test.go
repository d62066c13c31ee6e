package ais

import (
	"math/rand/v2"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

var plainSentence = vdm(classA(1, ship, 57.5, 10.25))

const (
	shipAtStart = "219000001 2025-03-15T12:30:45 "
	plainFix    = shipAtStart + "57.5,10.25"
)

func TestMessageTypes(t *testing.T) {
	moving := motion(12.3, -33.85, -70.125, 271.4, 269)
	const moved = shipAtStart + "-33.85,-70.125 sog=12.3 cog=271.4 hdg=269"
	partBFields := packBits(2, 1, 8, 37) +
		packText("VENDOR1", 7) + packText("XP1234", 7) + dimensions + packBits(6, 0)
	type19 := messageHeader(19, ship) + packBits(8, 0) + moving + packBits(4, 0) +
		packText("ANNA", 20) + packBits(8, 36) + dimensions + packBits(11, 0)
	type27 := func(lat, lon, speed, course int) string {
		return messageHeader(27, ship) + packBits(1, 1, 1, 0, 4, 0, 18, lon, 17, lat, 6, speed, 9, course, 1, 0, 1, 0)
	}
	cases := []logCase{
		{name: "1", log: classAMoving(1, ship, moving), want: moved},
		{name: "2", log: classAMoving(2, ship, moving), want: moved},
		{name: "3", log: classAMoving(3, ship, moving), want: moved},
		{name: "5", log: staticData(ship, "M/S ANNA-2  "), want: shipAtStart + "name=M/S ANNA-2 " + staticFields},
		{name: "5 of 420 bits", log: staticData(ship, "ANNA")[:420], want: shipAtStart + "name=ANNA " + staticFields},
		{name: "18", log: messageHeader(18, ship) + packBits(8, 0) + moving + packBits(29, 0), want: moved},
		{
			name: "19",
			log:  type19,
			want: moved + " name=ANNA type=36 length=180 beam=28 antenna={150 30 10 18}",
		},
		{
			name: "24A",
			log:  messageHeader(24, ship) + packBits(2, 0) + packText("TWENTY LETTERS LONG!", 20),
			want: shipAtStart + "name=TWENTY LETTERS LONG!",
		},
		{
			name: "24B",
			log:  messageHeader(24, ship) + partBFields,
			want: shipAtStart + "call=XP1234 type=37 length=180 beam=28 antenna={150 30 10 18}",
		},
		{
			name: "24B of a ship's boat",
			log:  messageHeader(24, 982190001) + partBFields,
			want: "982190001 2025-03-15T12:30:45 call=XP1234 type=37",
		},
		{
			name: "27",
			log:  type27(-33.5*600, -70.25*600, 12, 271),
			want: shipAtStart + "-33.5,-70.25 sog=12 cog=271 coarse=true",
		},
		{name: "27 without motion", log: type27(600, 1200, 63, 511), want: shipAtStart + "1,2 coarse=true"},
		{name: "27 without position", log: type27(91*600, 181*600, 12, 271)},
		{name: "motion not available", log: classA(1, ship, 57.5, 10.25), want: plainFix},
		{name: "91 and 181 degrees", log: classA(1, ship, 91, 181)},
		{name: "181 degrees alone", log: classA(1, ship, 57.5, 181)},
		{name: "a receiver that starts at 0, 0", log: classA(1, ship, 0, 0)},
		{name: "base station", log: classA(4, 2190001, 57.5, 10.25)},
		{name: "distress beacon", log: classA(1, 970010001, 57.5, 10.25)},
		{name: "1 cut short", log: classAMoving(1, ship, moving)[:126], garbled: 1, damage: "type 1 has 126 bits"},
		{name: "1 too long", log: classAMoving(1, ship, moving) + moving, garbled: 1, damage: "type 1 has 261 bits"},
		{
			name:    "24B cut within its beam",
			log:     (messageHeader(24, ship) + partBFields)[:156],
			garbled: 1,
			damage:  "type 24 has 156 bits",
		},
	}
	for i := range cases {
		cases[i].log = "1742041845," + vdm(cases[i].log)
	}
	checkLogs(t, cases)
}

func TestPositionsAllOverTheWorld(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		want := transit.Fix{
			MMSI: random.Uint32N(1 << 30),
			Position: transit.Position{
				Latitude:  float64(random.IntN(108e6)-54e6) / 6e5,
				Longitude: float64(random.IntN(216e6)-108e6) / 6e5,
			},
			SpeedKn:    float64(random.IntN(1022)) / 10,
			CourseDeg:  float64(random.IntN(3600)) / 10,
			HeadingDeg: float64(random.IntN(360)),
		}
		position := want.Position
		moving := motion(want.SpeedKn, position.Latitude, position.Longitude, want.CourseDeg, int(want.HeadingDeg))
		got, ok, err := decodeMessage(armour(classAMoving(1, int(want.MMSI), moving)))
		if got != want || !ok || err != nil {
			t.Fatalf("got %+v, %v, %v; want %+v", got, ok, err, want)
		}
	}
}
