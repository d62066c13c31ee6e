package ais

import (
	"fmt"
	"strings"
	"testing"
)

func TestSpeedsMustFitPositions(t *testing.T) {
	// A minute of latitude is a nautical mile to 0.5 %, so this ship makes 10 kn.
	track := func(speed string) string {
		text := "time,mmsi,lat,lon,speed\n"
		for i := range 20 {
			text += fmt.Sprintf("%d,%d,%.6f,10,%s\n", start.Unix()+36*int64(i), ship, 45+float64(i)/600, speed)
		}
		return text
	}
	for _, c := range []struct {
		speed, unit string
		refused     bool
	}{
		{"10", "kn", false},
		{"5.14", "m/s", false},
		{"5.14", "", true},
		{"18.5", "", true},
		{"100", "", true},
	} {
		_, _, err := scan(track(c.speed), Options{Units: map[string]string{"speed": c.unit}})
		refused := err != nil
		if refused != c.refused || (refused && !strings.Contains(err.Error(), "unit of speed")) {
			t.Errorf("%s %s: error is %v", c.speed, c.unit, err)
		}
	}
}
