package store

import (
	"context"
	"encoding/json"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/passby/passby/internal/storage"
)

// Stations returns the names of the stations in an OUT.
func Stations(ctx context.Context, out string) (names []string, err error) {
	files, err := Station{Out: out}.list(ctx, path.Join(private, "station=*", catalogueName))
	for _, f := range files {
		if name, err := url.QueryUnescape(strings.TrimPrefix(path.Base(path.Dir(f)), "station=")); err == nil {
			names = append(names, name)
		}
	}
	return names, err
}

// LockFile names the file that a run holds while it works on the station.
func (s Station) LockFile() string { return s.privateFile("lock") }

const runsFolder = "runs"

// WriteRun stores the record of a run, under its start and as the latest.
func (s Station) WriteRun(ctx context.Context, started time.Time, record any) error {
	data, err := json.MarshalIndent(record, "", "  ")
	for _, name := range []string{started.Format("20060102T150405.000Z"), "latest"} {
		if err == nil {
			err = storage.WriteFile(ctx, s.Path(path.Join(runsFolder, partition("station", s.Name), name+".json")), append(data, '\n'))
		}
	}
	return err
}
