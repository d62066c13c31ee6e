package flac

import (
	"encoding/binary"
	"math/bits"
)

// overshoot is how many bytes past its end a bitReader may load.
const overshoot = 16

// bitReader reads bits, the most significant first. Past the end it reads
// nonsense, which the caller learns from overrun.
type bitReader struct {
	data          []byte
	position, end uint // in bits
}

func newBitReader(data []byte, offset int) bitReader {
	return bitReader{data[:len(data)+overshoot], 8 * uint(offset), 8 * uint(len(data))}
}

func (r *bitReader) overrun() bool { return r.position > r.end }

// peek returns at least 57 bits, at the top of a word.
func (r *bitReader) peek() uint64 {
	return binary.BigEndian.Uint64(r.data[min(r.position, r.end)>>3:]) << (r.position & 7)
}

func (r *bitReader) unsigned(width uint) uint64 {
	word := r.peek()
	r.position += width
	return word >> (64 - width)
}

func (r *bitReader) signed(width uint) int64 {
	if width == 0 {
		return 0
	}
	word := r.peek()
	r.position += width
	return int64(word) >> (64 - width)
}

func (r *bitReader) fill(x []int64, width uint) {
	for i := range x {
		x[i] = r.signed(width)
	}
}

// unary counts the zeros up to the next one.
func (r *bitReader) unary() (zeros uint64) {
	const step = 56
	for !r.overrun() {
		n := uint(bits.LeadingZeros64(r.peek()))
		if n < step {
			r.position += n + 1
			return zeros + uint64(n)
		}
		r.position, zeros = r.position+step, zeros+step
	}
	return zeros
}

// rice decodes Rice codes with parameter k. It takes from each word that it
// loads as many codes as lie wholly within it.
func (r *bitReader) rice(x []int64, k uint) {
	const loaded = 57
	k &= 31
	for i := 0; i < len(x); {
		word, used := r.peek(), uint(0)
		for ; i < len(x); i++ {
			top := uint(bits.Len64(word|1)) - 1 // the bit that ends the quotient
			length := 64 - top + k
			if used+length > loaded {
				break
			}
			x[i] = unfold(word>>((top-k)&63) + uint64(62-int(top))<<k) // less the one that ends it
			word, used = word<<(length&63), used+length
		}
		if r.position += used; used == 0 {
			x[i] = unfold(r.unary()<<k | r.unsigned(k))
			i++
		}
	}
}

func unfold(folded uint64) int64 { return int64(folded>>1) ^ -int64(folded&1) }
