// Package task holds the elements of passby's Beam graphs. Each is a coarse
// piece of work that names all it needs, so that any worker can do it, and twice.
//
// Beam's runners handle small elements slowly, so samples, frames and fixes
// never travel through a graph. A task reads and writes storage itself, and
// passes on a [Receipt].
package task

import (
	"context"
	"time"

	"github.com/passby/passby/internal/store"
)

// Receipt is an entry for a day's record. One without a key only asks for the day to be committed.
type Receipt struct {
	Station store.Station
	Day     store.Day
	Key     store.Key
	Entry   store.Entry
}

// Observer hears from the tasks that run in the process which submitted them.
// Its functions may be called concurrently.
type Observer struct {
	// Heard is told of each stretch of audio that is done.
	Heard func(time.Duration)
	// Failed is told of a task's error, before a runner has wrapped it.
	Failed func(error)
}

type observerKey struct{}

// Observe returns a context whose tasks report to o.
func Observe(ctx context.Context, o Observer) context.Context {
	return context.WithValue(ctx, observerKey{}, o)
}

// ObserverOf returns the observer of a context, or one that does nothing.
func ObserverOf(ctx context.Context) Observer {
	if o, ok := ctx.Value(observerKey{}).(Observer); ok {
		return o
	}
	return Observer{func(time.Duration) {}, func(error) {}}
}
