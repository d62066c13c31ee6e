package report

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/clip"
)

const (
	clipLength = 10 * time.Second
	// maxClips limits the clips, of 320 kB each, to about 100 MB in total.
	maxClips = 300
)

// passClip describes the clip on a pass's page.
type passClip struct {
	Hydrophone string
	During     transit.Interval
}

// planClips chooses the passes that get a clip, and prepares to find their recordings.
func (r *report) planClips(ctx context.Context) {
	chooseClips(r.passes, maxClips)
	r.audioFinders = map[string]func() (*dataset.AudioFinder, error){}
	for _, name := range r.study.Stations {
		station := dataset.Station{Out: r.study.Out, Name: name}
		r.audioFinders[name] = sync.OnceValues(func() (*dataset.AudioFinder, error) { return station.AudioFinder(ctx) })
	}
}

// chooseClips gives a clip to at most limit of the passes that have a page. The doubtful passes that await a
// decision come first, then the other doubtful ones, and then the rest. In each group the latest come first.
func chooseClips(passes []*listedPass, limit int) {
	urgency := func(p *listedPass) int {
		switch {
		case p.Doubtful() && p.Review == "":
			return 2
		case p.Doubtful():
			return 1
		}
		return 0
	}
	candidates := slices.DeleteFunc(withPages(passes), (*listedPass).unrecorded)
	slices.SortStableFunc(candidates, func(a, b *listedPass) int { return urgency(a) - urgency(b) })
	for _, pass := range latest(candidates, limit) {
		pass.wantsClip = true
	}
}

// clipOf returns the clip that is most worth hearing. It is the middle of the
// longest mark, or else that of the data window at the nearest hydrophone.
func clipOf(nearest reception, marks []mark) passClip {
	hydrophone := nearest.hydrophone
	around := nearest.dataWindow
	var longest time.Duration
	for _, m := range marks {
		if m.during.Duration() > longest {
			hydrophone = m.hydrophone
			around = m.during
			longest = m.during.Duration()
		}
	}
	middle := around.Start.Add(around.Duration() / 2).Round(time.Second)
	return passClip{Hydrophone: hydrophone, During: instant(middle).Widen(clipLength / 2)}
}

// writeClip writes a pass's clip, and returns it. It returns nil if the recording is not at hand.
func (r *report) writeClip(ctx context.Context, data *dayData, pass *listedPass, planned passClip) (*passClip, error) {
	finder, err := r.audioFinders[pass.Station]()
	if err != nil {
		return nil, err
	}
	wav := readClip(ctx, finder, data, planned)
	if wav == nil {
		return nil, ctx.Err()
	}
	return &planned, r.folder.writeFile(ctx, clipFile(pass.TransitID), wav)
}

// readClip returns a clip as a WAV file, or nil. A report needs no audio, so a failure to find or read it is no error.
func readClip(ctx context.Context, finder *dataset.AudioFinder, data *dayData, planned passClip) []byte {
	found, err := finder.Find(ctx, data.manifests, data.day, planned.Hydrophone, planned.During)
	if err != nil || found.Incomplete {
		return nil
	}
	// A clip that crosses the end of an hour has a stream for each hour, and each may have only a part of it.
	var samples []float32
	var rateHz int
	for _, stream := range found.Streams {
		part, partRateHz, err := stream.Samples(ctx, planned.During)
		if err != nil {
			return nil
		}
		if samples == nil {
			samples = part
			rateHz = partRateHz
			continue
		}
		for i, sample := range part {
			if partRateHz == rateHz && sample != 0 {
				samples[i] = sample
			}
		}
	}
	if samples == nil {
		return nil
	}
	return clip.WAV(samples, rateHz)
}
