package pipelines

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/planner"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/transforms"
)

// Run brings the tables of a station up to date with its recordings and AIS logs.
// Inputs that it sets aside are no error: they are listed in [Summary.Problems].
func Run(ctx context.Context, stationFile string, o Options) (*Summary, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	station, err := readStation(ctx, stationFile, config.Everything)
	if err != nil {
		return nil, err
	}
	j, err := newJob(&o, station.Site.Name)
	if err != nil {
		return nil, err
	}
	return j.summary, j.run(ctx, station)
}

func readStation(ctx context.Context, file string, scope config.Scope) (*config.Station, error) {
	station, err := config.ReadStation(ctx, file, scope)
	return station, usage.WrapSettings(err)
}

func (j *job) run(ctx context.Context, station *config.Station) error {
	j.warn(station.Warnings...)
	if j.Runner.Name == "prism" {
		j.warn("Prism accepts jobs from any host that can reach this one, without authentication; use it only on a machine that is shut off")
	}
	listing, err := planner.List(ctx, station)
	if err != nil {
		return err
	}
	if listing.Unmatched(station, dataset.NewCatalogue()) != nil { // its files may have been moved away since they were read
		catalogue, err := j.station.Catalogue(ctx)
		if err != nil {
			return err
		}
		if err := listing.Unmatched(station, catalogue); err != nil {
			return usage.WrapSettings(err)
		}
	}
	j.lap("list")
	return j.alone(ctx, "run", func(ctx context.Context) error { return j.update(ctx, station, listing) })
}

// update brings the tables up to date with a listing of the inputs.
func (j *job) update(ctx context.Context, station *config.Station, listing planner.Listing) error {
	catalogue, err := j.station.Catalogue(ctx)
	if err != nil {
		return err
	}
	if err := j.open(ctx); err != nil {
		return err
	}
	if err := j.survey(ctx, station, listing, catalogue); err != nil {
		return err
	}
	j.lap("catalogue")
	inventory, err := planner.NewInventory(station, catalogue)
	if err != nil {
		return usage.WrapSettings(err)
	}
	j.warn(inventory.Warnings...)
	j.summary.GarbledAIS = inventory.Garbled
	p := j.request.Run(inventory)
	if err := j.compareMethods(ctx, p, []string{j.station.Name}); err != nil {
		return err
	}
	if err := j.carryOut(ctx, p); err != nil || j.DryRun {
		return err
	}
	return j.sumUp(ctx, p, inventory.Gone)
}

// survey brings the catalogue up to date. A dry run does so in a temporary folder.
func (j *job) survey(ctx context.Context, station *config.Station, listing planner.Listing, catalogue *dataset.Catalogue) (err error) {
	scratch, runner := j.station, j.Runner
	if j.DryRun {
		if scratch.Out, err = os.MkdirTemp("", "passby-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(scratch.Out)) }()
		runner = Runner{Name: embedded}
	}
	survey, err := j.request.Scan(ctx, station, listing, catalogue, scratch)
	if err != nil {
		return err
	}
	if survey.Gone > 0 && !j.Prune {
		j.warn(fmt.Sprintf("%s went away since the last run; the results stay", text.Count(survey.Gone, "input file")))
	}
	j.summary.HeadersRead, j.summary.LogsRead = survey.Recordings, survey.Logs
	if len(survey.Tasks) > 0 {
		j.Progress(Progress{Step: fmt.Sprintf("reading %s and %s", text.Count(survey.Recordings, "header"), text.Count(survey.Logs, "AIS log"))})
		build := func(s beam.Scope) { transforms.Catalogue(s, beam.CreateList(s, survey.Tasks)) }
		if err := runner.execute(ctx, build, func(time.Duration) {}); err != nil {
			return err
		}
		read, err := scratch.TakeShards(ctx, len(survey.Tasks))
		if err != nil {
			return err
		}
		survey.Merge(read)
	}
	if !survey.Changed || j.DryRun {
		return nil
	}
	return j.station.WriteCatalogue(ctx, catalogue)
}
