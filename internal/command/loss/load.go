package loss

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timeline"
)

// Load reads a tow: the reference's recordings, and the rest from OUT.
func Load(ctx context.Context, site *method.Site, tables string, s *config.Tow) (*Tow, error) {
	t := &Tow{Water: site.Water, SourceDepthM: s.SourceDepthM, ReferenceM: s.ReferenceM}
	var err error
	if t.Reference, err = referenceFrames(ctx, &s.Reference, s.Dir); err != nil {
		return nil, err
	}
	during := transit.Interval{Start: t.Reference[0].Centre, End: t.Reference[len(t.Reference)-1].Centre.Add(time.Minute)}
	out, day := dataset.Station{Out: tables, Name: site.Name}, dataset.DayOf(during.Middle())
	if reach := day.Interval().Widen(method.Reach); reach.Hull(during).Hull(s.Background).Duration() > reach.Duration() {
		return nil, fmt.Errorf("the reference recordings and the background must lie within an hour of one day, %s; measure each day by itself", day)
	}
	manifests, err := out.ManifestsAround(ctx, day)
	if err != nil {
		return nil, err
	}
	if manifests[day].IsEmpty() {
		return nil, fmt.Errorf("%s holds nothing of station %s on %s; run it with passby run first", tables, out.Name, day)
	}
	fixes, err := out.Traffic(ctx, day)
	if err != nil {
		return nil, err
	}
	if fixes = slices.DeleteFunc(fixes, func(f transit.Fix) bool { return f.MMSI != s.MMSI }); len(fixes) == 0 {
		return nil, fmt.Errorf("the tracks of %s have no vessel %d", day, s.MMSI)
	}
	sound := out.FrameReader(ctx, day, manifests.HourFiles(day))
	tideM := site.Environment.TideAt(during.Middle())
	t.Water.DepthM += tideM
	for _, h := range site.Hydrophones {
		if !h.Deployed.Contains(during.Middle()) {
			continue
		}
		h = h.WithTide(tideM)
		r := Receiver{Hydrophone: h, RangeM: ranger(transit.Tracks(fixes, transit.NewPlane(h.Position)), s.LaybackM)}
		if r.Frames, err = sound.Frames(h.ID, during); err != nil {
			return nil, err
		}
		quiet, err := sound.Frames(h.ID, s.Background)
		if err != nil {
			return nil, err
		} else if len(quiet) == 0 {
			return nil, fmt.Errorf("hydrophone %s has no sound in the time of the background", h.ID)
		}
		// The margin gives the first and the last frame their full weight.
		r.Background = method.MeanSPL(quiet, s.Background.Widen(spectrum.FrameStep))
		t.Receivers = append(t.Receivers, r)
	}
	return t, nil
}

// ranger returns the range from the origin of the tracks' plane to the towed source.
func ranger(tracks []*transit.Track, laybackM float64) func(time.Time) float64 {
	const longestGap = time.Minute
	return func(at time.Time) float64 {
		for _, t := range tracks {
			if t.Span().Contains(at) && t.Quality(transit.Interval{Start: at, End: at.Add(time.Millisecond)}).LongestGap <= longestGap {
				return r2.Norm(t.At(at).Point(transit.Offset{ForwardM: -laybackM}))
			}
		}
		return math.NaN()
	}
}

func referenceFrames(ctx context.Context, r *timeline.Recorder, dir string) ([]spectrum.Frame, error) {
	var found []blob.Found
	for _, pattern := range r.Files {
		some, err := pattern.Find(ctx, dir)
		if found = append(found, some...); err != nil {
			return nil, err
		}
	}
	var recordings []*timeline.Recording
	for _, f := range found {
		rec := &timeline.Recording{Name: f.Name, Object: f.Object}
		if err := rec.ReadHeader(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		recordings = append(recordings, rec)
	}
	placed := r.Timeline(recordings)
	sound := timeline.Stream{Pieces: placed.Pieces, Channels: r.Channels}
	result, err := sound.Frames(ctx, []transit.Interval{r.Channels[0].Deployed}, func(time.Duration) {})
	if err != nil {
		return nil, err
	}
	if problems := slices.Concat(placed.Problems, result.Problems); len(problems) > 0 {
		return nil, fmt.Errorf("%s: %s", problems[0].Path, problems[0].Cause)
	} else if len(result.Frames[0]) == 0 {
		return nil, fmt.Errorf("%s matches no recording of a second or more", r.Files[0])
	}
	return result.Frames[0], nil
}
