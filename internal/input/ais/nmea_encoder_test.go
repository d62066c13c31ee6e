package ais

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This encoder writes messages as strings of 0 and 1, field after field
// as the tables of ITU-R M.1371-5, annex 8 list them.

// packBits takes pairs of a width in bits and a value.
func packBits(pairs ...int) string {
	message := ""
	for pair := range slices.Chunk(pairs, 2) {
		width, value := pair[0], pair[1]
		for bit := width - 1; bit >= 0; bit-- {
			message += strconv.Itoa((value >> bit) & 1)
		}
	}
	return message
}

// packText writes six-bit ASCII, padded to a length in characters.
func packText(text string, length int) string {
	const alphabet = `@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_ !"#$%&'()*+,-./0123456789:;<=>?` // table 47
	message := ""
	for _, c := range text + strings.Repeat("@", length-len(text)) {
		message += packBits(6, strings.IndexRune(alphabet, c))
	}
	return message
}

// messageHeader writes the type, the repeat indicator and the MMSI.
func messageHeader(messageType, mmsi int) string { return packBits(6, messageType, 2, 0, 30, mmsi) }

// motion takes knots and degrees.
func motion(speed, lat, lon, course float64, heading int) string {
	steps := func(x float64) int { return int(math.Round(x)) }
	return packBits(
		10, steps(speed*10),
		1, 1, // position accuracy
		28, steps(lon*600_000),
		27, steps(lat*600_000),
		12, steps(course*10),
		9, heading,
		6, 45, // second of the minute
	)
}

func classAMoving(messageType, mmsi int, motion string) string {
	statusAndTurn := packBits(4, 15, 8, -128)
	flagsAndRadioState := packBits(2, 0, 3, 0, 1, 1, 19, 81937)
	return messageHeader(messageType, mmsi) + statusAndTurn + motion + flagsAndRadioState
}

// classA gives a position, and "not available" for the rest.
func classA(messageType, mmsi int, lat, lon float64) string {
	return classAMoving(messageType, mmsi, motion(102.3, lat, lon, 360, 511))
}

// dimensions gives the distances from the antenna to bow, stern, port and starboard.
var dimensions = packBits(9, 150, 9, 30, 6, 10, 6, 18)

// staticData returns a message of type 5, which staticFields describes.
func staticData(mmsi int, name string) string {
	return messageHeader(5, mmsi) +
		packBits(2, 1, 30, 9074729) + // version and IMO number
		packText("OXAB2", 7) +
		packText(name, 20) +
		packBits(8, 71) + // ship type
		dimensions +
		packBits(4, 1, 20, 0, 8, 94) + // type of receiver, time of arrival and draught
		packText("AARHUS", 20) +
		packBits(1, 0, 1, 0)
}

const staticFields = "call=OXAB2 imo=9074729 type=71 length=180 beam=28 draught=9.4 antenna={150 30 10 18}"

const armourAlphabet = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVW`abcdefghijklmnopqrstuvw"

// armour returns a message as the payload of a sentence (IEC 61162-1).
func armour(message string) (payload string, fillBits int) {
	fillBits = (6 - len(message)%6) % 6
	padded := message + strings.Repeat("0", fillBits)
	for i := 0; i < len(padded); i += 6 {
		n, _ := strconv.ParseUint(padded[i:i+6], 2, 6)
		payload += armourAlphabet[n : n+1]
	}
	return payload, fillBits
}

// withChecksum adds the checksum to a sentence, or to a tag block that is given with its opening backslash.
func withChecksum(text string) string {
	var sum byte
	for _, c := range []byte(text[1:]) {
		sum ^= c
	}
	return fmt.Sprintf("%s*%02X", text, sum)
}

// vdm returns a message as one sentence.
func vdm(message string) string {
	payload, fill := armour(message)
	return withChecksum(fmt.Sprintf("!AIVDM,1,1,,A,%s,%d", payload, fill))
}

// fragmentsOf cuts a message into n sentences.
func fragmentsOf(message string, n, sequenceID int, channel string) []string {
	payload, fillBits := armour(message)
	var sentences []string
	for i := range n {
		piece := payload[i*len(payload)/n : (i+1)*len(payload)/n]
		fill := 0
		if i == n-1 {
			fill = fillBits
		}
		text := fmt.Sprintf("!AIVDM,%d,%d,%d,%s,%s,%d", n, i+1, sequenceID, channel, piece, fill)
		sentences = append(sentences, withChecksum(text))
	}
	return sentences
}
