package blob

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"time"
)

// patience bounds the retries of one request. Progress starts it anew.
var patience = struct {
	pause   time.Duration // before the second attempt; it doubles up to 32-fold
	silence time.Duration // after which an attempt is abandoned
	total   time.Duration // after which no attempt begins
}{pause: 50 * time.Millisecond, silence: 7 * time.Second, total: 10 * time.Second}

// refusal is an answer that asking again would not change.
type refusal struct{ error }

// answer classifies an error by its HTTP status.
func answer(status int, err error) error {
	switch status {
	case http.StatusNotFound:
		return fs.ErrNotExist
	case http.StatusPreconditionFailed, http.StatusRequestedRangeNotSatisfiable:
		return errChanged
	case http.StatusUnauthorized, http.StatusForbidden:
		return refusal{fmt.Errorf("%w; check the credentials and what they permit", err)}
	case http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests:
		return err
	}
	if status/100 == 4 {
		return refusal{err}
	}
	return err
}

// opaque hides a client's causes, lest a missing key file pass for a missing
// object, or a firewall's EPERM for a forbidden one.
func opaque(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(err.Error())
}

// retry calls attempt until it succeeds, is refused, or patience ends. An
// attempt calls progress whenever it gains something that the next would keep,
// and may be silent for grace longer than usual.
func retry(ctx context.Context, grace time.Duration, attempt func(ctx context.Context, progress func()) error) error {
	since, failures, silence := time.Now(), 0, patience.silence+grace
	for ctx.Err() == nil {
		try, cancel := context.WithCancel(ctx)
		watchdog := time.AfterFunc(silence, cancel)
		err := attempt(try, func() {
			watchdog.Reset(silence)
			since, failures = time.Now(), 0
		})
		silent := !watchdog.Stop()
		cancel()
		switch {
		case err == nil, err == fs.ErrNotExist, errors.Is(err, errChanged): //nolint:errorlint // a wrapped ErrNotExist is of some other file
			return err
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.As(err, &refusal{}):
			return opaque(err)
		case silent:
			err = fmt.Errorf("no answer for %v", silence.Round(time.Second))
		}
		pause := patience.pause << min(failures, 5)
		pause += rand.N(pause / 2)
		if failures++; failures > 1 && time.Since(since)+pause > patience.total {
			return fmt.Errorf("%w (gave up after %d attempts)", opaque(err), failures)
		}
		sleep(ctx, pause)
	}
	return ctx.Err()
}

// sleep reports whether d passed before ctx ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
