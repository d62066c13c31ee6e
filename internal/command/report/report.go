// Package report implements passby report. It writes the results in OUT as static HTML under OUT/report:
//
//	index.html       the overview, whose size hardly grows with the number of passes
//	health.html      the health of each station's hydrophones
//	ranking/N.html   the ranking of ships, a thousand to a page
//	ships/MMSI.html  one ship
//	days/…           the list of a station's passes on one day
//	passes/…         one pass
//	clips/…          some seconds of a pass's sound
//	review.html      the doubtful passes
//
// Every level shown is read from the tables. Each core holds the tracks and
// frames of only one day at a time.
package report

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/dataset"
)

// DefaultPassPages limits the pages of passes to about 200 MB in total.
const DefaultPassPages = 5000

// Summary says what was written.
type Summary struct {
	// Index is the path of the overview.
	Index string
	// Passes counts all passes, and PassPages those that have a page.
	Passes, PassPages int
}

// report holds the data that the pages share.
type report struct {
	study  *fleet.Study
	folder *pageFolder
	passes []*listedPass
	days   []*stationDay
	ships  []*ship
	peers  map[transit.Class]peerGroup
	review *reviewPage
	// audioFinders has a function for each station, which reads its catalogue when a clip first needs it.
	audioFinders map[string]func() (*dataset.AudioFinder, error)
}

// Write replaces the report in request.Out. Only the latest passPages passes get a page of
// their own, or every pass if passPages is negative. It refuses the same requests as [fleet.Load].
func Write(ctx context.Context, request fleet.Request, passPages int) (Summary, error) {
	study, err := fleet.Load(ctx, request)
	if err != nil {
		return Summary{}, err
	}
	passes := listPasses(study, passPages)
	r := &report{
		study:  study,
		folder: &pageFolder{path: blob.Join(study.Out, folderName)},
		passes: passes,
		days:   groupByDay(passes),
		ships:  rankShips(study, passes),
		peers:  peersByClass(study),
	}
	r.planClips(ctx)
	r.review, err = planReview(ctx, study.Out, passes)
	if err != nil {
		return Summary{}, err
	}
	overview, err := r.overview(ctx)
	if err != nil {
		return Summary{}, err
	}
	// The overview is written last, so that its links always lead to a page.
	if err := r.writeLinkedPages(ctx, overview.RankingPages); err != nil {
		return Summary{}, err
	}
	if err := r.folder.write(ctx, healthFile, healthTemplate(), overview.Health); err != nil {
		return Summary{}, err
	}
	if err := r.folder.write(ctx, indexFile, overviewTemplate(), overview); err != nil {
		return Summary{}, err
	}
	summary := Summary{
		Index:     blob.Join(r.folder.path, indexFile),
		Passes:    len(passes),
		PassPages: overview.PassPages,
	}
	return summary, r.folder.removeStale(ctx)
}

// writeLinkedPages writes every page except the overview, on all cores.
func (r *report) writeLinkedPages(ctx context.Context, rankings []*rankingPage) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	start := func(write func() error) {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return write()
		})
	}
	start(func() error { return r.writeReview(ctx) })
	for _, day := range r.days {
		start(func() error { return r.writeDay(ctx, day) })
	}
	for _, ship := range r.ships {
		start(func() error { return r.writeShip(ctx, ship) })
	}
	for _, ranking := range rankings {
		start(func() error { return r.folder.write(ctx, rankingFile(ranking.Number), rankingTemplate(), ranking) })
	}
	return group.Wait()
}
