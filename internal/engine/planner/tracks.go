package planner

import (
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
)

// planTracks plans a day's tracks, and its site, which depends on the ships in them.
func (p *planner) planTracks(d *Day) {
	var t task.Tracks
	var ships []uint32
	for offset := -1; offset <= 1; offset++ {
		for _, e := range p.extracts[d.Day.Add(offset)] {
			if offset == 0 || offset < 0 && e.Part == dataset.DayEnd || offset > 0 && e.Part == dataset.DayStart {
				t.Extracts, ships = append(t.Extracts, e.File), append(ships, e.Ships...)
			}
		}
	}
	slices.Sort(t.Extracts)
	t.Extracts = slices.Compact(t.Extracts)
	want := dataset.Entry{
		Inputs: dataset.Inputs{"AIS": dataset.Fingerprint(t.Extracts), "algorithm": tracksVersion},
		Files:  []string{p.Station.TableFile(dataset.Tracks, d.Day), p.Station.MarginFile(d.Day)},
	}
	if why := p.whyStale(d.old.Entries[dataset.TracksKey], want); why != "" {
		for _, logs := range p.station.Logs {
			t.Logs = append(t.Logs, logs.Options)
		}
		t.ManifestUpdate = p.enter(d, dataset.TracksKey, want, why)
		d.Tracks = []task.Tracks{t}
	}
	site := siteDuring(&p.station.Site, d.Day.Interval().Widen(task.Margin), ships)
	if d.Manifest.Site = dataset.Fingerprint(site); d.Manifest.Site != d.old.Site || !p.Files[p.Station.SiteFile(d.Day)] {
		d.Site = site
	}
}

// siteDuring returns no more of a site than bears on some ships during an
// interval, so that a change elsewhere in it leaves the interval fresh.
func siteDuring(all *method.Site, during transit.Interval, ships []uint32) *method.Site {
	site := &method.Site{Name: all.Name, Water: all.Water, Environment: all.Environment.During(during), Register: map[uint32]transit.Vessel{}}
	for _, h := range all.Hydrophones {
		if h.Deployed.Overlaps(during) {
			h.Deployed = h.Deployed.Intersect(during)
			site.Hydrophones = append(site.Hydrophones, h)
		}
	}
	for _, i := range all.Background {
		if i.Overlaps(during.Widen(method.Reach - task.Margin)) { // the day's sound reaches no further
			site.Background = append(site.Background, i)
		}
	}
	for _, mmsi := range ships {
		if v, ok := all.Register[mmsi]; ok {
			site.Register[mmsi] = v
		}
	}
	return site
}
