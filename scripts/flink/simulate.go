package main

import (
	"context"
	"time"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/simulator"
)

// simulate writes the demo's station across a midnight, which gives every stage
// two days to share out, and one broken recording for the table problems.
func simulate(ctx context.Context, dir string) error {
	scene := simulator.Demo()
	shift := 13*time.Hour + 48*time.Minute // puts a ship abeam at midnight
	scene.RateHz, scene.Start = 2000, scene.Start.Add(shift)
	for i := range scene.Ships {
		scene.Ships[i].CPA = scene.Ships[i].CPA.Add(shift)
	}
	if err := scene.Write(ctx, dir); err != nil {
		return err
	}
	return blob.WriteFile(ctx, blob.Join(dir, "audio", "ARRAY_20250305T120000Z.wav"), []byte("broken"))
}
