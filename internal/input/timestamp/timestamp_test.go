package timestamp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// mustParse reads RFC 3339 with the standard library.
func mustParse(t testing.TB, text string) time.Time {
	t.Helper()
	parsed, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

// describe writes a stamp as the test cases do: with Z if it is zoned, and with its
// precision if it has one. It returns "" unless ok.
func describe(s Stamp, ok bool) string {
	if !ok {
		return ""
	}
	text := s.Time.Format("2006-01-02 15:04:05.999999999")
	if s.Zoned {
		text += "Z"
	}
	if s.Precision != 0 {
		text += " ±" + s.Precision.String()
	}
	return text
}

// checkStamp checks what callers rely on in any stamp.
func checkStamp(t *testing.T, s Stamp) {
	t.Helper()
	year := s.Time.Year()
	if s.Time.Location() != time.UTC || year < 1979 || year > 2100 {
		t.Fatalf("%v is not a plausible time labelled UTC", s.Time)
	}
}

// In 2021 the EU changed its clocks on 28 March and 31 October at 01:00 UTC, the
// USA on 14 March and 7 November at 02:00, and Lord Howe by half an hour on 4 April.
func TestIn(t *testing.T) {
	for _, c := range []struct {
		zone, clock string
		want        []string
	}{
		{"", "2021-03-28T02:30:00", []string{"2021-03-28T02:30:00Z"}},
		{"Europe/Paris", "2021-01-15T12:00:00", []string{"2021-01-15T11:00:00Z"}},
		{"Europe/Paris", "2021-07-15T12:00:00", []string{"2021-07-15T10:00:00Z"}},
		{"Europe/Paris", "2021-03-28T01:59:59", []string{"2021-03-28T00:59:59Z"}},
		{"Europe/Paris", "2021-03-28T02:00:00", nil},
		{"Europe/Paris", "2021-03-28T03:00:00", []string{"2021-03-28T01:00:00Z"}},
		{"Europe/Paris", "2021-10-31T01:59:59", []string{"2021-10-30T23:59:59Z"}},
		{"Europe/Paris", "2021-10-31T02:00:00", []string{"2021-10-31T00:00:00Z", "2021-10-31T01:00:00Z"}},
		{"Europe/Paris", "2021-10-31T03:00:00", []string{"2021-10-31T02:00:00Z"}},
		{"America/Vancouver", "2021-03-14T02:30:00", nil},
		{"America/Vancouver", "2021-11-07T01:30:00", []string{"2021-11-07T08:30:00Z", "2021-11-07T09:30:00Z"}},
		{"Australia/Lord_Howe", "2021-04-04T01:45:00", []string{"2021-04-03T14:45:00Z", "2021-04-03T15:15:00Z"}},
		{"UTC+1", "2021-03-28T02:30:00", []string{"2021-03-28T01:30:00Z"}},
		{"-03:30", "2021-03-28T02:30:00", []string{"2021-03-28T06:00:00Z"}},
		{"gmt+0545", "2021-03-28T06:00:00", []string{"2021-03-28T00:15:00Z"}},
	} {
		zone, err := Zone(c.zone)
		if err != nil {
			t.Fatal(err)
		}
		clock := mustParse(t, c.clock+"Z")
		var got []string
		for _, instant := range (Stamp{Time: clock}).Instants(zone) {
			got = append(got, instant.Format(time.RFC3339))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s in %q = %v, want %v", c.clock, c.zone, got, c.want)
		}
		if got := (Stamp{Time: clock, Zoned: true}).Instants(zone); !slices.Equal(got, []time.Time{clock}) {
			t.Errorf("%sZ in %q = %v, want it unmoved", c.clock, c.zone, got)
		}
	}
}

func TestNear(t *testing.T) {
	paris, _ := Zone("Europe/Paris")
	repeated := Stamp{Time: mustParse(t, "2021-10-31T02:30:00Z")}
	for reference, want := range map[string]string{
		"2021-10-31T00:29:00Z": "2021-10-31T00:30:00Z",
		"2021-10-31T01:29:00Z": "2021-10-31T01:30:00Z",
		"0001-01-01T00:00:00Z": "2021-10-31T00:30:00Z",
	} {
		got, err := repeated.Near(paris, mustParse(t, reference))
		if err != nil || !got.Equal(mustParse(t, want)) {
			t.Errorf("near %s: %v, %v; want %s", reference, got, err, want)
		}
	}
	skipped := Stamp{Time: mustParse(t, "2021-03-28T02:30:00Z")}
	_, err := skipped.Near(paris, time.Time{})
	if err == nil || !strings.Contains(err.Error(), "fixed offset") {
		t.Errorf("a skipped time gives %v, want the advice to set a fixed offset", err)
	}
}

func TestZoneRefuses(t *testing.T) {
	for _, name := range []string{"Local", "localtime", "Paris", "CEST", "UTC+15", "UTC+1:60", "UTC+5.5", "2"} {
		if zone, err := Zone(name); err == nil {
			t.Errorf("Zone(%q) = %v, want an error", name, zone)
		}
	}
}

func TestDate(t *testing.T) {
	for parts, want := range map[[7]int]string{
		{2020, 2, 29, 1, 2, 3, 4e8}:   "2020-02-29 01:02:03.4",
		{2016, 12, 31, 23, 59, 60, 0}: "2017-01-01 00:00:00",
		{2021, 2, 29}:                 "",
		{2021, 13, 1}:                 "",
		{1970, 1, 1}:                  "",
		{2021, 1, 1, 24}:              "",
		{2021, 1, 1, 0, 60}:           "",
		{2021, 1, 1, -1}:              "",
		{2021, 1, 1, 0, 0, 0, -1}:     "",
	} {
		date, ok := Date(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6])
		if got := describe(Stamp{Time: date}, ok); got != want {
			t.Errorf("Date(%v) = %q, want %q", parts, got, want)
		}
	}
}

func FuzzZone(f *testing.F) {
	f.Add("Europe/Paris", uint32(1635640200))
	f.Add("Pacific/Apia", uint32(1325239200))
	f.Add("UTC-3:30", uint32(1616893200))
	f.Fuzz(func(t *testing.T, name string, unix uint32) {
		zone, err := Zone(name)
		if err != nil {
			return
		}
		want := time.Unix(int64(unix), 0)
		clock := mustParse(t, want.In(zone).Format("2006-01-02T15:04:05")+"Z")
		if got := (Stamp{Time: clock}).Instants(zone); !slices.ContainsFunc(got, want.Equal) {
			t.Fatalf("clocks in %s showed %v at %v, but In gives %v", zone, clock, want, got)
		}
	})
}
