package timestamp

import (
	"fmt"
	"regexp"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone database
)

// Zone returns the zone with an IANA name, such as Europe/Paris, or with a
// fixed offset, such as UTC+2 or -03:30. The empty name is UTC.
func Zone(name string) (*time.Location, error) {
	if offset, ok := parseOffset(name); ok {
		if offset == 0 {
			return time.UTC, nil
		}
		return time.FixedZone(name, int(offset.Seconds())), nil
	}
	zone, err := time.LoadLocation(name)
	dependsOnMachine := name == "Local" || name == "localtime"
	if err != nil || dependsOnMachine {
		return nil, fmt.Errorf("%q is not a time zone; use a name such as Europe/Paris, or an offset such as UTC+2",
			name)
	}
	return zone, nil
}

// offsetPattern has three groups: the sign, the hours and the minutes.
var offsetPattern = regexp.MustCompile(`^(?i:UTC|GMT|Z)? ?(?:([+-])(\d\d?)(?::?(\d\d))?)?$`)

// parseOffset reads an offset from UTC, such as Z, UTC, +02, -0330 or UTC+1.
func parseOffset(text string) (time.Duration, bool) {
	const maxHours = 14
	match := offsetPattern.FindStringSubmatch(text)
	if match == nil || text == "" {
		return 0, false
	}
	hours, minutes := atoi(match[2]), atoi(match[3])
	if hours > maxHours || minutes > 59 {
		return 0, false
	}
	offset := time.Duration(hours)*time.Hour + time.Duration(minutes)*time.Minute
	if match[1] == "-" {
		return -offset, true
	}
	return offset, true
}
