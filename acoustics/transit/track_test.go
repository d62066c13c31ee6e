package transit_test

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

// On a circle of radius 600 m with a fix every minute, straight lines would be 47 m off.
func TestInterpolationFollowsATurn(t *testing.T) {
	const (
		radiusM  = 600
		speedMPS = 8
		tolM     = 1
	)
	var fixes []transit.Fix
	for seconds := 0.0; seconds <= 300; seconds += 60 {
		angle := seconds * speedMPS / radiusM
		courseDeg := 90 + angle*180/math.Pi
		fixes = append(fixes, fixAt(seconds, radiusM*math.Sin(angle), radiusM*math.Cos(angle), speedMPS, courseDeg))
	}
	track := trackOf(fixes)

	fromCentreM := r2.Norm(track.At(afterNoon(90)).Antenna)
	if math.Abs(fromCentreM-radiusM) > tolM {
		t.Errorf("between fixes the ship is %.1f m from the centre, want %d", fromCentreM, radiusM)
	}
	quality := track.Quality(transit.Interval{Start: noon, End: afterNoon(120)})
	wantTurnDeg := 120.0 * speedMPS / radiusM * 180 / math.Pi
	if math.Abs(quality.TurnDeg-wantTurnDeg) > 1e-6 || quality.LongestGap != time.Minute {
		t.Errorf("got %+v, want a turn of %.1f° and a gap of a minute", quality, wantTurnDeg)
	}
}
