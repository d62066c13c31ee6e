package config

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/timeline"
)

// always is the deployment of a hydrophone without dates.
var always = transit.Interval{Start: time.Date(1970, 1, 1, 0, 0, 0, 0, time.UTC), End: time.Date(2200, 1, 1, 0, 0, 0, 0, time.UTC)}

// widestStationM bounds the distance between hydrophones, which share one plane and one water depth.
const widestStationM = 20_000

// recorderKeys say where a hydrophone's sound is, and how to read it.
var recorderKeys = []string{"files", "channel", "full_scale_db", "sensitivity_db", "gain_db", "peak_volts", "calibration_file", "extend_calibration",
	"converter_bits", "timezone", "time_format", "clock_offset_s", "clock_drift_s_per_day", "clock_set", "skip_seconds"}

func (l *loader) readHydrophone(n *node) {
	n = n.allow(append([]string{"id", "latitude", "longitude", "depth_m", "suspended", "drift_deg", "from", "until", "calibrated"}, recorderKeys...)...)
	faults := len(n.doc.faults)
	h := method.Hydrophone{
		ID: n.need("id", "the hydrophone's name").identifier(),
		Position: transit.Position{
			Latitude:  n.need("latitude", "it in decimal degrees north").number(-90, 90),
			Longitude: n.need("longitude", "it in decimal degrees east").number(-180, 180),
		},
		DepthM:     n.need("depth_m", "the hydrophone's depth below the surface in metres").number(0.1, 11_000),
		Deployed:   transit.Interval{Start: n.get("from").time(always.Start), End: n.get("until").time(always.End)},
		Suspended:  n.get("suspended").flag(),
		DriftDeg:   n.get("drift_deg").number(0, 90),
		Calibrated: n.get("calibrated").time(time.Time{}),
	}
	if len(n.doc.faults) == faults {
		l.checkPlace(n, h)
		l.Site.Hydrophones = append(l.Site.Hydrophones, h)
	}
	if l.scope != Everything {
		return
	}
	channel := l.readCalibration(n)
	channel.Hydrophone, channel.Deployed = h.ID, h.Deployed
	if channel.Index = readChannel(n); !n.get("channel").present() {
		l.Unassigned = append(l.Unassigned, h.ID)
	}
	l.connect(n, timeline.Recorder{Files: l.patterns(n.need("files", "a glob such as audio/*.wav")), Clock: readClock(n)}, channel)
}

// checkPlace compares a hydrophone with the water and with those before it.
func (l *loader) checkPlace(n *node, h method.Hydrophone) {
	if depthM := l.Site.Water.DepthM; depthM > 0 && h.DepthM > depthM {
		n.get("depth_m").fault("depth_m is %v, which is below the seabed at %v m; correct one of the two", h.DepthM, depthM)
	}
	if h.Deployed.Duration() <= 0 {
		n.get("until").fault("until must be later than from")
	}
	for _, other := range l.Site.Hydrophones {
		if other.ID == h.ID && other.Deployed.Overlaps(h.Deployed) {
			n.get("id").fault("hydrophone %s is listed twice for the same time; give each its own id, or end one with until where the other begins with from", h.ID)
		}
		if d := h.Position.DistanceM(other.Position); d > widestStationM {
			n.get("latitude").fault("hydrophone %s is %.0f km from %s; check the signs of latitude and longitude, or make it a station of its own", h.ID, d/1000, other.ID)
			return
		}
	}
}

// readChannel returns the channel's index from 0.
func readChannel(n *node) int {
	number := n.get("channel")
	if number.text == "0" {
		number.fault("channel is 0; channels are counted from 1")
		return 0
	}
	return max(0, number.whole(1, audio.MaxChannels)-1)
}

func readClock(n *node) timeline.Clock {
	const decadeS = 10 * 366 * 86400
	c := timeline.Clock{
		Timezone: n.get("timezone").timezone(), TimeFormat: n.get("time_format").timeFormat(),
		OffsetS: n.get("clock_offset_s").number(-5*decadeS, 5*decadeS), DriftSPerDay: n.get("clock_drift_s_per_day").number(-600, 600),
		SkipS: n.get("skip_seconds").number(0, 86400),
	}
	if c.DriftSPerDay != 0 {
		c.Set = n.get("clock_set").time(n.get("from").time(time.Time{}))
		if c.Set.IsZero() {
			n.need("clock_set", "the time from which the drift counts")
		}
	}
	return c
}

// connect adds a channel to the recorder that it shares with others, so that each file is read once.
func (l *loader) connect(n *node, r timeline.Recorder, c timeline.Channel) {
	for i := range l.Recorders {
		known := &l.Recorders[i]
		if !slices.Equal(known.Files, r.Files) || len(r.Files) == 0 {
			continue
		}
		for _, other := range known.Channels {
			if other.Index == c.Index && other.Deployed.Overlaps(c.Deployed) && other.Hydrophone != c.Hydrophone {
				n.get("channel").fault("hydrophones %s and %s both read channel %d of the same files; give each its own channel", other.Hydrophone, c.Hydrophone, c.Index+1)
			}
		}
		if known.Clock == r.Clock {
			known.Channels = append(known.Channels, c)
			return
		}
	}
	r.Channels = []timeline.Channel{c}
	l.Recorders = append(l.Recorders, r)
}

// readCalibration reads whichever of the three forms a hydrophone has.
func (l *loader) readCalibration(n *node) (c timeline.Channel) {
	fullScale, sensitivity, file := n.get("full_scale_db"), n.get("sensitivity_db"), n.get("calibration_file")
	given := slices.DeleteFunc([]*node{fullScale, sensitivity, file}, func(n *node) bool { return !n.present() })
	refuse := func(why string, keys ...string) {
		for _, key := range keys {
			if m := n.get(key); m.present() {
				m.fault("%s has no meaning %s; remove it", key, why)
			}
		}
	}
	switch {
	case len(given) == 0:
		n.need("full_scale_db", "a calibration: full_scale_db, or sensitivity_db with peak_volts, or calibration_file")
	case len(given) > 1:
		given[1].fault("%s and %s are two calibrations; keep one", given[0].name, given[1].name)
	case fullScale.present():
		refuse("beside full_scale_db, which includes everything", "gain_db", "peak_volts", "extend_calibration", "converter_bits")
		if x := fullScale.number(-1000, 1000); x < 0 {
			fullScale.fault("full_scale_db is %v, but it is a positive level such as 170; give a sensitivity as sensitivity_db with peak_volts", x)
		} else {
			c.Calibration.FullScale = acoustics.Level(fullScale.number(60, 300))
		}
	case sensitivity.present():
		refuse("without calibration_file", "extend_calibration", "converter_bits")
		if x := sensitivity.number(-1000, 1000); x > 0 {
			sensitivity.fault("sensitivity_db is %v, but a sensitivity in dB re 1 V/µPa is negative; write %v, or give it as full_scale_db if it is the level of full scale", x, -x)
		} else {
			c.Calibration.FullScale = voltsLevel(n) - acoustics.Level(sensitivity.number(lowestSensitivityDB, highestSensitivityDB))
		}
	default:
		l.readTable(file, file.path(), func(table *io.SectionReader) error {
			curve, err := ReadCurve(table)
			if err != nil {
				return err
			}
			if c.Counts = curve.Counts; c.Counts {
				refuse("beside a calibration in counts", "gain_db", "peak_volts")
				c.CountBits = n.get("converter_bits").whole(8, 32)
			} else {
				refuse("beside a calibration in volts", "converter_bits")
				c.Calibration.FullScale = voltsLevel(n)
			}
			c.Calibration.Curve = l.offsets(curve, n)
			return nil
		})
	}
	return c
}

// voltsLevel returns the level in dB re 1 V, at the hydrophone, of digital full scale.
func voltsLevel(n *node) acoustics.Level {
	peak := n.need("peak_volts", "the voltage at digital full scale, which is half the peak-to-peak range").number(0.001, 100)
	return acoustics.Level(20*math.Log10(peak) - n.get("gain_db").number(-60, 120))
}

// offsets turns sensitivities into what is added to the level, and warns of bands that the curve leaves out.
func (l *loader) offsets(curve Curve, n *node) []spectrum.Point {
	var points []spectrum.Point
	for _, p := range curve.Points {
		points = append(points, spectrum.Point{Hz: p.Hz, Offset: -p.Offset})
	}
	first, last := points[0], points[len(points)-1]
	lowest, _ := acoustics.Band(0).EdgesHz()
	_, highest := (acoustics.Bands - 1).EdgesHz()
	switch {
	case n.get("extend_calibration").flag():
		if first.Hz > lowest {
			points = slices.Insert(points, 0, spectrum.Point{Hz: lowest / 2, Offset: first.Offset})
		}
		if last.Hz < highest {
			points = append(points, spectrum.Point{Hz: highest * 2, Offset: last.Offset})
		}
	case first.Hz > lowest || last.Hz < highest:
		l.Warnings = append(l.Warnings, fmt.Sprintf("the calibration of hydrophone %s covers %v to %v Hz, so bands that reach outside that have no level; extend_calibration: true would hold its end values",
			cmp.Or(n.get("id").text, n.name), plain(first.Hz), plain(last.Hz)))
	}
	return points
}
