package planner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
)

// Listing holds the files that each of a station's globs matches now.
type Listing map[blob.Pattern][]blob.Found

// List finds a station's input files.
func List(ctx context.Context, station *config.Station) (Listing, error) {
	listing := Listing{}
	for pattern := range station.GlobLines {
		files, err := pattern.Find(ctx, station.Dir)
		if err != nil {
			return nil, err
		}
		listing[pattern] = files
	}
	return listing, nil
}

// Unmatched returns an error for each glob that matches no file, neither now nor in the catalogue.
func (l Listing) Unmatched(station *config.Station, c *dataset.Catalogue) error {
	var errs []error
	for _, pattern := range slices.Sorted(maps.Keys(l)) {
		if len(l[pattern]) == 0 && !matchesAnyKey(pattern, c.Recordings) && !matchesAnyKey(pattern, c.Logs) {
			errs = append(errs, fmt.Errorf("%s: line %d: %s matches no file; a relative glob starts from %s",
				station.Path, station.GlobLines[pattern], pattern, station.Dir))
		}
	}
	return errors.Join(errs...)
}

// unseen returns the files of some globs that are not yet in seen, and adds them to it.
func (l Listing) unseen(patterns []blob.Pattern, seen map[string]bool) []blob.Found {
	var files []blob.Found
	for _, pattern := range patterns {
		for _, file := range l[pattern] {
			if !seen[file.Name] {
				seen[file.Name] = true
				files = append(files, file)
			}
		}
	}
	return files
}

func matchesAnyKey[T any](pattern blob.Pattern, files map[string]T) bool {
	for name := range files {
		if pattern.Matches(name) {
			return true
		}
	}
	return false
}

func anyMatches(patterns []blob.Pattern, name string) bool {
	return slices.ContainsFunc(patterns, func(pattern blob.Pattern) bool { return pattern.Matches(name) })
}
