package blob

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"time"
)

// leaseTerm is how long a lease must stand unrenewed before another may take
// it. Each side measures it on its own clock, so no two clocks are compared.
var leaseTerm = time.Minute

const (
	renewalsPerTerm = 15
	maxLeaseBytes   = 4 << 10
)

var errLeaseTaken = errors.New("it was removed, or taken by another run")

// claim is the contents of a lease object.
type claim struct {
	holder
	Token string `json:"token"`
	// Renewals makes each write differ, since an ETag is a digest of the contents.
	Renewals int  `json:"renewals"`
	Released bool `json:"released,omitempty"`
}

// lease is a lock on object storage, which only conditional writes ever change.
type lease struct {
	remote
	url     string
	claim   claim
	version string
	renewed time.Time // when the last successful write began
}

func (remote) lock(ctx context.Context, url string, lost func(error)) (func() error, error) {
	l := &lease{url: url, claim: claim{holder: self(), Token: rand.Text()}}
	if err := l.acquire(ctx); err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx) // a cancelled run holds on until it has wound down
	keeping, stop := context.WithCancel(ctx)
	ended := make(chan error, 1)
	go func() {
		err := l.keep(keeping)
		if err != nil {
			lost(err)
		}
		ended <- err
	}()
	return func() error {
		stop()
		lapse := <-ended
		ctx, cancel := context.WithTimeout(ctx, patience.silence/2)
		defer cancel()
		l.claim.Released = true
		if err := l.renew(ctx); lapse == nil {
			return err
		}
		return lapse
	}, nil
}

// acquire takes the lease if it is free. If the holder's fate is unknown it
// watches: a renewal shows that the holder lives, and a term without one that it does not.
func (l *lease) acquire(ctx context.Context) error {
	var watched string
	var since time.Time
	for {
		other, version, err := l.read(ctx)
		if errors.Is(err, errChanged) {
			continue
		} else if err != nil {
			return err
		}
		if watched == absent {
			watched, since = version, time.Now()
		}
		alive, dead := other.fate(l.claim.holder)
		switch {
		case version == absent, other.Released, dead, version == watched && time.Since(since) >= leaseTerm:
			l.version = version
			if err := l.renew(ctx); !errors.Is(err, errLeaseTaken) {
				return err
			}
		case alive, version != watched:
			return other.refusal()
		}
		if !sleep(ctx, leaseTerm/renewalsPerTerm/4) {
			return ctx.Err()
		}
	}
}

// read returns the present claim. One that is garbled is nobody's, and expires like any other.
func (l *lease) read(ctx context.Context) (c claim, version string, err error) {
	o, err := l.stat(ctx, l.url)
	if errors.Is(err, fs.ErrNotExist) {
		return c, absent, nil
	} else if err != nil || o.Size == 0 {
		return c, o.Version, err
	}
	data := make([]byte, min(o.Size, maxLeaseBytes))
	if err := l.fetch(ctx, o, data, 0); err != nil {
		return c, absent, err
	}
	_ = json.Unmarshal(data, &c)
	return c, o.Version, nil
}

// renew writes the claim over the last version seen.
func (l *lease) renew(ctx context.Context) error {
	for {
		l.claim.Renewals++
		data, err := json.Marshal(l.claim)
		if err != nil {
			return err
		}
		began := time.Now()
		version, err := l.replace(ctx, l.url, l.version, data)
		if err == nil {
			l.version, l.renewed = version, began
		}
		if !errors.Is(err, errChanged) {
			return err
		}
		// The newer version may be ours, from a write whose answer was lost.
		present, version, err := l.read(ctx)
		switch {
		case err != nil:
			return err
		case present.Token != l.claim.Token:
			return errLeaseTaken
		case version == l.version:
			return errors.New("the service refuses a conditional write whose condition holds")
		}
		l.version = version
	}
}

// keep renews the lease until ctx ends. It gives up a third of a term before another could take over.
func (l *lease) keep(ctx context.Context) error {
	limit := leaseTerm * 2 / 3
	for sleep(ctx, leaseTerm/renewalsPerTerm) {
		try, cancel := context.WithDeadline(ctx, l.renewed.Add(limit))
		err := l.renew(try)
		cancel()
		if errors.Is(err, errLeaseTaken) {
			return err
		} else if err != nil && time.Since(l.renewed) >= limit {
			return fmt.Errorf("it could not be renewed for %v: %w", limit, opaque(err))
		}
	}
	return nil
}
