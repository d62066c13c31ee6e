package flac

import (
	"encoding/binary"
	"math/bits"
)

const (
	// overshoot is how many bytes past its end a bitReader may load.
	overshoot = 16
	// peekBits is how many bits peek returns at least: 64, less up to 7 of the first byte that were already read.
	peekBits = 57
)

// bitReader reads bits, the most significant first. Reading past the end gives
// meaningless values and no error, so the caller must check overrun afterwards.
type bitReader struct {
	data          []byte
	position, end uint // in bits
}

// newBitReader reads data from a byte offset on. The capacity of data must include the overshoot.
func newBitReader(data []byte, offset int) bitReader {
	return bitReader{
		data:     data[:len(data)+overshoot],
		position: 8 * uint(offset),
		end:      8 * uint(len(data)),
	}
}

// overrun reports whether more bits were read than there are.
func (r *bitReader) overrun() bool { return r.position > r.end }

// peek returns the next bits at the top of a word, without consuming them.
func (r *bitReader) peek() uint64 {
	offset := min(r.position, r.end) >> 3
	return binary.BigEndian.Uint64(r.data[offset:]) << (r.position & 7)
}

// unsigned reads an unsigned integer.
func (r *bitReader) unsigned(width uint) uint64 {
	word := r.peek()
	r.position += width
	return word >> (64 - width)
}

// signed reads a two's complement integer.
func (r *bitReader) signed(width uint) int64 {
	if width == 0 {
		return 0
	}
	word := r.peek()
	r.position += width
	return int64(word) >> (64 - width)
}

// fill fills dst with two's complement integers.
func (r *bitReader) fill(dst []int64, width uint) {
	for i := range dst {
		dst[i] = r.signed(width)
	}
}

// unary reads up to and including the next one bit, and returns the number of zeros before it.
func (r *bitReader) unary() uint64 {
	const step = peekBits - 1
	var zeros uint64
	for !r.overrun() {
		n := uint(bits.LeadingZeros64(r.peek()))
		if n < step {
			r.position += n + 1
			return zeros + uint64(n)
		}
		r.position += step
		zeros += step
	}
	return zeros
}

// rice fills dst with Rice codes of parameter k. A code is a quotient in unary, a
// stop bit and a remainder of k bits (RFC 9639, 9.2.7). For speed, it decodes all
// the codes that lie wholly within a word before it loads the next word.
//
// The masks 31 and 63 change no value. They spare the compiler its checks for oversized shifts.
func (r *bitReader) rice(dst []int64, k uint) {
	k &= 31
	for i := 0; i < len(dst); {
		word := r.peek()
		var used uint
		for ; i < len(dst); i++ {
			stopBit := uint(bits.Len64(word|1)) - 1
			length := 64 - stopBit + k
			if used+length > peekBits {
				break
			}
			// The quotient is 63 − stopBit. The stop bit stays above the remainder, where it counts for one.
			stopBitAndRemainder := word >> ((stopBit - k) & 63)
			dst[i] = unfold(stopBitAndRemainder + uint64(62-int(stopBit))<<k)
			word <<= length & 63
			used += length
		}
		r.position += used
		if used == 0 { // the code is longer than a word
			quotient := r.unary()
			dst[i] = unfold(quotient<<k | r.unsigned(k))
			i++
		}
	}
}

// unfold undoes the zigzag coding of a residual: 0, 1, 2, 3… become 0, −1, 1, −2….
func unfold(folded uint64) int64 { return int64(folded>>1) ^ -int64(folded&1) }
