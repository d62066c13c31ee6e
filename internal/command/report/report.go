// Package report draws what an OUT holds as static HTML under OUT/report:
//
//	index.html       the overview, whose size hardly grows with the number of passes
//	ranking/N.html   the ships, a thousand to a page
//	ships/MMSI.html  a ship
//	days/…           the list of a station's passes on one day
//	passes/…         a pass
//
// Every level shown is read from the tables. Tracks and sound are held for one
// day at a time on each core.
package report

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/fleet"
)

// DefaultPassPages keeps a report's pages of passes to some 200 MB.
const DefaultPassPages = 5000

// Summary says what was written.
type Summary struct {
	// Index is the path of the overview.
	Index             string
	Passes, PassPages int
}

// report is what all pages draw on.
type report struct {
	*fleet.Study
	binder
	passes []*listed
	days   []*day
	ships  []*ship
	peers  map[transit.Class]peers
}

// Write replaces the report of an OUT. Only the latest passPages passes get a
// page of their own, or all if that is negative. It refuses what [fleet.Load] does.
func Write(ctx context.Context, request fleet.Request, passPages int) (Summary, error) {
	s, err := fleet.Load(ctx, request)
	if err != nil {
		return Summary{}, err
	}
	r := &report{Study: s, binder: binder{dir: blob.Join(s.Out, folder)}, passes: list(s, passPages), peers: peersByClass(s)}
	r.days, r.ships = byDay(r.passes), byShip(s, r.passes)
	o, err := r.overview(ctx)
	if err != nil {
		return Summary{}, err
	}
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	start(working, group, r.days, r.writeDay)
	start(working, group, r.ships, r.writeShip)
	start(working, group, o.Rankings, func(ctx context.Context, p *ranking) error {
		return r.write(ctx, rankingFile(p.Number), rankingKind, p)
	})
	if err := group.Wait(); err != nil {
		return Summary{}, err
	}
	// The overview comes after the pages that it links to.
	if err := r.write(ctx, indexFile, overviewKind, o); err != nil {
		return Summary{}, err
	}
	return Summary{blob.Join(r.dir, indexFile), len(r.passes), o.PassPages}, r.sweep(ctx)
}

func start[T any](ctx context.Context, group *errgroup.Group, items []T, do func(context.Context, T) error) {
	for _, item := range items {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return do(ctx, item)
		})
	}
}
