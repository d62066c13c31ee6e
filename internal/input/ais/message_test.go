package ais

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

// The encoder below writes messages as strings of 0 and 1, field after field
// as the tables of ITU-R M.1371-5, annex 8 list them.

// pack takes pairs of a width and a value.
func pack(pairs ...int) (message string) {
	for i := 0; i < len(pairs); i += 2 {
		for bit := pairs[i] - 1; bit >= 0; bit-- {
			message += string(rune('0' + pairs[i+1]>>bit&1))
		}
	}
	return message
}

func packText(text string, length int) (message string) {
	const alphabet = `@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_ !"#$%&'()*+,-./0123456789:;<=>?` // table 47
	for _, c := range text + strings.Repeat("@", length-len(text)) {
		message += pack(6, strings.IndexRune(alphabet, c))
	}
	return message
}

func head(kind, mmsi int) string { return pack(6, kind, 2, 0, 30, mmsi) }

// motion takes knots and degrees.
func motion(speed, lat, lon, course float64, heading int) string {
	steps := func(x float64) int { return int(math.Round(x)) }
	return pack(10, steps(speed*10), 1, 1, 28, steps(lon*600_000), 27, steps(lat*600_000), 12, steps(course*10), 9, heading, 6, 45)
}

func classAMoving(kind, mmsi int, motion string) string {
	return head(kind, mmsi) + pack(4, 15, 8, -128) + motion + pack(2, 0, 3, 0, 1, 1, 19, 81937)
}

// classA gives a position, and "not available" for the rest.
func classA(kind, mmsi int, lat, lon float64) string {
	return classAMoving(kind, mmsi, motion(102.3, lat, lon, 360, 511))
}

var dimensions = pack(9, 150, 9, 30, 6, 10, 6, 18)

func static(mmsi int, name string) string {
	return head(5, mmsi) + pack(2, 1, 30, 9074729) + packText("OXAB2", 7) + packText(name, 20) + pack(8, 71) + dimensions +
		pack(4, 1, 20, 0, 8, 94) + packText("AARHUS", 20) + pack(1, 0, 1, 0)
}

const staticFields = "call=OXAB2 imo=9074729 type=71 length=180 beam=28 draught=9.4 antenna={150 30 10 18}"

const armourAlphabet = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVW`abcdefghijklmnopqrstuvw"

// armour returns a message as the payload of a sentence (IEC 61162-1).
func armour(message string) (payload string, fillBits int) {
	fillBits = (6 - len(message)%6) % 6
	for message += "00000"[:fillBits]; message != ""; message = message[6:] {
		n := 0
		for _, bit := range message[:6] {
			n = 2*n + int(bit-'0')
		}
		payload += armourAlphabet[n : n+1]
	}
	return payload, fillBits
}

// sealed adds the checksum to a sentence, or to a tag block that is given with its opening backslash.
func sealed(text string) string {
	var sum byte
	for _, c := range []byte(text[1:]) {
		sum ^= c
	}
	return fmt.Sprintf("%s*%02X", text, sum)
}

func vdm(message string) string {
	payload, fill := armour(message)
	return sealed(fmt.Sprintf("!AIVDM,1,1,,A,%s,%d", payload, fill))
}

// fragmentsOf cuts a message into n sentences.
func fragmentsOf(message string, n, id int, channel string) (parts []string) {
	payload, fill := armour(message)
	for i := range n {
		piece := payload[i*len(payload)/n : (i+1)*len(payload)/n]
		parts = append(parts, sealed(fmt.Sprintf("!AIVDM,%d,%d,%d,%s,%s,%d", n, i+1, id, channel, piece, fill*((i+1)/n))))
	}
	return parts
}

var plainSentence = vdm(classA(1, ship, 57.5, 10.25))

const (
	shipAtStart = "219000001 2025-03-15T12:30:45 "
	plainFix    = shipAtStart + "57.5,10.25"
)

func TestMessageTypes(t *testing.T) {
	moving := motion(12.3, -33.85, -70.125, 271.4, 269)
	const moved = shipAtStart + "-33.85,-70.125 sog=12.3 cog=271.4 hdg=269"
	partB := pack(2, 1, 8, 37) + packText("VENDOR1", 7) + packText("XP1234", 7) + dimensions + pack(6, 0)
	longRange := func(lat, lon, speed, course int) string {
		return head(27, ship) + pack(1, 1, 1, 0, 4, 0, 18, lon, 17, lat, 6, speed, 9, course, 1, 0, 1, 0)
	}
	cases := []logCase{
		{name: "1", log: classAMoving(1, ship, moving), want: moved},
		{name: "2", log: classAMoving(2, ship, moving), want: moved},
		{name: "3", log: classAMoving(3, ship, moving), want: moved},
		{name: "5", log: static(ship, "M/S ANNA-2  "), want: shipAtStart + "name=M/S ANNA-2 " + staticFields},
		{name: "5 of 420 bits", log: static(ship, "ANNA")[:420], want: shipAtStart + "name=ANNA " + staticFields},
		{name: "18", log: head(18, ship) + pack(8, 0) + moving + pack(29, 0), want: moved},
		{
			name: "19", log: head(19, ship) + pack(8, 0) + moving + pack(4, 0) + packText("ANNA", 20) + pack(8, 36) + dimensions + pack(11, 0),
			want: moved + " name=ANNA type=36 length=180 beam=28 antenna={150 30 10 18}",
		},
		{name: "24A", log: head(24, ship) + pack(2, 0) + packText("TWENTY LETTERS LONG!", 20), want: shipAtStart + "name=TWENTY LETTERS LONG!"},
		{name: "24B", log: head(24, ship) + partB, want: shipAtStart + "call=XP1234 type=37 length=180 beam=28 antenna={150 30 10 18}"},
		{name: "24B of a ship's boat", log: head(24, 982190001) + partB, want: "982190001 2025-03-15T12:30:45 call=XP1234 type=37"},
		{name: "27", log: longRange(-33.5*600, -70.25*600, 12, 271), want: shipAtStart + "-33.5,-70.25 sog=12 cog=271 coarse=true"},
		{name: "27 without motion", log: longRange(600, 1200, 63, 511), want: shipAtStart + "1,2 coarse=true"},
		{name: "27 without position", log: longRange(91*600, 181*600, 12, 271)},
		{name: "motion not available", log: classA(1, ship, 57.5, 10.25), want: plainFix},
		{name: "91 and 181 degrees", log: classA(1, ship, 91, 181)},
		{name: "181 degrees alone", log: classA(1, ship, 57.5, 181)},
		{name: "a receiver that starts at 0, 0", log: classA(1, ship, 0, 0)},
		{name: "base station", log: classA(4, 2190001, 57.5, 10.25)},
		{name: "distress beacon", log: classA(1, 970010001, 57.5, 10.25)},
		{name: "1 cut short", log: classAMoving(1, ship, moving)[:126], garbled: 1, damage: "type 1 has 126 bits"},
		{name: "1 too long", log: classAMoving(1, ship, moving) + moving, garbled: 1, damage: "type 1 has 261 bits"},
		{name: "24B cut within its beam", log: (head(24, ship) + partB)[:156], garbled: 1, damage: "type 24 has 156 bits"},
	}
	for i := range cases {
		cases[i].log = "1742041845," + vdm(cases[i].log)
	}
	check(t, cases)
}

func TestPositionsAllOverTheWorld(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		want := transit.Fix{
			MMSI:     random.Uint32N(1 << 30),
			Position: transit.Position{Latitude: float64(random.IntN(108e6)-54e6) / 6e5, Longitude: float64(random.IntN(216e6)-108e6) / 6e5},
			SpeedKn:  float64(random.IntN(1022)) / 10, CourseDeg: float64(random.IntN(3600)) / 10, HeadingDeg: float64(random.IntN(360)),
		}
		m := motion(want.SpeedKn, want.Position.Latitude, want.Position.Longitude, want.CourseDeg, int(want.HeadingDeg))
		if got, ok, err := decode(armour(classAMoving(1, int(want.MMSI), m))); got != want || !ok || err != nil {
			t.Fatalf("got %+v, %v, %v; want %+v", got, ok, err, want)
		}
	}
}
