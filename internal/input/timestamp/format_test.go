package timestamp

import "testing"

// formatCase is a text and the time in it. An empty want means that the text is refused.
type formatCase struct {
	format     Format
	text, want string
}

var formatCases = []formatCase{
	{"%Y%m%d_%H%M%S", "20210207_223219", "2021-02-07 22:32:19"},
	{"20060102_150405", "20210207_223219", "2021-02-07 22:32:19"},
	{"%d%m%y-%H%M", "070221-2232", "2021-02-07 22:32:00 ±1m0s"},
	{"%Y.%j.%H%M%S.%f", "2021.038.223219.25", "2021-02-07 22:32:19.25"},
	{"%d %b %Y %I:%M:%S %p", "07 Feb 2021 10:32:19 PM", "2021-02-07 22:32:19"},
	{"%s", "1612137600", "2021-02-01 00:00:00Z"}, // by GNU date
	{"%F %T%z", "2021-02-07 23:32:19+0100", "2021-02-07 22:32:19Z"},
	{"%F %T %Z", "2021-02-07 22:32:19 UTC", "2021-02-07 22:32:19Z"},
	{"%F %T %z %Z", "2021-02-07 23:32:19 +0100 CET", "2021-02-07 22:32:19Z"},
	{"2006-01-02T15:04:05Z07:00", "2021-02-07T14:32:19-08:00", "2021-02-07 22:32:19Z"},
	{"%Y%m%dT%H%M%SZ", "20210207T223219Z", "2021-02-07 22:32:19Z"},
	{"20060102T150405.000Z", "20210207T223219.500Z", "2021-02-07 22:32:19.5Z"},
	{"%Y%m%d_%H%M%S", "20210501_120001", "2021-05-01 12:00:01"},
	{"%Y%j%H%M%S", "2020366120000", "2020-12-31 12:00:00"},
	{"%Y%j%H%M%S", "2021060120000", "2021-03-01 12:00:00"},

	{"%Y%m%d_%H%M%S", "20210431_120001", ""},
	{"%F %T", "2021-02-30 12:00:00", ""},
	{"%Y%j%H%M%S", "2021366120000", ""},
	{"%F %T %Z", "2021-07-07 22:32:19 CEST", ""},
	{"2006-01-02 15:04:05 MST", "2021-07-07 22:32:19 PDT", ""},
	{"%Y%m%d_%H%M%S", "20210207_223219.wav", ""},
	{"%H%M%S", "223219", ""},
}

func TestFormatParse(t *testing.T) {
	for _, c := range formatCases {
		stamp, err := c.format.Parse(c.text)
		if got := describe(stamp, err == nil); got != c.want {
			t.Errorf("%q as %q = %q, %v; want %q", c.text, c.format, got, err, c.want)
		}
	}
}

func TestFormatInName(t *testing.T) {
	for _, c := range []formatCase{
		{"%d%m%Y_%H%M%S", "data/SN1228_07022021_223219_ch1.wav", "2021-02-07 22:32:19"},
		{"02012006_150405", "SN1228_07022021_223219.wav", "2021-02-07 22:32:19"},
		{"%Y%m%d_%H%M%S", "20210207_223219-20210207_223719.wav", "2021-02-07 22:32:19"},
		{"to%Y%m%d_%H%M%S", "20210207_223219to20210207_223719.wav", "2021-02-07 22:37:19"},
		{"%Y%m%d_%H%M%S", "20200101_000000/20210207_223219.wav", "2021-02-07 22:32:19"},
		{"%Y%m%d_%H%M%S", "20200101_000000/20210207_223219/left.wav", "2021-02-07 22:32:19"},
		{"%Y/%m/%d/%H%M%S", "gs://bucket/2021/02/07/223219.flac", "2021-02-07 22:32:19"},
		{"%Y%m%d_%H%M%S.%f", "x20210207_223219.5.wav", "2021-02-07 22:32:19.5"},
		{"%Y%m%d_%H%M%S%z", "20210207_213219-0100.wav", "2021-02-07 22:32:19Z"},
		{"%A %d %B %Y %H%M%S", "Wednesday 01 September 2021 223219.wav", "2021-09-01 22:32:19"},
		{"%A %d %B %Y %H%M%S", "Friday 07 May 2021 223219.wav", "2021-05-07 22:32:19"},
		{"%Y%m%d_%H%M%S", "120210207_223219.wav", ""},
		{"%Y%m%d_%H%M%S", "20210207_22321.wav", ""},
	} {
		if got := describe(c.format.InName(c.text)); got != c.want {
			t.Errorf("%q in %q = %q, want %q", c.format, c.text, got, c.want)
		}
	}
}

func TestFormatCheck(t *testing.T) {
	for format, want := range map[Format]bool{
		"%Y%m%d_%H%M%S":   true,
		"%y%j%H%M":        true,
		"%s":              true,
		"%F %T %Z":        true,
		"20060102_150405": true,
		"":                false,
		"%Y%m%d":          false,
		"%m%d%H%M%S":      false,
		"%F %I%M%S":       false,
		"yyyyMMdd_HHmmss": false,
		"%Y%M%d%H%m%S%Q":  false,
	} {
		if err := format.Check(); (err == nil) != want {
			t.Errorf("Check(%q) = %v, want accepted: %v", format, err, want)
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range formatCases {
		f.Add(string(c.format), c.text)
	}
	f.Fuzz(func(t *testing.T, layout, text string) {
		format := Format(layout)
		if len(layout) > 40 || len(text) > 200 || format.Check() != nil {
			return
		}
		if stamp, ok := format.InName(text); ok {
			checkStamp(t, stamp)
		}
		if stamp, err := format.Parse(text); err == nil {
			checkStamp(t, stamp)
		}
		// The standard library refuses the days that do not exist.
		const goLayout = "2006-01-02 15:04"
		got, err := Format("%Y-%m-%d %H:%M").Parse(text)
		if err != nil || len(text) != len(goLayout) {
			return
		}
		want, err := Format(goLayout).Parse(text)
		if err != nil || got != want {
			t.Fatalf("%v by strftime, but %v, %v by Go's layout", got, want, err)
		}
	})
}
