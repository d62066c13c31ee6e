package planner

import (
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
)

// extractsFor returns the extracts that go into a day's tracks: its own, and those of its margins.
func (p *planner) extractsFor(day dataset.Day) []dataset.Extract {
	extracts := slices.Clone(p.extracts[day])
	for _, extract := range p.extracts[day.Add(-1)] {
		if extract.Part == dataset.DayEnd {
			extracts = append(extracts, extract)
		}
	}
	for _, extract := range p.extracts[day.Add(1)] {
		if extract.Part == dataset.DayStart {
			extracts = append(extracts, extract)
		}
	}
	return extracts
}

// planTracks plans a day's tracks, if they are stale.
func (p *planner) planTracks(d *Day) {
	var files []string
	for _, extract := range p.extractsFor(d.Day) {
		files = append(files, extract.File)
	}
	slices.Sort(files)
	files = slices.Compact(files)
	want := dataset.Entry{
		Inputs: dataset.Inputs{"AIS": dataset.Fingerprint(files), "algorithm": tracksVersion},
		Files:  []string{p.Station.TableFile(dataset.Tracks, d.Day), p.Station.MarginFile(d.Day)},
	}
	why := p.whyStale(d.old.Entries[dataset.TracksKey], want)
	if why == "" {
		return
	}
	tracks := task.Tracks{ManifestUpdate: p.schedule(d, dataset.TracksKey, want, why), Extracts: files}
	for _, logs := range p.station.Logs {
		tracks.Logs = append(tracks.Logs, logs.Options)
	}
	d.Tracks = []task.Tracks{tracks}
}

// planSite has a day's site stored, if it has changed.
func (p *planner) planSite(d *Day) {
	var ships []uint32
	for _, extract := range p.extractsFor(d.Day) {
		ships = append(ships, extract.Ships...)
	}
	site := siteOn(d.Day, &p.station.Site, ships)
	d.Manifest.Site = dataset.Fingerprint(site)
	if d.Manifest.Site != d.old.Site || !p.Files[p.Station.SiteFile(d.Day)] {
		d.Site = site
	}
	d.Manifest.SelectionSite = selectionFingerprint(*site)
	if d.Manifest.SelectionSite == d.Manifest.Site {
		d.Manifest.SelectionSite = ""
	}
}

// selectionFingerprint returns the fingerprint of a site without the uncertainties of its calibrations.
func selectionFingerprint(site method.Site) string {
	site.Hydrophones = slices.Clone(site.Hydrophones)
	for i := range site.Hydrophones {
		site.Hydrophones[i].CalibrationUncertaintyDB = 0
	}
	return dataset.Fingerprint(site)
}

// siteOn returns only those parts of a site that matter to some ships on one day.
// A change to any other part of the site then does not make the day stale.
func siteOn(day dataset.Day, all *method.Site, ships []uint32) *method.Site {
	during := day.Interval().Widen(task.Margin)
	site := &method.Site{
		Name:        all.Name,
		Water:       all.Water,
		Environment: all.Environment.During(during),
		Register:    map[uint32]transit.Vessel{},
	}
	for _, hydrophone := range all.Hydrophones {
		if hydrophone.Deployed.Overlaps(during) {
			hydrophone.Deployed = hydrophone.Deployed.Intersect(during)
			site.Hydrophones = append(site.Hydrophones, hydrophone)
		}
	}
	for _, background := range all.Background {
		if background.Overlaps(day.Interval().Widen(method.Reach)) { // the day's frames reach no further
			site.Background = append(site.Background, background)
		}
	}
	for _, mmsi := range ships {
		if vessel, ok := all.Register[mmsi]; ok {
			site.Register[mmsi] = vessel
		}
	}
	return site
}
