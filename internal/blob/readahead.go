package blob

import (
	"context"
	"io"
	"slices"
	"sync"
)

const (
	smallestBlock = 16 << 10 // holds most headers
	largestBlock  = 2 << 20
	heldBytes     = 8 << 20
	heldBlocks    = 8
	// aheadShare keeps what is fetched ahead below a quarter of what has been read in sequence.
	aheadShare = 4
)

// readAhead serves reads from blocks. While reads follow one another it fetches
// ever larger blocks ahead of them, in the background.
type readAhead struct {
	ctx    context.Context
	cancel context.CancelFunc
	size   int64
	fetch  func(ctx context.Context, p []byte, offset int64) error

	mu         sync.Mutex
	blocks     []*block // oldest first
	start, end int64    // of the present sequence of reads
	requested  int64
}

// block is a range of an object. Its data and err may be read once done is closed.
type block struct {
	start, end int64
	done       chan struct{}
	data       []byte
	err        error
}

func newReadAhead(ctx context.Context, size int64, fetch func(context.Context, []byte, int64) error) *readAhead {
	r := &readAhead{size: size, fetch: fetch}
	r.ctx, r.cancel = context.WithCancel(ctx)
	return r
}

func (r *readAhead) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		at := offset + int64(n)
		if at >= r.size {
			return n, io.EOF
		}
		b := r.need(at, int64(len(p)-n))
		if <-b.done; b.err != nil {
			return n, b.err
		}
		n += copy(p[n:], b.data[at-b.start:])
	}
	return n, nil
}

// need returns the block in which a read begins, and sends for those likely to follow.
func (r *readAhead) need(offset, length int64) *block {
	r.mu.Lock()
	defer r.mu.Unlock()
	if offset < max(r.start, r.end-largestBlock/8) || offset > r.end+smallestBlock {
		r.start, r.end = offset, offset
	}
	ahead := min((offset-r.start)/aheadShare, 2*largestBlock)
	b := r.holding(offset)
	if b == nil {
		b = r.send(offset, max(length, smallestBlock))
	}
	r.end = max(r.end, min(offset+length, b.end))

	frontier := b.end
	for next := r.holding(frontier); next != nil; next = r.holding(frontier) {
		frontier = next.end
	}
	step := max(ahead/2, min(length, largestBlock), smallestBlock)
	if frontier < r.size && frontier+step <= r.end+ahead {
		r.send(frontier, step)
	}
	return b
}

func (r *readAhead) holding(offset int64) *block {
	if i := slices.IndexFunc(r.blocks, func(b *block) bool { return b.start <= offset && offset < b.end }); i >= 0 {
		return r.blocks[i]
	}
	return nil
}

// send starts to fetch a block, and drops the oldest to make room.
func (r *readAhead) send(offset, length int64) *block {
	b := &block{start: offset, end: min(offset+min(length, largestBlock), r.size), done: make(chan struct{})}
	var held int64
	for _, other := range r.blocks {
		if other.start > b.start {
			b.end = min(b.end, other.start)
		}
		held += other.end - other.start
	}
	for held+b.end-b.start > heldBytes || len(r.blocks) >= heldBlocks {
		held -= r.blocks[0].end - r.blocks[0].start
		r.blocks = slices.Delete(r.blocks, 0, 1)
	}
	r.blocks = append(r.blocks, b)
	r.requested += b.end - b.start
	go func() {
		defer close(b.done)
		b.data = make([]byte, b.end-b.start)
		b.err = r.fetch(r.ctx, b.data, b.start)
	}()
	return b
}

func (r *readAhead) fetched() int64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.requested
}

func (r *readAhead) Close() error {
	r.cancel()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.blocks = nil
	return nil
}
