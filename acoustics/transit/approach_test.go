package transit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/transit"
)

// An eastbound ship that passes 200 m north of a point has that point to starboard.
func ExampleTrack_Approaches() {
	station := transit.Position{Latitude: 0, Longitude: 0}
	fixes := transit.Clean(eastbound(10))
	plane := transit.NewPlane(station)
	for _, track := range transit.Tracks(fixes, plane) {
		for _, cpa := range track.Approaches(plane.Project(station), 1000) {
			fmt.Printf("%s: %.0f m to %s\n", cpa.Time.Format(time.TimeOnly), cpa.RangeM, cpa.Side)
		}
	}
	// Output: 12:00:00: 200 m to starboard
}

// The ship is 200 m long and 30 m wide. Its antenna is 20 m from the bow and 5 m from the port side,
// so the reference point is 130 m astern of the antenna and 10 m to starboard.
func TestReferencePoint(t *testing.T) {
	track := trackOf(eastbound(10))
	offset := transit.Antenna{BowM: 20, SternM: 180, PortM: 5, StarboardM: 25}.Offset(0.25)
	antennaCPA := track.Approaches(origin, 1000)[0]

	cpa := track.Refine(antennaCPA, origin, offset)
	lateS := cpa.Time.Sub(noon).Seconds()
	if math.Abs(lateS-130.0/8) > 0.01 || math.Abs(cpa.RangeM-190) > 0.01 {
		t.Errorf("CPA %.2f s after the antenna's at %.2f m, want 16.25 s and 190 m", lateS, cpa.RangeM)
	}

	earlier, ok := track.Reaches(cpa.Time, offset, -100, time.Minute)
	elapsed := cpa.Time.Sub(earlier)
	if !ok || math.Abs(elapsed.Seconds()-12.5) > 0.01 {
		t.Errorf("100 m take %v, want 12.5 s", elapsed)
	}
}

func TestApproaches(t *testing.T) {
	type sides = []transit.Side
	tests := []struct {
		name  string
		fixes []transit.Fix
		want  sides
	}{
		{"noisy positions make one pass", noisyPass(), sides{transit.Starboard}},
		{"there and back", thereAndBack(), sides{transit.Port, transit.Starboard}},
		{"no speed or course", positionsOnly(eastbound(10)), sides{transit.Starboard}},
		{"two fixes far apart", eastbound(606), sides{transit.Starboard}},
		{"track ends before CPA", eastbound(10)[:29], nil},
		{"track starts after CPA", eastbound(10)[32:], nil},
	}
	for _, test := range tests {
		var got sides
		for _, cpa := range trackOf(test.fixes).Approaches(origin, 1000) {
			got = append(got, cpa.Side)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: passes %v, want %v", test.name, got, test.want)
		}
	}
}

// noisyPass returns the fixes of a slow ship that passes 800 m north of the origin, with position errors of 3 m.
func noisyPass() []transit.Fix {
	random := rand.New(rand.NewPCG(3, 3))
	var fixes []transit.Fix
	for seconds := -300.0; seconds <= 300; seconds += 2 {
		eastM := 3*seconds + 3*random.NormFloat64()
		northM := 800 + 3*random.NormFloat64()
		fixes = append(fixes, fixAt(seconds, eastM, northM, 3, 90))
	}
	return fixes
}

// thereAndBack returns the fixes of a ship that sails east and then west again, 150 m south of the origin.
// It never goes farther than 1,000 m from the origin.
func thereAndBack() []transit.Fix {
	var fixes []transit.Fix
	for seconds := 0.0; seconds <= 600; seconds += 10 {
		phase := seconds * math.Pi / 300
		eastMPS := 6 * math.Sin(phase)
		courseDeg := 180 - math.Copysign(90, eastMPS)
		fixes = append(fixes, fixAt(seconds, -573*math.Cos(phase), -150, math.Abs(eastMPS), courseDeg))
	}
	return fixes
}

// positionsOnly makes the speed, course and heading of fixes unknown.
func positionsOnly(fixes []transit.Fix) []transit.Fix {
	for i := range fixes {
		fixes[i].SpeedKn = math.NaN()
		fixes[i].CourseDeg = math.NaN()
		fixes[i].HeadingDeg = math.NaN()
	}
	return fixes
}
