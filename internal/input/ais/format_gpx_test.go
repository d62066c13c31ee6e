package ais

import (
	"strings"
	"testing"
)

const plainPoint = `<trkpt lat="57.5" lon="10.25"><ele>2</ele><time>2025-03-15T12:30:45Z</time></trkpt>`

// gpxOf returns a GPX file with a track of some points, and with times elsewhere that must be ignored.
func gpxOf(points ...string) string {
	opening := lines(
		`<?xml version="1.0" encoding="windows-1252"?>`,
		`<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">`,
		`<metadata><time>2030-01-01T00:00:00Z</time></metadata>`+
			`<wpt lat="1" lon="2"><time>2025-03-15T00:00:01Z</time></wpt>`,
		"<trk><trkseg>",
	)
	return opening + lines(points...) + "</trkseg></trk></gpx>\n"
}

func TestGPX(t *testing.T) {
	ownTrack := Options{MMSI: ship, Timezone: "UTC+9"}
	with := func(old, changed string) string { return strings.Replace(plainPoint, old, changed, 1) }
	checkLogs(t, []logCase{
		{
			name:    "two segments",
			log:     gpxOf(plainPoint, "</trkseg><trkseg>", plainPoint),
			options: ownTrack,
			want:    lines(plainFix, plainFix),
		},
		{name: "one line", log: strings.ReplaceAll(gpxOf(plainPoint), "\n", ""), options: ownTrack, want: plainFix},
		{name: "UTC without its Z", log: gpxOf(with("Z", "")), options: ownTrack, want: plainFix},
		{name: "an offset", log: gpxOf(with("12:30:45Z", "09:30:45-03:00")), options: ownTrack, want: plainFix},
		{
			name:    "a name in a code page",
			log:     gpxOf("<name>L\xe6s\xf8 & back</name>", plainPoint),
			options: ownTrack,
			want:    plainFix,
		},
		{
			name:    "points that lack something",
			log:     gpxOf(with("57.5", ""), `<trkpt lat="1" lon="2"/>`, plainPoint),
			options: ownTrack,
			want:    plainFix,
			garbled: 2,
		},
		{
			name:    "cut off",
			log:     strings.Split(gpxOf(plainPoint, `<trkpt lat="5|`), "|")[0],
			options: ownTrack,
			want:    plainFix,
			damage:  "breaks off",
		},
		{name: "waypoints alone", log: gpxOf(), options: ownTrack, refusal: "no track points"},
		{name: "whose track", log: gpxOf(plainPoint), refusal: "set mmsi"},
	})
}
