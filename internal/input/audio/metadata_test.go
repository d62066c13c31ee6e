package audio

import (
	"slices"
	"testing"

	"github.com/mewkiz/flac/meta"
)

const icListenText = "3.000000 V pk, -169 dBV re 1uPa, 34.6 % RH, 13.2 deg C, 8388608 = Max Count"

// infoChunk returns a LIST chunk of type INFO. The arguments are names and values in turn.
func infoChunk(namesAndValues ...string) testChunk {
	list := []byte("INFO")
	for pair := range slices.Chunk(namesAndValues, 2) {
		entry := testChunk{pair[0], []byte(pair[1] + "\x00")}
		list = append(list, packChunks(littleEndian, entry)...)
	}
	return testChunk{"LIST", list}
}

func audioMothChunk(when string) testChunk {
	comment := "Recorded at " + when + " by AudioMoth 0123456789ABCDEF at medium gain while battery was 4.1V."
	return infoChunk("ICMT", comment)
}

func guanoChunk(when string) testChunk {
	text := "GUANO|Version: 1.0\nWA|Timestamp: 2001-01-01T00:00:00\nTimestamp: " + when + "\r\nMake: x\n"
	return testChunk{"guan", []byte(text)}
}

// bextChunk follows EBU Tech 3285: the description, the originator and its reference take 320 bytes.
func bextChunk(when string, samplesSinceMidnight uint64) testChunk {
	body := pack(littleEndian, make([]byte, 256+32+32), when, samplesSinceMidnight, make([]byte, 256))
	return testChunk{"bext", body}
}

// describeClaim returns the source and the time of a claim, with a Z if the time has a zone.
func describeClaim(c Claim) string {
	if c.Source == "" {
		return ""
	}
	text := c.Source + c.Start.Time.Format(" 2006-01-02 15:04:05.999999999")
	if c.Start.Zoned {
		text += "Z"
	}
	return text
}

func describeStart(h Header) string {
	return describeClaim(Claim{Start: h.Start, Source: h.StartSource})
}

// startTest is the start that some chunks should give, or "" for none.
type startTest struct {
	want   string
	chunks []testChunk
}

func startFrom(want string, chunks ...testChunk) startTest { return startTest{want, chunks} }

var startTests = []startTest{
	startFrom("AudioMoth comment 2021-05-01 23:32:00Z", audioMothChunk("23:32:00 01/05/2021 (UTC)")),
	startFrom("AudioMoth comment 2021-05-02 03:32:00Z", audioMothChunk("23:32:00 01/05/2021 (UTC-4)")),
	startFrom("AudioMoth comment 2021-05-01 18:02:00.25Z", audioMothChunk("23:32:00.250 01/05/2021 (UTC+5:30)")),
	startFrom("", audioMothChunk("00:00:10 01/01/1970 (UTC)")),
	startFrom("AudioMoth comment 2021-05-01 23:32:00Z",
		audioMothChunk("23:32:00 01/05/2021 (UTC)"), infoChunk("ISFT", "an editor")),

	startFrom("icListen tags 2021-02-07 22:32:19Z",
		infoChunk("IART", "icListen HF #1", "ICRD", "2021-02-07T14:32:19-08")),
	startFrom("icListen tags 2021-02-07 22:32:19Z",
		infoChunk("ICRD", "2021-02-07T22:32:19+00\x00left over", "ISBJ", icListenText)),
	startFrom("", infoChunk("ICRD", "2021-02-07", "ICMT", icListenText)),
	startFrom("", infoChunk("ICRD", "2024-01-01T10:00:00Z", "ICMT", "cut from an icListen file")),

	startFrom("GUANO chunk 2021-02-07 22:32:19.123456", guanoChunk("2021-02-07T22:32:19.123456")),
	startFrom("GUANO chunk 2021-02-07 22:32:19Z", guanoChunk("2021-02-07 18:32:19-4:00")),

	startFrom("bext chunk 2021-02-07 22:32:19", bextChunk("2021-02-0722:32:19", 0)),
	startFrom("bext chunk 2021-02-07 00:00:01", bextChunk("2021:02:0700-00-01", 0)),
	startFrom("bext chunk 2021-02-07 01:00:00.25", bextChunk("2021-02-0701:00:00", 3600.25*testRateHz)),
	startFrom("bext chunk 2021-02-07 22:32:19", bextChunk("2021-02-0722:32:19", 3600*testRateHz)),
	startFrom("", bextChunk("2021-02-07        ", 0)),
	startFrom("", testChunk{"bext", []byte("short")}),
}

func TestStart(t *testing.T) {
	for _, test := range startTests {
		before := slices.Concat([]testChunk{monoFmt}, test.chunks, []testChunk{monoData})
		after := slices.Concat([]testChunk{monoFmt, monoData}, test.chunks)
		for name, file := range map[string][]byte{
			"before the samples": wavFile(before...),
			"after the samples":  wavFile(after...),
			"in W64":             w64File(after...),
			"kept in FLAC":       flacFile(t, mono, 16, 0, foreignBlocks(test.chunks...)...),
		} {
			got := describeStart(checkFile(t, file, mono, ""))
			if got != test.want {
				t.Errorf("%s: %q, want %q", name, got, test.want)
			}
		}
	}
}

func TestStartPrecedence(t *testing.T) {
	file := wavFile(
		monoFmt,
		harpChunk(1, 1, cycle{0, 0, 4000}),
		guanoChunk("2021-01-03T00:00:00Z"),
		audioMothChunk("00:00:00 02/01/2021 (UTC)"),
		monoData,
		bextChunk("2021-01-0100:00:00", 0),
	)
	h := mustReadHeader(t, section(file))
	var got []string
	for _, claim := range h.Overruled {
		got = append(got, describeClaim(claim))
	}
	got = append(got, describeStart(h))
	want := []string{
		"bext chunk 2021-01-01 00:00:00",
		"AudioMoth comment 2021-01-02 00:00:00Z",
		"GUANO chunk 2021-01-03 00:00:00Z",
		"harp chunk 2019-10-26 15:00:00",
	}
	if !slices.Equal(got, want) {
		t.Errorf("from the least trusted on: %q, want %q", got, want)
	}
}

func TestICListenCalibration(t *testing.T) {
	const created = "2021-02-07T14:32:19-08"
	comments := &meta.VorbisComment{Tags: [][2]string{{"comment", icListenText}, {"DATE", created}}}
	for _, file := range [][]byte{
		wavFile(monoFmt, infoChunk("ICMT", icListenText, "ICRD", created), monoData),
		flacFile(t, mono, 16, 0, flacBlock(meta.TypeVorbisComment, comments)),
	} {
		h := mustReadHeader(t, section(file))
		start := describeStart(h)
		if h.PeakVolts != 3 || h.SensitivityDB != -169 || start != "icListen tags 2021-02-07 22:32:19Z" {
			t.Errorf("%s: %v V, %v dB, %s", h.Container, h.PeakVolts, h.SensitivityDB, start)
		}
	}
}

func TestTimeExpansionIsRefused(t *testing.T) {
	file := wavFile(monoFmt, guanoChunk("2021-05-01T23:32:00Z\nTE: 10"), monoData)
	checkRefused(t, file, "slowed down 10 times")
}

// FuzzMetadata checks that no metadata changes which bytes are the samples.
func FuzzMetadata(f *testing.F) {
	ids := []string{"LIST", "guan", "bext", "harp"}
	addSeed := func(c testChunk) { f.Add(uint8(slices.Index(ids, c.id)), c.body) }
	for _, test := range startTests {
		addSeed(test.chunks[0])
	}
	addSeed(harpChunk(2, 1, cycle{0, 0, 1000}, cycle{5, 500, 3000}))
	f.Fuzz(func(t *testing.T, idIndex uint8, body []byte) {
		id := ids[int(idIndex)%len(ids)]
		file := wavFile(monoFmt, monoData, testChunk{id, body})
		h, err := ReadHeader(section(file))
		if err != nil && id == "harp" { // a bad harp chunk is refused
			return
		}
		if err != nil || h.Offset != samplesOffset || h.Samples != 2000 {
			t.Fatalf("%d samples from byte %d, %v", h.Samples, h.Offset, err)
		}
		checkInvariants(t, file, h)
	})
}
