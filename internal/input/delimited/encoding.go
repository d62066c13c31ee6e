package delimited

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The byte-order marks.
const (
	bomUTF8    = "\xef\xbb\xbf"
	bomUTF16LE = "\xff\xfe"
	bomUTF16BE = "\xfe\xff"
	bomUTF32LE = "\xff\xfe\x00\x00"
	bomUTF32BE = "\x00\x00\xfe\xff"
)

// Decode returns the text of r without a byte-order mark, turned into UTF-8 if
// it is UTF-16 or UTF-32. Single-byte code pages are left to [String].
func Decode(r io.Reader) io.Reader {
	const headLength = 4
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(headLength) // an error comes back with the first read
	startsWith := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	if startsWith(bomUTF8) {
		_, _ = buffered.Discard(len(bomUTF8))
		return buffered
	}
	if len(head) < headLength {
		return buffered
	}

	// UTF-16 without a mark is recognised by the zero bytes of its first two characters.
	looksLittleEndian := head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0
	looksBigEndian := head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0
	switch {
	case startsWith(bomUTF32LE), startsWith(bomUTF32BE): // the mark overrides the byte order below
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM).NewDecoder().Reader(buffered)
	case startsWith(bomUTF16LE), looksLittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case startsWith(bomUTF16BE), looksBigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// String returns text as a string, reading it as Windows-1252 if it is not UTF-8.
func String(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // the decoder accepts every byte
	}
	return string(text)
}
