package planner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/internal/input/config"
)

// Listing is the files that each of a station's globs matches now.
type Listing map[blob.Pattern][]blob.Found

// List looks for a station's files.
func List(ctx context.Context, station *config.Station) (Listing, error) {
	l := Listing{}
	for pattern := range station.Lines {
		var err error
		if l[pattern], err = pattern.Find(ctx, station.Dir); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// Unmatched names the globs that match no file, and never did.
func (l Listing) Unmatched(station *config.Station, c *dataset.Catalogue) error {
	var errs []error
	for _, pattern := range slices.Sorted(maps.Keys(l)) {
		if len(l[pattern]) == 0 && !matchesAny(pattern, c.Recordings) && !matchesAny(pattern, c.Logs) {
			errs = append(errs, fmt.Errorf("%s: line %d: %s matches no file; a relative glob starts from %s", station.Path, station.Lines[pattern], pattern, station.Dir))
		}
	}
	return errors.Join(errs...)
}

func matchesAny[T any](pattern blob.Pattern, files map[string]T) bool {
	for name := range files {
		if pattern.Matches(name) {
			return true
		}
	}
	return false
}

// Scan brings a catalogue up to date.
type Scan struct {
	Catalogue *dataset.Catalogue
	// Tasks read the files that are new or have changed.
	Tasks []task.ScanInputs
	// Changed is set if the catalogue needs to be stored.
	Changed bool
	// Recordings and Logs count the files to be read, and Gone those that have newly gone.
	Recordings, Logs, Gone int
	prune                  bool
}

// Scan compares a listing with the catalogue, which it updates as far as it
// can without reading a file. The tasks write to scratch.
func (r *Request) Scan(ctx context.Context, station *config.Station, l Listing, c *dataset.Catalogue, scratch dataset.Station) (*Scan, error) {
	const headersPerTask = 200
	s := &Scan{Catalogue: c, prune: r.Prune, Changed: r.Prune}
	reread := c.Readers != readersVersion
	c.Readers = readersVersion
	add := func(t task.ScanInputs) {
		t.Station, t.Shard = scratch, len(s.Tasks)
		s.Tasks, s.Changed = append(s.Tasks, t), true
	}

	listed := map[string]bool{}
	var headers []*dataset.Recording
	for _, recorder := range station.Recorders {
		for f := range l.unseen(recorder.Files, listed) {
			if known := c.Recordings[f.Name]; known != nil && known.Object.Version == f.Version && !known.Denied && !reread && !r.Force {
				s.Changed = s.Changed || known.Gone
				known.Object, known.Gone = f.Object, false
				continue
			}
			fresh := &dataset.Recording{}
			fresh.Name, fresh.Object = f.Name, f.Object
			headers = append(headers, fresh)
		}
	}
	for batch := range slices.Chunk(headers, headersPerTask) {
		add(task.ScanInputs{Recordings: batch})
	}
	s.Recordings = len(headers)
	for name, known := range c.Recordings {
		if keep, err := s.missing(ctx, listed[name], blob.Resolve(station.Dir, name), &known.Gone); err != nil {
			return nil, err
		} else if !keep || known.Gone && known.Error != "" {
			delete(c.Recordings, name)
		}
	}

	clear(listed)
	for _, logs := range station.Logs {
		for f := range l.unseen(logs.Files, listed) {
			known := c.Logs[f.Name]
			if known != nil && known.Object.Version == f.Version && sameOptions(known, logs) && !known.Denied && !reread && !r.rescans(known) {
				s.Changed = s.Changed || known.Gone
				known.Object, known.Gone = f.Object, false
				continue
			}
			add(task.ScanInputs{Logs: []*dataset.Log{{Name: f.Name, Object: f.Object, Options: logs.Options}}})
			s.Logs++
		}
	}
	for name, known := range c.Logs {
		if keep, err := s.missing(ctx, listed[name], blob.Resolve(station.Dir, name), &known.Gone); err != nil {
			return nil, err
		} else if !keep || known.Gone && len(known.Extracts) == 0 && known.Error != "" {
			delete(c.Logs, name)
		} else {
			known.Extracts = slices.DeleteFunc(known.Extracts, func(e dataset.Extract) bool { return !r.Files[e.File] })
		}
	}
	return s, nil
}

// unseen yields the files of some globs that are not yet in seen, and adds them to it.
func (l Listing) unseen(patterns []blob.Pattern, seen map[string]bool) func(func(blob.Found) bool) {
	return func(yield func(blob.Found) bool) {
		for _, pattern := range patterns {
			for _, f := range l[pattern] {
				if was := seen[f.Name]; !was {
					if seen[f.Name] = true; !yield(f) {
						return
					}
				}
			}
		}
	}
}

func sameOptions(log *dataset.Log, logs config.Logs) bool {
	return dataset.Fingerprint(log.Options) == dataset.Fingerprint(logs.Options)
}

// rescans reports whether an unchanged log must be read again all the same.
func (r *Request) rescans(log *dataset.Log) bool {
	return r.Force && len(log.Extracts) == 0 || slices.ContainsFunc(log.Extracts, func(e dataset.Extract) bool {
		return !r.Files[e.File] || r.Force && r.wants(e.Day) || r.Prune && e.Inherited
	})
}

// missing reports whether to keep a catalogued file. One that the globs no
// longer match is dropped if it exists, for then the user has left it out. If
// it does not exist it is gone, and its results stay.
func (s *Scan) missing(ctx context.Context, listed bool, path string, gone *bool) (keep bool, err error) {
	if listed || *gone {
		return listed || !s.prune, nil
	}
	s.Changed = true
	if _, err := blob.Stat(ctx, path); err == nil {
		return false, nil
	} else if blob.IsTransient(err) {
		return false, err
	}
	*gone = true
	s.Gone++
	return !s.prune, nil
}

// Merge enters what the tasks have read. A log that was overwritten, as by a
// logger that starts afresh each day, keeps what it held before its new start.
func (s *Scan) Merge(read *dataset.Catalogue) {
	maps.Copy(s.Catalogue.Recordings, read.Recordings)
	for name, log := range read.Logs {
		if old := s.Catalogue.Logs[name]; old != nil && !s.prune && dataset.Fingerprint(old.Options) == dataset.Fingerprint(log.Options) {
			fresh := log.Extracts
			for _, e := range old.Extracts {
				if !slices.ContainsFunc(fresh, func(f dataset.Extract) bool { return !f.Span.Start.After(e.Span.End) }) {
					e.Inherited = true
					log.Extracts = append(log.Extracts, e)
				}
			}
		}
		s.Catalogue.Logs[name] = log
	}
}
