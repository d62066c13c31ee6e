package task

import (
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/internal/audio"
	"github.com/passby/passby/internal/storage"
	"github.com/passby/passby/internal/store"
)

// Survey reads some input files into one shard of the catalogue.
type Survey struct {
	Station store.Station
	Shard   int
	// Recordings and Logs come with their names, versions and options.
	Recordings []*store.Recording `json:",omitempty"`
	Logs       []*store.Log       `json:",omitempty"`
}

// Do reads the headers of the recordings, and makes the extracts of the logs.
func (t Survey) Do(ctx context.Context) ([]Receipt, error) {
	shard := store.NewCatalogue()
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(16) // a header is mostly waiting
	for _, given := range t.Recordings {
		r := *given
		shard.Recordings[r.Name] = &r
		group.Go(func() error { return readHeader(groupCtx, &r) })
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

func readHeader(ctx context.Context, r *store.Recording) error {
	err := storage.Read(ctx, r.Object, func(file *io.SectionReader) (err error) {
		r.Header, err = audio.ReadHeader(file)
		return err
	})
	sidecars := []string{".xml", ".txt", ".log", ".csv", ".json", ".yaml", ".yml", ".md", ".pdf", ".bcl", ".db", ".ini", ".md5", ".sha256"}
	r.Foreign = err != nil && slices.Contains(sidecars, strings.ToLower(path.Ext(r.Name)))
	r.Fault, err = faultOf(err)
	return err
}

// faultOf parts what is wrong with a file from what is wrong with the storage, which it returns.
func faultOf(err error) (store.Fault, error) {
	var denied *storage.Error
	switch {
	case err == nil, storage.Passing(err):
		return store.Fault{}, err
	case errors.As(err, &denied):
		return store.Fault{Error: "it cannot be read: " + denied.Err.Error(), Denied: true}, nil
	}
	return store.Fault{Error: err.Error()}, nil
}
