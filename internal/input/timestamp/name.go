package timestamp

import (
	"regexp"
	"strings"
	"time"
)

// The spellings of times in file names, from the least to the most doubtful.
// All but the last have the same groups: six parts, and the rest of the name.
var (
	// A SoundTrap's serial number can itself look like a date or like Unix time.
	nameSoundTrap = regexp.MustCompile(`(?:^|\D)\d{4,10}[._](\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\D.*|$)`)
	nameCompact   = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)(\d\d)(\d\d)[-_. Tt]{0,3}` + nameClock)
	nameSpaced    = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)[-_.](\d\d)[-_.](\d\d)[-_. Tt]{1,3}` + nameClock)
	nameShort     = regexp.MustCompile(`(?:^|\D)(\d\d)(\d\d)(\d\d)[-_T]?(\d\d)(\d\d)(\d\d)(\D.*|$)`)
	nameUnix      = regexp.MustCompile(`(?:^|\D)(1\d{9}(?:(?:\d{3}){1,3}|\.\d{1,9})?)(?:\D|$)`)
)

const nameClock = `(\d\d)[-_.:h]?(\d\d)[-_.:m]?(\d\d)((?:\d{3})?(?:\D.*|$))`

// What may follow the seconds.
var (
	nameFraction = regexp.MustCompile(`^(?:\.(\d{1,9})|(\d{3}))(\D.*|$)|^[_-](\d{3})([Zz].*)`)
	nameZone     = regexp.MustCompile(`^[_ ]?((?:UTC|GMT)(?:[+-]\d\d?(?::?\d\d)?)?|[Zz]|[+-]\d\d:?(?:[03]0|45)|\+\d\d)(?:[^0-9A-Za-z]|$)`)
	nameHalf     = regexp.MustCompile(`^[-_ ]?((?i)[AP]M)(?:[^0-9A-Za-z]|$)`)
)

// InName finds the first time in a file's name, without its folders. It finds
// none where the name has two readings, which a [Format] can tell apart.
func InName(name string) (Stamp, bool) {
	for _, pattern := range []*regexp.Regexp{nameSoundTrap, nameCompact, nameSpaced, nameShort} {
		for rest := name; ; {
			at := pattern.FindStringSubmatchIndex(rest)
			if at == nil {
				break
			}
			m, written := pattern.FindStringSubmatch(rest), rest[at[2]:at[13]]
			even := (at[9] == at[10]) == (at[11] == at[12]) // 2021-02 is no time of day
			if t, ok := Date(fullYear(m[1]), number(m[2]), number(m[3]), number(m[4]), number(m[5]), number(m[6]), 0); ok && even {
				if pattern == nameShort && isDate(written) {
					return Stamp{}, false // 201102071230 is in 2020, or in 2011 without seconds
				}
				return Stamp{Time: t}.withSuffix(m[7], strings.Contains(written, "T"))
			}
			rest = strings.TrimLeft(rest[at[2]:], "0123456789")
		}
	}
	if m := nameUnix.FindStringSubmatch(name); m != nil && !nameSoundTrap.MatchString(name) {
		return parseCount(m[1])
	}
	return Stamp{}, false
}

// withSuffix adds the fraction and the zone that follow the seconds in a name.
// Unless the time has the T of ISO 8601, -0100 may as well be a count of files.
func (s Stamp) withSuffix(suffix string, iso bool) (Stamp, bool) {
	if m := nameFraction.FindStringSubmatch(suffix); m != nil {
		s.Time, suffix = s.Time.Add(time.Duration(nanoseconds(m[1]+m[2]+m[4]))), m[3]+m[5]
	}
	if m := nameHalf.FindStringSubmatch(suffix); m != nil {
		if hour, pm := s.Time.Hour(), strings.EqualFold(m[1], "PM"); pm && hour < 12 || !pm && hour == 12 {
			return Stamp{}, false // a clock of twelve hours, or the code of a site
		}
	}
	if m := nameZone.FindStringSubmatch(suffix); m != nil && m[1] != "-0000" {
		ahead, zoned := offset(m[1])
		if zoned && !iso && m[1][0] == '-' && !strings.Contains(m[1], ":") {
			return Stamp{}, false
		}
		s.Time, s.Zoned = s.Time.Add(-ahead), zoned
	}
	return s, true
}
