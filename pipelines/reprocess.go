package pipelines

import (
	"context"
	"slices"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// Reprocess applies methods to the tracks and frames in o.Out, and needs nothing
// else. Their results are written beside those of other methods. It works on the
// stations named, or on all, and returns a summary of each that it has finished.
func Reprocess(ctx context.Context, o Options, stations ...string) (summaries []*Summary, err error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	all, err := dataset.Stations(ctx, o.Out)
	if err != nil {
		return nil, err
	} else if len(all) == 0 {
		return nil, usage.SettingsErrorf("%s holds no station's tables; name the folder that passby run wrote to, with its _passby", o.Out)
	}
	for _, name := range stations {
		if !slices.Contains(all, name) {
			return nil, usage.SettingsErrorf("%s has no station %q; %s", o.Out, name, config.Suggest(name, all))
		}
	}
	if len(stations) == 0 {
		stations = all
	}
	for _, name := range stations {
		j, err := newJob(&o, name)
		if err != nil {
			return summaries, err
		}
		if err := j.alone(ctx, "reprocess", func(ctx context.Context) error { return j.reprocess(ctx, stations) }); err != nil {
			return summaries, err
		}
		summaries = append(summaries, j.summary)
	}
	return summaries, nil
}

func (j *job) reprocess(ctx context.Context, together []string) error {
	if err := j.open(ctx); err != nil {
		return err
	}
	p, err := j.request.Reprocess()
	if err != nil {
		return err
	}
	if err := j.compareMethods(ctx, p, together); err != nil {
		return err
	}
	if err := j.carryOut(ctx, p); err != nil || j.DryRun {
		return err
	}
	return j.sumUp(ctx, p, nil)
}
