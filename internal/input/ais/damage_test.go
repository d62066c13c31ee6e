package ais

import (
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/transit"
)

func TestLossIsDamageOnlyIfHeavy(t *testing.T) {
	const unixTime = "1742041845,"
	const garbled = unixTime + "!AIVDM,1,1,,A,1,0*00\n"
	good := unixTime + plainSentence + "\n"
	far := unixTime + vdm(classA(1, ship+1, 10, 10)) + "\n"
	box := &Box{Centre: transit.Position{Latitude: 57.5, Longitude: 10.25}, HalfHeightDeg: 1, HalfWidthDeg: 1}
	for _, c := range []struct {
		name, log, damage string
	}{
		{name: "a radio link's errors", log: strings.Repeat(good, 200) + strings.Repeat(garbled, 20)},
		{name: "the same with few ships near", log: good + strings.Repeat(far, 200) + strings.Repeat(garbled, 20)},
		{
			name:   "a third garbled",
			log:    strings.Repeat(good, 40) + strings.Repeat(garbled, 20),
			damage: "20 of its 60 records are garbled, as in line 41",
		},
		{name: "all garbled", log: garbled, damage: "1 of its 1 records"},
		{name: "a stray line without a time", log: far + plainSentence},
		{name: "no times at all", log: plainSentence, damage: "1 of its 1 positions have no time"},
		{
			name:   "many without a time",
			log:    good + strings.Repeat(plainSentence+"\n", 11),
			damage: "11 of its 12 positions have no time",
		},
		{
			name:   "every row in the box unreadable",
			log:    plainHeader + "noon,219000001,57.5,10.25\n" + strings.Repeat("noon,2,1,1\n", 99),
			damage: `"noon" is not a time`,
		},
		{
			name: "an unreadable row that has no position",
			log:  plainHeader + "noon,219000001,91,0\n" + strings.Repeat("1742041845,2,1,1\n", 99),
		},
	} {
		_, summary, err := scan(c.log, Options{Within: box})
		if err != nil || !damageMatches(summary.Damage, c.damage) {
			t.Errorf("%s: error %v and damage %q, want %q", c.name, err, summary.Damage, c.damage)
		}
	}
}
