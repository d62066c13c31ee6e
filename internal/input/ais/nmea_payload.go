package ais

import "strings"

const bitsPerCharacter = 6

// payload is an AIS message as sentences carry it, with six bits in each character (IEC 61162-1).
// Its methods take the position of a field's first bit, counted from 0, and its width in bits.
type payload string

// valid reports whether p has characters, all from 0 to W or from ` to w.
func (p payload) valid() bool {
	invalid := func(c rune) bool { return c < '0' || c > 'w' || (c > 'W' && c < '`') }
	return p != "" && !strings.ContainsFunc(string(p), invalid)
}

// sixBits returns the value of a valid character: 0 to 39 from 0 to W, and 40 to 63 from ` to w.
func sixBits(c byte) uint64 {
	if c >= '`' {
		return uint64(c-'`') + 40
	}
	return uint64(c - '0')
}

// unsigned returns an unsigned field. Bits past the end of the payload are zero.
func (p payload) unsigned(start, width int) uint64 {
	end := start + width
	firstCharacter := start / bitsPerCharacter
	lastCharacter := (end - 1) / bitsPerCharacter
	var bits uint64
	for i := firstCharacter; i <= lastCharacter; i++ {
		bits <<= bitsPerCharacter
		if i < len(p) {
			bits |= sixBits(p[i])
		}
	}
	bitsAfterField := bitsPerCharacter*(lastCharacter+1) - end
	mask := uint64(1)<<width - 1
	return (bits >> bitsAfterField) & mask
}

// number returns an unsigned field as a float64.
func (p payload) number(start, width int) float64 { return float64(p.unsigned(start, width)) }

// signedNumber returns a field in two's complement as a float64.
func (p payload) signedNumber(start, width int) float64 {
	// Shifting the field to the top of an int64 and back extends its sign.
	shift := 64 - width
	return float64(int64(p.unsigned(start, width)<<shift) >> shift)
}

// text returns a field of six-bit ASCII, up to the first @. Its length is given in characters.
func (p payload) text(start, length int) string {
	var text []byte
	for i := range length {
		c := byte(p.unsigned(start+bitsPerCharacter*i, bitsPerCharacter))
		if c < ' ' { // 0 to 31 stand for @, A to Z and five signs
			c += '@'
		}
		if c == '@' {
			break
		}
		text = append(text, c)
	}
	return strings.TrimSpace(string(text))
}
