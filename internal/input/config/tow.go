package config

import (
	"context"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/timeline"
)

// Tow is what a tow file says of a towed source.
type Tow struct {
	// Dir is the folder from which the reference's globs start.
	Dir string
	// The source was LaybackM astern of the antenna of the vessel MMSI.
	MMSI                   uint32
	LaybackM, SourceDepthM float64
	// Reference has one channel, which was ReferenceM from the source.
	Reference  timeline.Recorder
	ReferenceM float64
	// Background is a time at which the source was off.
	Background transit.Interval
	Warnings   []string
}

// ReadTow reads a tow file.
func ReadTow(ctx context.Context, path string) (*Tow, error) {
	root, dir, err := load(ctx, path)
	if err != nil {
		return nil, err
	}
	l := &loader{Station: &Station{Dir: dir}, ctx: ctx}
	root = root.allow("mmsi", "layback_m", "source_depth_m", "background", "reference")
	n := root.need("reference", "the files, calibration and distance_m of the hydrophone beside the source").allow(append([]string{"distance_m"}, recorderKeys...)...)
	channel := l.readCalibration(n)
	channel.Hydrophone, channel.Deployed, channel.Index = "reference", always, readChannel(n)
	t := &Tow{
		Dir:          dir,
		MMSI:         uint32(root.need("mmsi", "that of the towing vessel").whole(1, 999_999_999)),
		LaybackM:     root.need("layback_m", "how far astern of the vessel's antenna the source was").number(-500, 2000),
		SourceDepthM: root.need("source_depth_m", "the depth of the source").number(0.1, 100),
		Reference:    timeline.Recorder{Files: n.need("files", "a glob such as reference/*.wav").patterns(), Clock: readClock(n), Channels: []timeline.Channel{channel}},
		ReferenceM:   n.need("distance_m", "its distance from the source").number(0.1, 100),
		Background:   root.need("background", "from and until, with the source off").interval(),
		Warnings:     l.Warnings,
	}
	if l.failed != nil {
		return nil, l.failed
	}
	return t, root.doc.err()
}
