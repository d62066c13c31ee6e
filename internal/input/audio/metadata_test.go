package audio

import (
	"slices"
	"testing"

	"github.com/mewkiz/flac/meta"
)

const icListenText = "3.000000 V pk, -169 dBV re 1uPa, 34.6 % RH, 13.2 deg C, 8388608 = Max Count"

// info returns a LIST INFO chunk of names and texts in turn.
func info(tags ...string) part {
	list := []byte("INFO")
	for tag := range slices.Chunk(tags, 2) {
		list = append(list, chunks(le, part{tag[0], []byte(tag[1] + "\x00")})...)
	}
	return part{"LIST", list}
}

func audioMoth(when string) part {
	return info("ICMT", "Recorded at "+when+" by AudioMoth 0123456789ABCDEF at medium gain while battery was 4.1V.")
}

func guano(when string) part {
	return part{"guan", []byte("GUANO|Version: 1.0\nWA|Timestamp: 2001-01-01T00:00:00\nTimestamp: " + when + "\r\nMake: x\n")}
}

// bext follows EBU Tech 3285: description, originator and reference take 320 bytes.
func bext(when string, samplesSinceMidnight uint64) part {
	return part{"bext", pack(le, make([]byte, 256+32+32), when, samplesSinceMidnight, make([]byte, 256))}
}

// spell writes a claim as the tables do, with Z if it is zoned.
func spell(c Claim) string {
	if c.Source == "" {
		return ""
	}
	text := c.Source + c.Start.Time.Format(" 2006-01-02 15:04:05.999999999")
	if c.Start.Zoned {
		text += "Z"
	}
	return text
}

var starts = []struct {
	parts []part
	want  string
}{
	{[]part{audioMoth("23:32:00 01/05/2021 (UTC)")}, "AudioMoth comment 2021-05-01 23:32:00Z"},
	{[]part{audioMoth("23:32:00 01/05/2021 (UTC-4)")}, "AudioMoth comment 2021-05-02 03:32:00Z"},
	{[]part{audioMoth("23:32:00.250 01/05/2021 (UTC+5:30)")}, "AudioMoth comment 2021-05-01 18:02:00.25Z"},
	{[]part{audioMoth("00:00:10 01/01/1970 (UTC)")}, ""},
	{[]part{audioMoth("23:32:00 01/05/2021 (UTC)"), info("ISFT", "an editor")}, "AudioMoth comment 2021-05-01 23:32:00Z"},
	{[]part{info("IART", "icListen HF #1", "ICRD", "2021-02-07T14:32:19-08")}, "icListen tags 2021-02-07 22:32:19Z"},
	{[]part{info("ICRD", "2021-02-07T22:32:19+00\x00left over", "ISBJ", icListenText)}, "icListen tags 2021-02-07 22:32:19Z"},
	{[]part{info("ICRD", "2021-02-07", "ICMT", icListenText)}, ""},
	{[]part{info("ICRD", "2024-01-01T10:00:00Z", "ICMT", "cut from an icListen file")}, ""},
	{[]part{guano("2021-02-07T22:32:19.123456")}, "GUANO chunk 2021-02-07 22:32:19.123456"},
	{[]part{guano("2021-02-07 18:32:19-4:00")}, "GUANO chunk 2021-02-07 22:32:19Z"},
	{[]part{bext("2021-02-0722:32:19", 0)}, "bext chunk 2021-02-07 22:32:19"},
	{[]part{bext("2021:02:0700-00-01", 0)}, "bext chunk 2021-02-07 00:00:01"},
	{[]part{bext("2021-02-0701:00:00", 3600.25*testRateHz)}, "bext chunk 2021-02-07 01:00:00.25"},
	{[]part{bext("2021-02-0722:32:19", 3600*testRateHz)}, "bext chunk 2021-02-07 22:32:19"},
	{[]part{bext("2021-02-07        ", 0)}, ""},
	{[]part{{"bext", []byte("short")}}, ""},
}

func TestStart(t *testing.T) {
	for _, c := range starts {
		var foreign []any
		for _, p := range c.parts {
			foreign = append(foreign, p)
		}
		for name, file := range map[string][]byte{
			"before the samples": wav(slices.Concat([]part{monoFormat}, c.parts, []part{monoData})...),
			"behind the samples": wav(slices.Concat([]part{monoFormat, monoData}, c.parts)...),
			"in W64":             w64(slices.Concat([]part{monoFormat, monoData}, c.parts)...),
			"kept in FLAC":       flacFile(t, mono, 16, 0, foreign...),
		} {
			h := checkFile(t, file, mono, "")
			if got := spell(Claim{h.Start, h.StartSource}); got != c.want {
				t.Errorf("%s: %q, want %q", name, got, c.want)
			}
		}
	}
}

func TestStartPrecedence(t *testing.T) {
	h := mustHeader(t, section(wav(monoFormat, harp(1, 1, cycle{0, 0, 4000}), guano("2021-01-03T00:00:00Z"),
		audioMoth("00:00:00 02/01/2021 (UTC)"), monoData, bext("2021-01-0100:00:00", 0))))
	var got []string
	for _, c := range append(h.Overruled, Claim{h.Start, h.StartSource}) {
		got = append(got, spell(c))
	}
	want := []string{
		"bext chunk 2021-01-01 00:00:00", "AudioMoth comment 2021-01-02 00:00:00Z", "GUANO chunk 2021-01-03 00:00:00Z", "harp chunk 2019-10-26 15:00:00",
	}
	if !slices.Equal(got, want) {
		t.Errorf("from the least trusted on: %q, want %q", got, want)
	}
}

func TestICListenCalibration(t *testing.T) {
	const created = "2021-02-07T14:32:19-08"
	for _, file := range [][]byte{
		wav(monoFormat, info("ICMT", icListenText, "ICRD", created), monoData),
		flacFile(t, mono, 16, 0, &meta.VorbisComment{Tags: [][2]string{{"comment", icListenText}, {"DATE", created}}}),
	} {
		h := mustHeader(t, section(file))
		if start := spell(Claim{h.Start, h.StartSource}); h.PeakVolts != 3 || h.SensitivityDB != -169 || start != "icListen tags 2021-02-07 22:32:19Z" {
			t.Errorf("%s: %v V, %v dB, %s", h.Container, h.PeakVolts, h.SensitivityDB, start)
		}
	}
}

// FuzzMetadata checks that no metadata changes which bytes are the samples.
func FuzzMetadata(f *testing.F) {
	ids := []string{"LIST", "guan", "bext", "harp"}
	for _, c := range starts {
		f.Add(uint8(slices.Index(ids, c.parts[0].id)), c.parts[0].body)
	}
	f.Add(uint8(3), harp(2, 1, cycle{0, 0, 1000}, cycle{5, 500, 3000}).body)
	f.Fuzz(func(t *testing.T, kind uint8, body []byte) {
		p := part{ids[kind%4], body}
		file := wav(monoFormat, monoData, p)
		h, err := ReadHeader(section(file))
		if err != nil && p.id == "harp" {
			return
		}
		if err != nil || h.Offset != samplesAt || h.Samples != 2000 {
			t.Fatalf("%d samples from byte %d, %v", h.Samples, h.Offset, err)
		}
		checkInvariants(t, file, h)
	})
}

func TestTimeExpansionIsRefused(t *testing.T) {
	e := Encoding{Bits: 16, Bytes: 2}
	checkRefused(t, wav(format(e, 1), guano("2021-05-01T23:32:00Z\nTE: 10"), part{"data", interleave(e, noise(1, 10, 16))}), "slowed down 10 times")
}
