package timestamp

import (
	"regexp"
	"strings"
	"time"
)

// The spellings of times in file names, from the least to the most doubtful.
// All have the same groups: six parts, a fraction of a second, and a zone.
var (
	nameFull = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_. Tt]{0,3}(\d\d)[-_.:h]?(\d\d)[-_.:m]?(\d\d)` +
		`(?:\.(\d{1,9})|(\d{3})|[_-](\d{3})([Zz]))?([Zz]|[+-]\d\d:?[03]0|[+-]\d\d:?45|[_ ]?UTC)?(?:\D|$)`)
	nameShort = regexp.MustCompile(`(?:^|\D)(\d\d)(\d\d)(\d\d)[-_T]?(\d\d)(\d\d)(\d\d)()()()()([Zz])?(?:\D|$)`)
	nameUnix  = regexp.MustCompile(`(?:^|\D)(1\d{9}(?:\d{3}|\.\d{1,9})?)(?:\D|$)`)
	// A SoundTrap's serial number can itself look like a date or like Unix time.
	soundTrap = regexp.MustCompile(`^\d+(\.\d{12}(?:\D.*)?)$`)
)

// InName finds the time in a file's name, without its folders.
func InName(name string) (Stamp, bool) {
	if m := soundTrap.FindStringSubmatch(name); m != nil {
		name = m[1]
	}
	for _, pattern := range []*regexp.Regexp{nameFull, nameShort} {
		for rest := name; ; {
			at := pattern.FindStringSubmatchIndex(rest)
			if at == nil {
				break
			}
			if s, ok := fromName(pattern.FindStringSubmatch(rest)); ok {
				return s, true
			}
			rest = strings.TrimLeft(rest[at[2]:], "0123456789")
		}
	}
	if m := nameUnix.FindStringSubmatch(name); m != nil {
		return parseCount(m[1])
	}
	return Stamp{}, false
}

func fromName(m []string) (Stamp, bool) {
	year := number(m[1])
	if len(m[1]) == 2 {
		year += 2000
	}
	t, ok := Date(year, number(m[2]), number(m[3]), number(m[4]), number(m[5]), number(m[6]), nanoseconds(m[7]+m[8]+m[9]))
	ahead, zoned := offset(strings.TrimLeft(m[10]+m[11], "_ "))
	return Stamp{Time: t.Add(-ahead), Zoned: zoned}, ok
}

// InName finds a time of format f at the end of a path, or else anywhere in it.
// The format may reach into the folders, as in %Y/%m/%d/%H%M%S.
func (f Format) InName(path string) (Stamp, bool) {
	const slack = 8 // fractions, zones and names of months vary in length
	digit := func(i int) bool { return i >= 0 && i < len(path) && path[i]-'0' <= 9 }
	width := len(f.format(time.Date(2021, 11, 23, 14, 56, 47, 0, time.UTC)))
	shortest := width
	if strings.Contains(string(f), "%f") || strings.Contains(string(f), "%z") || strings.Contains(string(f), "%B") {
		shortest = max(width-slack, 1)
	}
	for end := len(path); end > 0; end-- {
		for start := max(0, end-width-slack); start <= end-shortest; start++ {
			if digit(start-1) && digit(start) || digit(end-1) && digit(end) {
				continue // in the middle of a number
			}
			if s, err := f.Parse(path[start:end]); err == nil {
				return s, true
			}
		}
	}
	return Stamp{}, false
}
