package main

import (
	"context"
	"time"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/simulator"
)

// simulate writes the demo's station, moved so that it spans midnight and every stage has two days to distribute.
// It adds one broken recording, so that the table problems has a row.
func simulate(ctx context.Context, dir string) error {
	const shift = 13*time.Hour + 48*time.Minute // puts a ship abeam at midnight
	scene := simulator.Demo()
	scene.RateHz = 2000
	scene.Start = scene.Start.Add(shift)
	for i := range scene.Ships {
		scene.Ships[i].CPA = scene.Ships[i].CPA.Add(shift)
	}
	if err := scene.Write(ctx, dir); err != nil {
		return err
	}
	return blob.WriteFile(ctx, blob.Join(dir, "audio", "ARRAY_20250305T120000Z.wav"), []byte("broken"))
}
