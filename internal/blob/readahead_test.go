package blob

import (
	"bytes"
	"context"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
)

func inMemory(t *testing.T, data []byte) (r *readAhead, requests *atomic.Int64) {
	requests = new(atomic.Int64)
	return newReadAhead(t.Context(), int64(len(data)), func(_ context.Context, p []byte, offset int64) error {
		requests.Add(1)
		copy(p, data[offset:])
		return nil
	}), requests
}

func TestReadAheadOfASequence(t *testing.T) {
	const piece, start = 128 << 10, 12345
	data := noise(72 << 20)
	for _, c := range []struct{ pieces, requests int64 }{{1, 1}, {4, 5}, {88, 34}, {512, 64}} {
		r, requests := inMemory(t, data)
		p := make([]byte, piece)
		for i := range c.pieces {
			if _, err := r.ReadAt(p, start+i*piece); err != nil || !bytes.Equal(p, data[start+i*piece:][:piece]) {
				t.Fatalf("piece %d is wrong: %v", i, err)
			}
			var held int64
			for _, b := range r.blocks {
				held += b.end - b.start
			}
			if held > heldBytes {
				t.Fatalf("%d bytes are held", held)
			}
		}
		read := c.pieces * piece
		over := r.fetched() - read
		t.Logf("%d bytes: %d requests, %.0f %% more fetched", read, requests.Load(), 100*float64(over)/float64(read))
		if requests.Load() > c.requests || over > min(read/aheadShare, 2*largestBlock) || c.pieces > 8 && over == 0 {
			t.Errorf("%d bytes took %d requests and %d bytes more", read, requests.Load(), over)
		}
	}
}

func TestReadAheadOfAHeader(t *testing.T) {
	r, requests := inMemory(t, noise(1<<20))
	for _, offset := range []int64{0, 12, 36, 900, 1<<20 - 8, 44} {
		if _, err := r.ReadAt(make([]byte, 8), offset); err != nil {
			t.Fatal(err)
		}
	}
	if requests.Load() != 2 || r.fetched() != smallestBlock+8 {
		t.Errorf("%d requests for %d bytes", requests.Load(), r.fetched())
	}
}

func TestConcurrentReads(t *testing.T) {
	data := noise(3 << 20)
	everywhere(t, func(p place) {
		f, err := Open(p.Context(), p.put("f", data))
		p.must(err)
		var readers sync.WaitGroup
		for seed := range uint64(4) {
			readers.Go(func() {
				random := rand.New(rand.NewPCG(seed, 0))
				for range 20 {
					offset := random.IntN(len(data))
					got := make([]byte, random.IntN(min(300_000, len(data)-offset)))
					if _, err := f.ReadAt(got, int64(offset)); err != nil || !bytes.Equal(got, data[offset:][:len(got)]) {
						p.Errorf("%d bytes at %d are wrong: %v", len(got), offset, err)
					}
				}
			})
		}
		readers.Wait()
		p.must(f.Close())
	})
}
