package dataset

import (
	"context"
	"errors"
	"io/fs"
	"iter"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/method"
)

const (
	manifestName = "record.json"
	siteName     = "site.json"
)

// Manifests holds the manifests of some days of one station.
type Manifests map[Day]*Manifest

// Hours yields, in order, the entries of the hours that have frames, from the hour
// before a day to the hour after it. For those two it takes the day's own copy if
// there is one, and otherwise the neighbouring day's entry.
func (m Manifests) Hours(d Day) iter.Seq2[int, Entry] {
	return func(yield func(int, Entry) bool) {
		for hour := HourBefore; hour <= HourAfter; hour++ {
			entry, ok := m[d].Entries[HourKey(hour)]
			neighbour, theirHour := d.Normalise(hour)
			if !ok && m[neighbour] != nil {
				entry, ok = m[neighbour].Entries[HourKey(theirHour)]
			}
			if ok && len(entry.Audio.Sources) > 0 && !yield(hour, entry) {
				return
			}
		}
	}
}

// HourFiles returns the file of each of a day's [Manifests.Hours] that is complete.
func (m Manifests) HourFiles(d Day) map[int]string {
	files := map[int]string{}
	for hour, entry := range m.Hours(d) {
		if entry.Complete() {
			files[hour] = entry.Files[0]
		}
	}
	return files
}

// Manifest returns a day's manifest, which is empty if none is stored.
func (s Station) Manifest(ctx context.Context, d Day) (*Manifest, error) {
	manifest := NewManifest()
	err := s.readJSON(ctx, s.privateDayFile(d, manifestName), manifest)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return manifest, nil
}

// ManifestsAround returns the manifests of a day and its two neighbours. Those that are not stored are empty.
func (s Station) ManifestsAround(ctx context.Context, d Day) (Manifests, error) {
	manifests := Manifests{}
	for _, day := range []Day{d.Add(-1), d, d.Add(1)} {
		manifest, err := s.Manifest(ctx, day)
		if err != nil {
			return nil, err
		}
		manifests[day] = manifest
	}
	return manifests, nil
}

// Manifests returns the manifest of every day that has one.
func (s Station) Manifests(ctx context.Context) (Manifests, error) {
	const concurrentReads = 16
	files, err := s.list(ctx, s.privateFile("date=*", manifestName))
	if err != nil {
		return nil, err
	}
	manifests := Manifests{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentReads)
	for _, file := range files {
		manifest := &Manifest{}
		manifests[Day(partitionValue(file))] = manifest
		group.Go(func() error { return s.readJSON(ctx, file, manifest) })
	}
	return manifests, group.Wait()
}

// WriteManifest stores a day's manifest. If it is empty, the stored manifest and site are removed instead.
func (s Station) WriteManifest(ctx context.Context, d Day, m *Manifest) error {
	file := s.privateDayFile(d, manifestName)
	if m.IsEmpty() {
		return s.Remove(ctx, s.SiteFile(d), file)
	}
	return s.writeJSON(ctx, file, m)
}

// SiteFile names the file that holds a day's site.
func (s Station) SiteFile(d Day) string { return s.privateDayFile(d, siteName) }

// Site returns the station as it was on a day.
func (s Station) Site(ctx context.Context, d Day) (*method.Site, error) {
	site := &method.Site{}
	return site, s.readJSON(ctx, s.SiteFile(d), site)
}

// WriteSite stores the station as it was on a day.
func (s Station) WriteSite(ctx context.Context, d Day, site *method.Site) error {
	return s.writeJSON(ctx, s.SiteFile(d), site)
}
