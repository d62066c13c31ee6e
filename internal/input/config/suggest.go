package config

import (
	"strings"

	"github.com/passby/passby/internal/input/delimited"
)

// Suggest returns advice on a word that is not among the known ones.
func Suggest(word string, known []string) string {
	if guess := nearestWord(word, known); guess != "" {
		return "did you mean " + guess + "?"
	}
	return "use one of " + strings.Join(known, ", ")
}

// nearestWord returns the known word that is closest to word, ignoring case and punctuation, or "" if none is close.
// A word may have one typing mistake for every three letters, and two at most. A missing ending, as in depth
// for depth_m, counts as one mistake.
func nearestWord(word string, known []string) string {
	const (
		maxMistakes       = 2
		lettersPerMistake = 3
		minPrefixLength   = 3
	)
	word = delimited.Key(word)
	nearest := ""
	distanceToBeat := min(maxMistakes, len(word)/lettersPerMistake) + 1
	for _, candidate := range known {
		key := delimited.Key(candidate)
		distance := editDistance(word, key)
		if len(word) >= minPrefixLength && strings.HasPrefix(key, word) {
			distance = min(distance, 1)
		}
		if distance < distanceToBeat {
			nearest = candidate
			distanceToBeat = distance
		}
	}
	return nearest
}

// editDistance returns the Levenshtein distance between the bytes of a and b.
func editDistance(a, b string) int {
	// After i rounds, row[j] is the distance between a[:i] and b[:j].
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			substitution := diagonal
			if a[i] != b[j] {
				substitution++
			}
			insertion := row[j] + 1
			deletion := row[j+1] + 1
			diagonal = row[j+1]
			row[j+1] = min(substitution, insertion, deletion)
		}
	}
	return row[len(b)]
}
