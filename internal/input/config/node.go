package config

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

func (n *node) fault(format string, args ...any) { n.doc.fault(n.line, format, args...) }

func (n *node) present() bool { return n.kind != absent }

// allow checks that n, if it is there, is a mapping with none but the given keys.
func (n *node) allow(keys ...string) *node {
	if n.present() && n.kind != mapping {
		n.fault("%s must hold keys with values, such as \"%s: …\"", n.name, keys[0])
		return &node{doc: n.doc, name: n.name, line: n.line}
	}
	for _, m := range n.members {
		if !slices.Contains(keys, m.name) {
			m.fault("unknown key %q; %s", m.name, Suggest(m.name, keys))
		}
	}
	return n
}

// get returns the value of a key.
func (n *node) get(key string) *node {
	for _, m := range n.members {
		if n.kind == mapping && m.name == key {
			return m
		}
	}
	return &node{doc: n.doc, name: key, line: n.line}
}

// need returns the value of a key that must be there. What it is for ends the message if it is not.
func (n *node) need(key, what string) *node {
	m := n.get(key)
	// A fault at or above the key's place has been reported already.
	misspelt := slices.ContainsFunc(n.members, func(m *node) bool {
		return m.name != key && nearest(m.name, []string{key}) != "" && n.doc.faulted(m.line)
	})
	if !m.present() && n.present() && !misspelt {
		m.fault("%s is missing; give %s", key, what)
	}
	return m
}

func (d *document) faulted(line int) bool {
	return slices.ContainsFunc(d.faults, func(f fault) bool { return f.line == line })
}

// items returns the members of a list. Anything else stands for a list of itself.
func (n *node) items() []*node {
	switch n.kind {
	case absent:
		return nil
	case list:
		return n.members
	}
	return []*node{n}
}

// string returns the text of a scalar, or "".
func (n *node) string() string {
	if n.kind == list || n.kind == mapping {
		n.fault("%s must be a single value; put it in quotes if it holds brackets or a colon", n.name)
	}
	return n.text
}

// number returns a number within limits, or 0 if it is absent.
func (n *node) number(low, high float64) float64 {
	text := strings.ReplaceAll(n.string(), "\u2212", "-")
	x, err := strconv.ParseFloat(text, 64)
	switch _, notComma := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); {
	case n.kind != scalar:
	case err != nil && notComma == nil:
		n.fault("%s is %q; write it with a decimal point and no comma", n.name, n.text)
	case err != nil:
		n.fault("%s is %q; write a plain number, without a unit", n.name, n.text)
	case !(x >= low && x <= high):
		n.fault("%s is %s; it must lie between %s and %s", n.name, n.text, plain(low), plain(high))
	default:
		return x
	}
	return 0
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// whole returns a whole number within limits, or 0 if it is absent.
func (n *node) whole(low, high int) int {
	x := n.number(float64(low), float64(high))
	if x != math.Trunc(x) {
		n.fault("%s is %s; it must be a whole number", n.name, n.text)
	}
	return int(x)
}

// choice returns one of some words, or "".
func (n *node) choice(words ...string) string {
	for _, word := range words {
		if delimited.Key(word) == delimited.Key(n.string()) {
			return word
		}
	}
	if n.kind == scalar {
		n.fault("%s is %q; %s", n.name, n.text, Suggest(n.text, words))
	}
	return ""
}

func (n *node) flag() bool { return n.choice("true", "false") == "true" }

// time returns a date or a time, which is UTC unless it says otherwise, or else a default.
func (n *node) time(otherwise time.Time) time.Time {
	text := n.string()
	if n.kind != scalar {
		return otherwise
	}
	stamp, err := timestamp.Parse(text, "")
	if err != nil {
		n.fault("%s is %q; write a date as 2025-03-04, or a time as 2025-03-04T10:00:00Z", n.name, text)
		return otherwise
	}
	return stamp.Time
}

func (n *node) interval() transit.Interval {
	n = n.allow("from", "until")
	i := transit.Interval{Start: n.need("from", "its start").time(always.Start), End: n.need("until", "its end").time(always.End)}
	if i.Duration() <= 0 {
		n.get("until").fault("until must be later than from")
	}
	return i
}

func (n *node) timezone() string {
	if _, err := timestamp.Zone(n.string()); err != nil {
		n.fault("%v", err)
		return ""
	}
	return n.text
}

func (n *node) timeFormat() timestamp.Format {
	f := timestamp.Format(n.string())
	if err := f.Check(); f != "" && err != nil {
		n.fault("time_format is %q; %v", f, err)
	}
	return f
}

func (n *node) dateOrder() timestamp.Order {
	return timestamp.Order(n.choice(string(timestamp.DayFirst), string(timestamp.MonthFirst)))
}

// path returns a path with forward slashes, so that one file serves on every system.
func (n *node) path() string {
	return strings.TrimPrefix(strings.ReplaceAll(n.string(), `\`, "/"), "./")
}

// patterns returns one glob or a list of them.
func (n *node) patterns() (patterns []blob.Pattern) {
	for _, item := range n.items() {
		if p := blob.Pattern(item.path()); p.Valid() {
			patterns = append(patterns, p)
		} else if item.kind == scalar {
			item.fault("%q is not a glob; write one such as audio/**/*.wav", item.text)
		}
	}
	if n.kind == list && len(n.members) == 0 {
		n.fault("%s is empty; give a glob such as audio/**/*.wav", n.name)
	}
	return patterns
}

// Suggest returns advice on a word that is not among the known ones.
func Suggest(word string, known []string) string {
	if guess := nearest(word, known); guess != "" {
		return "did you mean " + guess + "?"
	}
	return "use one of " + strings.Join(known, ", ")
}

// nearest returns the known word that is a few slips or a unit away, or "".
func nearest(word string, known []string) (best string) {
	word = delimited.Key(word)
	least := min(3, len(word)/3+1)
	for _, k := range known {
		d := editDistance(word, delimited.Key(k))
		if len(word) >= 3 && strings.HasPrefix(delimited.Key(k), word) {
			d = min(d, 1)
		}
		if d < least {
			best, least = k, d
		}
	}
	return best
}

// editDistance is Levenshtein's.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
