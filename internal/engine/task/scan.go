package task

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
)

// ScanInputs reads some input files into one shard of the catalogue.
type ScanInputs struct {
	Station dataset.Station
	Shard   int
	// Recordings and Logs need only their names, objects and options. The task fills in the rest.
	Recordings []*dataset.Recording `json:",omitempty"`
	Logs       []*dataset.Log       `json:",omitempty"`
}

// Do reads the headers of the recordings, and writes the extracts of the logs.
func (t ScanInputs) Do(ctx context.Context) ([]ManifestUpdate, error) {
	const concurrentHeaders = 16 // reading a header is mostly waiting for the storage
	shard := dataset.NewCatalogue()
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentHeaders)
	for _, given := range t.Recordings {
		recording := *given
		shard.Recordings[recording.Name] = &recording
		group.Go(func() error { return catalogueRecording(groupCtx, &recording) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, given := range t.Logs {
		log := *given
		if err := extract(ctx, t.Station, &log); err != nil {
			return nil, err
		}
		shard.Logs[log.Name] = &log
	}
	return nil, t.Station.WriteShard(ctx, t.Shard, shard)
}

// sidecarExtensions are those of the files that recorders and people put beside recordings.
var sidecarExtensions = []string{
	".xml", ".txt", ".log", ".csv", ".json", ".yaml", ".yml", ".md", ".pdf", ".bcl", ".db", ".ini", ".md5", ".sha256",
}

// catalogueRecording fills in a recording's header, or the reason why it has none.
func catalogueRecording(ctx context.Context, r *dataset.Recording) error {
	err := r.ReadHeader(ctx)
	if err == nil {
		return nil
	}
	r.NotAudio = slices.Contains(sidecarExtensions, strings.ToLower(path.Ext(r.Name)))
	r.Fault, err = classifyError(err)
	return err
}

// classifyError returns a Fault for a bad file, and an error for a transient storage failure.
func classifyError(err error) (dataset.Fault, error) {
	if blob.IsTransient(err) {
		return dataset.Fault{}, err
	}
	if denied, ok := errors.AsType[*blob.Error](err); ok {
		return dataset.Fault{Error: "it cannot be read: " + denied.Err.Error(), Denied: true}, nil
	}
	return dataset.Fault{Error: err.Error()}, nil
}
