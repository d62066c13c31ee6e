package store

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"strconv"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/ais"
	"github.com/passby/passby/internal/archive"
	"github.com/passby/passby/internal/storage"
)

// Catalogue is what is known of a station's input files, by their names. It
// lets a run leave unchanged files unread, and outlives files that are moved away.
type Catalogue struct {
	// Readers is the version of the code that read them.
	Readers    int                   `json:"Readers"`
	Recordings map[string]*Recording `json:"Recordings"`
	Logs       map[string]*Log       `json:"Logs"`
}

// NewCatalogue returns an empty catalogue.
func NewCatalogue() *Catalogue {
	return &Catalogue{Recordings: map[string]*Recording{}, Logs: map[string]*Log{}}
}

// Recording is a file that a hydrophone's glob matched.
type Recording struct {
	archive.Recording
	Fault
	// Foreign is set for a file that is no audio by its name or its contents, such as a recorder's log.
	Foreign bool `json:"Foreign,omitempty"`
}

// Fault says why a file could not be used.
type Fault struct {
	Error string `json:"Error,omitempty"`
	// Denied is set if it could not be opened, which may change while the file does not.
	Denied bool `json:"Denied,omitempty"`
}

// Log is a file that an AIS glob matched.
type Log struct {
	Name    string         `json:"Name"`
	Object  storage.Object `json:"Object"`
	Options ais.Options    `json:"Options"`
	Gone    bool           `json:"Gone,omitempty"`
	Summary ais.Summary    `json:"Summary"`
	Fault
	Extracts []Extract `json:"Extracts,omitempty"`
}

// Extract is a file with a log's reports from near the station, during one watch of one day.
type Extract struct {
	// File is named after its contents.
	File  string `json:"File"`
	Day   Day    `json:"Day"`
	Watch Watch  `json:"Watch"`
	// Span holds the times of the first and the last report.
	Span transit.Interval `json:"Span"`
	// Ships lists those that have a position in it.
	Ships []uint32 `json:"Ships,omitempty"`
	// Inherited is set if it came from an earlier file of the same name.
	Inherited bool `json:"Inherited,omitempty"`
}

// Watch is a part of a day. The first and the last also bear on the neighbouring days.
type Watch int

// The watches.
const (
	FirstWatch Watch = iota
	MiddleWatch
	LastWatch
)

const catalogueName, extractsFolder, shardsFolder = "catalogue.json", "ais", "shards"

// ExtractFile names the extract whose contents have a fingerprint.
func (s Station) ExtractFile(fingerprint string) string {
	return s.privateFile(extractsFolder, fingerprint+".fixes")
}

// Catalogue returns the stored catalogue, which is empty if there is none.
func (s Station) Catalogue(ctx context.Context) (*Catalogue, error) {
	c := NewCatalogue()
	if err := s.readJSON(ctx, s.privateFile(catalogueName), c); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return c, nil
}

// WriteCatalogue stores a catalogue, and then removes those of files that it has made needless.
func (s Station) WriteCatalogue(ctx context.Context, c *Catalogue) error {
	if err := s.writeJSON(ctx, s.privateFile(catalogueName), c); err != nil {
		return err
	}
	files, err := s.list(ctx, s.privateFile("{"+extractsFolder+","+shardsFolder+"}", "*"))
	if err != nil {
		return err
	}
	needed := map[string]bool{}
	for _, log := range c.Logs {
		for _, e := range log.Extracts {
			needed[e.File] = true
		}
	}
	for _, f := range files {
		if !needed[f] {
			if err := s.Remove(ctx, f); err != nil {
				return err
			}
		}
	}
	return nil
}

// A shard is the part of a catalogue that one worker has read.
func (s Station) shardFile(shard int) string {
	return s.privateFile(shardsFolder, strconv.Itoa(shard)+".json")
}

// WriteShard stores what one worker has read.
func (s Station) WriteShard(ctx context.Context, shard int, c *Catalogue) error {
	return s.writeJSON(ctx, s.shardFile(shard), c)
}

// TakeShards returns the union of the first n shards, and removes them.
func (s Station) TakeShards(ctx context.Context, n int) (*Catalogue, error) {
	all := NewCatalogue()
	for shard := range n {
		c := NewCatalogue()
		if err := s.readJSON(ctx, s.shardFile(shard), c); err != nil {
			return nil, err
		}
		maps.Copy(all.Recordings, c.Recordings)
		maps.Copy(all.Logs, c.Logs)
		if err := s.Remove(ctx, s.shardFile(shard)); err != nil {
			return nil, err
		}
	}
	return all, nil
}
