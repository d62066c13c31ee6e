package dataset

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strconv"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/ais"
	"github.com/passby/passby/internal/input/timeline"
)

// Catalogue holds what is known of each input file of a station, by file name. It lets
// a run skip the files that have not changed, and keeps the files that were moved away.
type Catalogue struct {
	// Readers is the version of the code that read the files.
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
	timeline.Recording
	Fault
	// NotAudio is set for a file that is not audio, by both its extension and its contents, such as a recorder's log.
	NotAudio bool `json:"Foreign,omitempty"`
}

// Fault says why a file could not be used.
type Fault struct {
	Error string `json:"Error,omitempty"`
	// Denied is set if the file could not be opened. Every run tries such a file again.
	Denied bool `json:"Denied,omitempty"`
}

// Log is a file that an AIS glob matched.
type Log struct {
	Name    string      `json:"Name"`
	Object  blob.Object `json:"Object"`
	Options ais.Options `json:"Options"`
	Gone    bool        `json:"Gone,omitempty"`
	Summary ais.Summary `json:"Summary"`
	Fault
	Extracts []Extract `json:"Extracts,omitempty"`
}

// Extract is a file with a log's reports from near the station, during one part of one day.
type Extract struct {
	// File is named after its contents.
	File string  `json:"File"`
	Day  Day     `json:"Day"`
	Part DayPart `json:"Watch"`
	// Span holds the times of the first and the last report.
	Span transit.Interval `json:"Span"`
	// Ships lists the MMSIs that have a position in the extract.
	Ships []uint32 `json:"Ships,omitempty"`
	// Inherited is set if the extract came from an earlier log of the same name.
	Inherited bool `json:"Inherited,omitempty"`
}

// DayPart is a part of a day. The tracks of the neighbouring days also need the first and the last part.
type DayPart int

// The parts of a day.
const (
	DayStart DayPart = iota
	DayMiddle
	DayEnd
)

const (
	catalogueName  = "catalogue.json"
	extractsFolder = "ais"
	shardsFolder   = "shards"
)

// Catalogue returns the stored catalogue, which is empty if there is none.
func (s Station) Catalogue(ctx context.Context) (*Catalogue, error) {
	c := NewCatalogue()
	err := s.readJSON(ctx, s.privateFile(catalogueName), c)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return c, nil
}

// WriteCatalogue stores a catalogue, and then removes the shards and the extracts that it does not refer to.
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
	unneeded := slices.DeleteFunc(files, func(file string) bool { return needed[file] })
	return s.Remove(ctx, unneeded...)
}

// shardFile names a shard, which is the part of a catalogue that one task has read.
func (s Station) shardFile(shard int) string {
	return s.privateFile(shardsFolder, strconv.Itoa(shard)+".json")
}

// WriteShard stores what one task has read.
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
