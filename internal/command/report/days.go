package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/dataset"
)

// listed is a pass in its place in the report.
type listed struct {
	*fleet.Pass
	// Paged is set if it has a page of its own.
	Paged bool
}

// Day returns the day that the pass belongs to.
func (l *listed) Day() dataset.Day { return dataset.DayOf(l.CPATime) }

// list returns all of a study's passes in order of time, and gives the latest some pages.
func list(s *fleet.Study, pages int) (all []*listed) {
	for _, p := range slices.Concat(s.Passes, s.Rejected) {
		all = append(all, &listed{Pass: p})
	}
	slices.SortFunc(all, func(a, b *listed) int {
		return cmp.Or(a.CPATime.Compare(b.CPATime), cmp.Compare(a.TransitID, b.TransitID))
	})
	for i, l := range all {
		l.Paged = pages < 0 || i >= len(all)-pages
	}
	return all
}

// day is a station's day on which ships passed.
type day struct {
	Station  string
	Day      dataset.Day
	Passes   []*listed
	Accepted int
}

// byDay groups passes, and keeps their order.
func byDay(passes []*listed) (days []*day) {
	found := map[[2]string]*day{}
	for _, p := range passes {
		key := [2]string{p.Station, string(p.Day())}
		if found[key] == nil {
			found[key] = &day{Station: p.Station, Day: p.Day()}
			days = append(days, found[key])
		}
		d := found[key]
		if d.Passes = append(d.Passes, p); p.Accepted {
			d.Accepted++
		}
	}
	return days
}

// writeDay writes the pages of a day's passes, and their list.
func (r *report) writeDay(ctx context.Context, d *day) (err error) {
	paged := slices.DeleteFunc(slices.Clone(d.Passes), func(p *listed) bool { return !p.Paged })
	var e *evidence
	if len(paged) > 0 {
		if e, err = gather(ctx, dataset.Station{Out: r.Out, Name: d.Station}, r.Method, d.Day); err != nil {
			return err
		}
	}
	for i, l := range paged {
		p := &passPage{listed: l, Method: r.Method}
		if i > 0 {
			p.Previous = paged[i-1].TransitID
		}
		if i+1 < len(paged) {
			p.Next = paged[i+1].TransitID
		}
		if err := p.illustrate(e, r.peers[l.Class]); err != nil {
			return err
		}
		if err := r.write(ctx, passFile(l.TransitID), passKind, p); err != nil {
			return err
		}
	}
	return r.write(ctx, dayFile(d.Station, d.Day), dayKind, d)
}
