package planner

import (
	"context"
	"maps"
	"slices"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/internal/input/ais"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/input/timeline"
)

const headersPerTask = 200

// Scan is the work that brings a catalogue up to date.
type Scan struct {
	// Tasks read the files that are new or have changed.
	Tasks []task.ScanInputs
	// Changed is set if the catalogue needs to be stored.
	Changed bool
	// Recordings and Logs count the files to be read.
	Recordings, Logs int
	// Gone counts the files that have disappeared since the last run.
	Gone int

	request   *Request
	station   *config.Station
	listing   Listing
	catalogue *dataset.Catalogue
	// newReaders is set if the catalogue was made by another version of the readers.
	newReaders bool
}

// Scan compares a listing with the catalogue, and updates the catalogue as far as it
// can without reading a file. The scan's tasks write their shards to scratch.
func (r *Request) Scan(
	ctx context.Context, station *config.Station, listing Listing, c *dataset.Catalogue, scratch dataset.Station,
) (*Scan, error) {
	s := &Scan{request: r, station: station, listing: listing, catalogue: c, newReaders: c.Readers != readersVersion}
	c.Readers = readersVersion
	if err := s.compareRecordings(ctx); err != nil {
		return nil, err
	}
	if err := s.compareLogs(ctx); err != nil {
		return nil, err
	}
	for i := range s.Tasks {
		s.Tasks[i].Station = scratch
		s.Tasks[i].Shard = i
	}
	s.Changed = s.Changed || r.Prune || len(s.Tasks) > 0
	return s, nil
}

func (s *Scan) compareRecordings(ctx context.Context) error {
	listed := map[string]bool{}
	var unread []*dataset.Recording
	for _, recorder := range s.station.Recorders {
		for _, file := range s.listing.unseen(recorder.Files, listed) {
			known := s.catalogue.Recordings[file.Name]
			if s.mustReadHeader(known, file) {
				recording := timeline.Recording{Name: file.Name, Object: file.Object}
				unread = append(unread, &dataset.Recording{Recording: recording})
				continue
			}
			s.Changed = s.Changed || known.Gone
			known.Object = file.Object
			known.Gone = false
		}
	}
	for batch := range slices.Chunk(unread, headersPerTask) {
		s.Tasks = append(s.Tasks, task.ScanInputs{Recordings: batch})
	}
	s.Recordings = len(unread)

	for name, known := range s.catalogue.Recordings {
		keep, err := s.keep(ctx, name, listed[name], &known.Gone)
		if err != nil {
			return err
		}
		if !keep || known.Gone && known.Error != "" {
			delete(s.catalogue.Recordings, name)
		}
	}
	return nil
}

func (s *Scan) compareLogs(ctx context.Context) error {
	listed := map[string]bool{}
	for _, logs := range s.station.Logs {
		for _, file := range s.listing.unseen(logs.Files, listed) {
			known := s.catalogue.Logs[file.Name]
			if s.mustReadLog(known, file, logs.Options) {
				log := &dataset.Log{Name: file.Name, Object: file.Object, Options: logs.Options}
				s.Tasks = append(s.Tasks, task.ScanInputs{Logs: []*dataset.Log{log}})
				s.Logs++
				continue
			}
			s.Changed = s.Changed || known.Gone
			known.Object = file.Object
			known.Gone = false
		}
	}

	for name, known := range s.catalogue.Logs {
		keep, err := s.keep(ctx, name, listed[name], &known.Gone)
		if err != nil {
			return err
		}
		if !keep || known.Gone && len(known.Extracts) == 0 && known.Error != "" {
			delete(s.catalogue.Logs, name)
			continue
		}
		known.Extracts = slices.DeleteFunc(known.Extracts, func(extract dataset.Extract) bool {
			return !s.request.Files[extract.File]
		})
	}
	return nil
}

func (s *Scan) mustReadHeader(known *dataset.Recording, file blob.Found) bool {
	return known == nil || known.Object.Version != file.Version || known.Denied || s.newReaders || s.request.Force
}

func (s *Scan) mustReadLog(known *dataset.Log, file blob.Found, options ais.Options) bool {
	if known == nil || known.Object.Version != file.Version || known.Denied || s.newReaders {
		return true
	}
	r := s.request
	if !sameOptions(known.Options, options) || r.Force && len(known.Extracts) == 0 {
		return true
	}
	return slices.ContainsFunc(known.Extracts, func(extract dataset.Extract) bool {
		return !r.Files[extract.File] || r.Force && r.includes(extract.Day) || r.Prune && extract.Inherited
	})
}

func sameOptions(a, b ais.Options) bool { return dataset.Fingerprint(a) == dataset.Fingerprint(b) }

// keep reports whether a file stays in the catalogue. A file that the globs no longer match but that
// still exists is dropped, because the user has left it out. A file that no longer exists is marked
// as gone, and stays unless the request prunes.
func (s *Scan) keep(ctx context.Context, name string, listed bool, gone *bool) (bool, error) {
	if listed {
		return true, nil
	}
	if !*gone {
		s.Changed = true
		_, err := blob.Stat(ctx, blob.Resolve(s.station.Dir, name))
		if err == nil || blob.IsTransient(err) {
			return false, err
		}
		*gone = true
		s.Gone++
	}
	return !s.request.Prune, nil
}

// Merge adds what the tasks have read to the catalogue.
func (s *Scan) Merge(read *dataset.Catalogue) {
	maps.Copy(s.catalogue.Recordings, read.Recordings)
	for name, log := range read.Logs {
		old := s.catalogue.Logs[name]
		if old != nil && !s.request.Prune && sameOptions(old.Options, log.Options) {
			log.Extracts = append(log.Extracts, inheritedExtracts(old, log)...)
		}
		s.catalogue.Logs[name] = log
	}
}

// inheritedExtracts returns the extracts of an overwritten log that end before the new log starts.
// They are kept, because some loggers start the same file afresh each day.
func inheritedExtracts(old, log *dataset.Log) []dataset.Extract {
	var inherited []dataset.Extract
	for _, extract := range old.Extracts {
		replaces := func(fresh dataset.Extract) bool { return !fresh.Span.Start.After(extract.Span.End) }
		if !slices.ContainsFunc(log.Extracts, replaces) {
			extract.Inherited = true
			inherited = append(inherited, extract)
		}
	}
	return inherited
}
