package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/archive"
	"github.com/passby/passby/schemas"
)

// Record says what a day's files were made from.
type Record struct {
	// Site is the fingerprint of the day's site, which is stored beside the record.
	Site    string        `json:"Site,omitempty"`
	Entries map[Key]Entry `json:"Entries"`
	// Problems are those that show before any sample is read.
	Problems []archive.Problem `json:"Problems,omitempty"`
}

// Key names a piece of a day's work.
type Key string

// The keys of which a day has one.
const (
	TracksKey   Key = Tracks
	ProblemsKey Key = Problems
)

// HourKey names the frames of an hour, from −1 to 24.
func HourKey(hour int) Key { return Key(fmt.Sprintf("%s/%02d", SPL, hour)) }

// MethodKey names the results of a method.
func MethodKey(name string) Key { return Key(Levels + "/" + name) }

// Inputs holds a fingerprint of each kind of input, by a word that a user would know.
type Inputs map[string]string

// Entry is a piece of work that was done.
type Entry struct {
	// Inputs is nil while the files are being replaced.
	Inputs Inputs   `json:"Inputs"`
	Files  []string `json:"Files"`
	// Audio is set for an hour, and Result for a method.
	Audio  *Audio  `json:"Audio,omitempty"`
	Result *Result `json:"Result,omitempty"`
}

// Audio says what an hour's frames rest on.
type Audio struct {
	Sources []Source `json:"Sources,omitempty"`
	// Lacking names the recordings that were gone when the frames were made.
	Lacking []string `json:"Lacking,omitempty"`
	// Selection, if set, says that there are frames only where some methods need them.
	Selection *Selection        `json:"Selection,omitempty"`
	Problems  []archive.Problem `json:"Problems,omitempty"`
	// Seconds is the time in which some hydrophone has frames.
	Seconds   float64 `json:"Seconds"`
	BytesRead int64   `json:"BytesRead"`
}

// Source is a recording from which frames were made.
type Source struct {
	Name   string           `json:"Name"`
	During transit.Interval `json:"During"`
	// Settings holds a fingerprint of the calibration and clock of each hydrophone in it.
	Settings map[string]string `json:"Settings"`
}

// Selection is the audio that some methods need of a day.
type Selection struct {
	// Passes is a fingerprint of the tracks and the site, and Methods has one for each method.
	Passes  string   `json:"Passes"`
	Methods []string `json:"Methods"`
}

// Covers reports whether s, which is nil for all audio, holds all of t.
func (s *Selection) Covers(t *Selection) bool {
	return s == nil || t != nil && s.Passes == t.Passes && !slices.ContainsFunc(t.Methods, func(m string) bool { return !slices.Contains(s.Methods, m) })
}

// Result sums up what a method found in a day.
type Result struct {
	Method   method.Method  `json:"Method"`
	Passes   int            `json:"Passes"`
	Accepted int            `json:"Accepted"`
	Reasons  map[string]int `json:"Reasons,omitempty"`
	// OffsetsS holds the acoustic offsets of the accepted passes.
	OffsetsS []float64 `json:"OffsetsS,omitempty"`
}

// ProblemRows returns the rows of the day's table of problems.
func (r *Record) ProblemRows() (rows []schemas.Problem) {
	problems := slices.Clone(r.Problems)
	for _, e := range r.Entries {
		if e.Audio != nil {
			problems = append(problems, e.Audio.Problems...)
		}
	}
	for _, p := range problems {
		rows = append(rows, schemas.Problem{Path: p.Path, Cause: p.Cause})
	}
	slices.SortFunc(rows, func(a, b schemas.Problem) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Cause, b.Cause))
	})
	return slices.Compact(rows)
}

// ProblemsEntry returns the entry of the table of problems that goes with the rest of r.
func (s Station) ProblemsEntry(d Day, r *Record) Entry {
	return Entry{Inputs: Inputs{"problems": Fingerprint(r.ProblemRows())}, Files: []string{s.TableFile(Problems, d)}}
}

// Methods returns, in order of name, the methods whose results the day has.
func (r *Record) Methods() (methods []method.Method) {
	for _, key := range slices.Sorted(maps.Keys(r.Entries)) {
		if result := r.Entries[key].Result; result != nil {
			methods = append(methods, result.Method)
		}
	}
	return methods
}

const recordName, siteName = "record.json", "site.json"

// Record returns a day's record, which is empty if there is none.
func (s Station) Record(ctx context.Context, d Day) (*Record, error) {
	r := &Record{Entries: map[Key]Entry{}}
	if err := s.readJSON(ctx, s.dayFile(d, recordName), r); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return r, nil
}

// Records returns the record of every day that has one.
func (s Station) Records(ctx context.Context) (map[Day]*Record, error) {
	files, err := s.list(ctx, s.privateFile("date=*", recordName))
	if err != nil {
		return nil, err
	}
	records := map[Day]*Record{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(16)
	for _, f := range files {
		r := &Record{}
		records[Day(strings.TrimPrefix(path.Base(path.Dir(f)), "date="))] = r
		group.Go(func() error { return s.readJSON(ctx, f, r) })
	}
	return records, group.Wait()
}

// WriteRecord stores a day's record, or removes it if it is empty.
func (s Station) WriteRecord(ctx context.Context, d Day, r *Record) error {
	if len(r.Entries) == 0 && len(r.Problems) == 0 {
		return s.Remove(ctx, s.SiteFile(d), s.dayFile(d, recordName))
	}
	return s.writeJSON(ctx, s.dayFile(d, recordName), r)
}

// SiteFile names the file that holds a day's site.
func (s Station) SiteFile(d Day) string { return s.dayFile(d, siteName) }

// Site returns the station as it was on a day.
func (s Station) Site(ctx context.Context, d Day) (*method.Site, error) {
	site := &method.Site{}
	return site, s.readJSON(ctx, s.SiteFile(d), site)
}

// WriteSite stores the station as it was on a day.
func (s Station) WriteSite(ctx context.Context, d Day, site *method.Site) error {
	return s.writeJSON(ctx, s.SiteFile(d), site)
}
