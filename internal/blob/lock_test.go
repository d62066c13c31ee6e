package blob

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// holdVariable makes the test binary hold the lock that it names.
const holdVariable = "STORAGE_TEST_HOLD"

func hold(path string) {
	_, release, err := Lock(context.Background(), path)
	fmt.Println(err)
	if _, _ = io.Copy(io.Discard, os.Stdin); err == nil {
		_ = release()
	}
	os.Exit(0)
}

func (p place) lockPath() string { return Join(p.dir, "station=S", "lock") }

func (p place) lock(ctx context.Context) (context.Context, func() error) {
	p.Helper()
	held, release, err := Lock(ctx, p.lockPath())
	p.must(err)
	p.Cleanup(func() { _ = release() })
	return held, release
}

// claimElsewhere writes the lease as a process on another machine would.
func (p place) claimElsewhere(renewals int) error {
	return WriteFile(p.Context(), p.lockPath(), fmt.Appendf(nil, `{"host":"far","pid":7,"token":"t","renewals":%d}`, renewals))
}

func TestALockIsRefusedUntilReleased(t *testing.T) {
	everywhere(t, func(p place) {
		ctx, cancel := context.WithCancel(p.Context())
		_, release := p.lock(ctx)
		cancel()
		if _, _, err := Lock(p.Context(), p.lockPath()); !errors.Is(err, ErrLocked) || !strings.Contains(err.Error(), fmt.Sprint("pid ", os.Getpid())) {
			p.Errorf("got %v", err)
		}
		p.must(release())
		p.must(release())
		p.lock(p.Context())
	})
}

func TestOneOfManyGetsALock(t *testing.T) {
	set(t, &leaseTerm, 6*time.Second)
	everywhere(t, func(p place) {
		for range 2 { // a new lock, then a released one
			var rivals sync.WaitGroup
			won := make(chan func() error, 6)
			for range cap(won) {
				rivals.Go(func() {
					if _, release, err := Lock(p.Context(), p.lockPath()); err == nil {
						won <- release
					} else if !errors.Is(err, ErrLocked) {
						p.Error(err)
					}
				})
			}
			if rivals.Wait(); len(won) != 1 {
				p.Fatalf("%d hold the lock", len(won))
			}
			p.must((<-won)())
		}
	})
}

func TestAKilledHoldersLockIsTakenAtOnce(t *testing.T) {
	if self().Space == "" {
		t.Skip("this system cannot prove a process dead")
	}
	everywhere(t, func(p place) {
		child := exec.CommandContext(p.Context(), os.Args[0])
		child.Env = append(os.Environ(), holdVariable+"="+p.lockPath())
		_, err := child.StdinPipe()
		p.must(err)
		out, err := child.StdoutPipe()
		p.must(err)
		p.must(child.Start())
		if line, _ := bufio.NewReader(out).ReadString('\n'); line != "<nil>\n" {
			p.Fatalf("the child says %q", line)
		}
		if _, _, err := Lock(p.Context(), p.lockPath()); !errors.Is(err, ErrLocked) {
			p.Errorf("got %v", err)
		}
		p.must(child.Process.Kill())
		_ = child.Wait()
		ctx, cancel := context.WithTimeout(p.Context(), leaseTerm/10)
		defer cancel()
		p.lock(ctx)
	})
}

func TestALeaseFromElsewhereStandsUntilItExpires(t *testing.T) {
	set(t, &leaseTerm, 600*time.Millisecond)
	inBuckets(t, func(p place) {
		p.must(p.claimElsewhere(1))
		var renewal sync.WaitGroup
		renewal.Go(func() {
			time.Sleep(leaseTerm / 3)
			if err := p.claimElsewhere(2); err != nil {
				p.Error(err)
			}
		})
		if _, _, err := Lock(p.Context(), p.lockPath()); !errors.Is(err, ErrLocked) || !strings.Contains(err.Error(), "host far, pid 7") {
			p.Errorf("a live holder: got %v", err)
		}
		renewal.Wait()
		start := time.Now()
		if p.lock(p.Context()); time.Since(start) < leaseTerm {
			p.Errorf("taken after only %v", time.Since(start))
		}
	})
}

func TestLosingALeaseEndsItsContext(t *testing.T) {
	set(t, &leaseTerm, 600*time.Millisecond)
	for want, upset := range map[string]func(place){
		"taken by another":     func(p place) { p.must(p.claimElsewhere(1)) },
		"could not be renewed": func(p place) { p.Filter(hang) },
	} {
		inBuckets(t, func(p place) {
			held, release := p.lock(p.Context())
			upset(p)
			sleep(held, 10*leaseTerm)
			if cause := context.Cause(held); !IsTransient(cause) || !strings.Contains(cause.Error(), want) {
				p.Errorf("the cause is %v, want %q", cause, want)
			}
			if p.Filter(nil); release() == nil {
				p.Error("release hides the loss")
			}
		})
	}
}

func TestALeaseOutlivesLostAnswers(t *testing.T) {
	set(t, &leaseTerm, 900*time.Millisecond)
	inBuckets(t, func(p place) {
		var writes atomic.Int64
		p.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			if (r.Method == http.MethodPut || r.Method == http.MethodPost) && writes.Add(1)%3 == 1 {
				recorded(r, store)
				panic(http.ErrAbortHandler)
			}
			store.ServeHTTP(w, r)
		})
		held, release := p.lock(p.Context())
		if !sleep(held, leaseTerm) {
			p.Error(context.Cause(held))
		}
		p.must(release())
	})
}
