package timestamp

import (
	"errors"
	"testing"
	"time"
)

// Unix times are from GNU date. A spreadsheet's day 44234 is its day 25569, 1970-01-01, plus the
// 18665 whole days in 1612737139 s. An empty want means that the text is refused.
var parseCases = []struct {
	text  string
	order Order
	want  string
}{
	{"2021-02-07T22:32:19", "", "2021-02-07 22:32:19"},
	{"2021-02-07 22:32:19", MonthFirst, "2021-02-07 22:32:19"},
	{" 2021-02-07t22:32:19.25z ", "", "2021-02-07 22:32:19.25Z"},
	{"2021-02-07T22:32:19,1234567891Z", "", "2021-02-07 22:32:19.123456789Z"},
	{"2021-02-07T14:32:19-08", "", "2021-02-07 22:32:19Z"},
	{"2021-02-07T14:32-08", "", "2021-02-07 22:32:00Z ±1m0s"},
	{"2021-02-07T14:32-08:00", "", "2021-02-07 22:32:00Z ±1m0s"},
	{"2021-02-08T04:02:19+05:30", "", "2021-02-07 22:32:19Z"},
	{"2021-02-07 18:32:19-4:00", "", "2021-02-07 22:32:19Z"},
	{"2021-02-07 22:32:19 +0000 UTC", "", "2021-02-07 22:32:19Z"},
	{"2021-02-07 23:32:19 (UTC+1)", "", "2021-02-07 22:32:19Z"},
	{"2021/2/7 2:32", "", "2021-02-07 02:32:00 ±1m0s"},
	{"2021-02-07_22-32-19", "", "2021-02-07 22:32:19"},
	{"2021-02-07", "", "2021-02-07 00:00:00 ±24h0m0s"},
	{"20210207T223219.199Z", "", "2021-02-07 22:32:19.199Z"},
	{"20210207223219", "", "2021-02-07 22:32:19"},
	{"07/02/2021 22:32:19", DayFirst, "2021-02-07 22:32:19"},
	{"07/02/2021 22:32:19", MonthFirst, "2021-07-02 22:32:19"},
	{"13/02/2021 22:32:19", "", "2021-02-13 22:32:19"},
	{"2/13/21 22:32", "", "2021-02-13 22:32:00 ±1m0s"},
	{"02/02/99 22:32:19", "", "1999-02-02 22:32:19"},
	{"7.2.2021 22.32.19", DayFirst, "2021-02-07 22:32:19"},
	{"21-02-07 22:32:19", DayFirst, "2007-02-21 22:32:19"},
	{"2/7/2021 12:32:19 AM", MonthFirst, "2021-02-07 00:32:19"},
	{"2/7/2021 12:32:19 pm", MonthFirst, "2021-02-07 12:32:19"},
	{"2/7/2021,\u00a010:32:19\u202fPM", MonthFirst, "2021-02-07 22:32:19"},
	{"07-Feb-21 22:32:19", MonthFirst, "2021-02-07 22:32:19"},
	{"February 7, 2021 22:32:19 GMT", "", "2021-02-07 22:32:19Z"},
	{"1612737139", "", "2021-02-07 22:32:19Z"},
	{"1612737139,5", "", "2021-02-07 22:32:19.5Z"},
	{"1612737139123", "", "2021-02-07 22:32:19.123Z"},
	{"1612737139123456", "", "2021-02-07 22:32:19.123456Z"},
	{"2000000000123456789", "", "2033-05-18 03:33:20.123456789Z"},
	{"44234.75", "", "2021-02-07 18:00:00"},
	{"44234.939108796", "", "2021-02-07 22:32:19"},
	{"44234.94", "", "2021-02-07 22:33:36 ±1m0s"},

	{"", "", ""},
	{"2021-02-29T00:00:00", "", ""},
	{"2021-02-07T24:00:00", "", ""},
	{"2021-02-07T22:3x:19", "", ""},
	{"2021-02-07 22:32.5", "", ""},
	{"2021-02-07 22:32:19 CEST", "", ""},
	{"2021-02-07 13:32:19 PM", "", ""},
	{"1970-01-01T00:00:00", "", ""},
	{"13/02/2021 22:32:19", MonthFirst, ""},
	{"04/03/2025 junk", "", ""},
	{"32:19.5", "", ""},
	{"1.61274E+09", "", ""},
	{"367000140", "", ""},
	{"2021020722", "", ""},
}

func TestParse(t *testing.T) {
	for _, c := range parseCases {
		stamp, err := Parse(c.text, c.order)
		got := describe(stamp, err == nil)
		if got != c.want || errors.Is(err, ErrOrder) {
			t.Errorf("Parse(%q, %q) = %q, %v; want %q", c.text, c.order, got, err, c.want)
		}
	}
}

func TestOrder(t *testing.T) {
	for _, c := range []struct {
		text      string
		want      Order
		ambiguous bool
	}{
		{"13/03/2025 10:00:00", DayFirst, false},
		{"3/13/25 10:00", MonthFirst, false},
		{"03/03/2025", "", false},
		{"2025-03-13", "", false},
		{"13 Mar 2025", "", false},
		{"04/03/2025 10:00:00", "", true},
		{"21-02-07 22:32:19", "", true},
	} {
		_, err := Parse(c.text, "")
		got := OrderOf(c.text)
		if got != c.want || errors.Is(err, ErrOrder) != c.ambiguous {
			t.Errorf("%q has order %q and error %v; want %q, ambiguous %v", c.text, got, err, c.want, c.ambiguous)
		}
	}
}

func TestJoin(t *testing.T) {
	for _, c := range []struct{ date, clock, want string }{
		{"2021-02-07", "22:32:19.5", "2021-02-07 22:32:19.5"},
		{"2021-02-07", "2:32:19 PM", "2021-02-07 14:32:19"},
		{"2021-02-07", "10.11.12", "2021-02-07 10:11:12"},
		{"2021-02-07 00:00:00", "22:32:19", "2021-02-07 22:32:19"},
		{"20210207", "223219", "2021-02-07 22:32:19"},
		{"2021-02-07", "2021-02-08 01:02:03", "2021-02-08 01:02:03"},
		{"2021-02-07", "1612737139", "2021-02-07 22:32:19Z"},
		{"", "44234.75", "2021-02-07 18:00:00"},
		{"2021-02-07", "43219", ""}, // 04:32:19 without its zero, which must not be read as a day in 2018
		{"2021-02-07", "", ""},
	} {
		stamp, err := Parse(Join(c.date, c.clock), DayFirst)
		if got := describe(stamp, err == nil); got != c.want {
			t.Errorf("%q with %q = %q, want %q", c.date, c.clock, got, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range parseCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		unordered, unorderedErr := Parse(text, "")
		for _, order := range []Order{"", DayFirst, MonthFirst} {
			stamp, err := Parse(text, order)
			// A leading space takes the text off the fast path.
			slow, slowErr := Parse(" "+text, order)
			if slow != stamp || (err == nil) != (slowErr == nil) {
				t.Fatalf("%v, %v; but after a space %v, %v", stamp, err, slow, slowErr)
			}
			if err != nil {
				continue
			}
			checkStamp(t, stamp)
			if unorderedErr == nil && stamp != unordered {
				t.Fatalf("%v without an order, but %v if %s", unordered, stamp, order)
			}
			want, err := time.Parse(time.RFC3339Nano, text)
			if err == nil && (!stamp.Zoned || !want.Equal(stamp.Time)) {
				t.Fatalf("%v, but the standard library reads %v", stamp, want)
			}
		}
	})
}
