// Package demo simulates a station, and compares the levels that passby measures there with the true ones.
package demo

import (
	"context"
	"slices"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/internal/usage"
)

// The marker file shows that a folder holds a demo, which a later demo may overwrite.
const (
	markerName = "SIMULATED.txt"
	markerText = "passby demo simulated the ships, recordings and AIS log in this folder. None of them is real.\n"
)

// CheckFolder returns an error unless dir is new, is empty or holds an earlier demo.
func CheckFolder(ctx context.Context, dir string) error {
	files, err := blob.Pattern("**/*").Find(ctx, dir)
	if err != nil {
		return err
	}
	isDemo := slices.ContainsFunc(files, func(f blob.Found) bool { return f.Name == markerName })
	if len(files) > 0 && !isDemo {
		return usage.Errorf("%s holds other files, which the demo might overwrite; name a new or empty folder", dir)
	}
	return nil
}

// Simulate writes the station's files into dir.
func Simulate(ctx context.Context, dir string) error {
	if err := blob.WriteFile(ctx, blob.Join(dir, markerName), []byte(markerText)); err != nil {
		return err
	}
	scene := simulator.Demo()
	return scene.Write(ctx, dir)
}
