package transit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics/transit"
)

var (
	noon    = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	equator = transit.NewPlane(transit.Position{})
)

// fixAt returns a fix x metres east and y north of 0°, 0°, where a degree is
// 111,319.49 m of longitude and 110,574.28 m of latitude.
func fixAt(seconds, x, y, speedMPS, course float64) transit.Fix {
	return transit.Fix{
		MMSI: 1, Time: noon.Add(transit.Seconds(seconds)),
		Position: transit.Position{Latitude: y / 110574.28, Longitude: x / 111319.49},
		SpeedKn:  speedMPS / transit.Knot, CourseDeg: course, HeadingDeg: course,
	}
}

// eastbound passes 200 m north of the origin at noon, at 8 m/s.
func eastbound(every float64) (fixes []transit.Fix) {
	for s := -303.0; s <= 303; s += every {
		fixes = append(fixes, fixAt(s, 8*s, 200, 8, 90))
	}
	return fixes
}

func track(fixes []transit.Fix) *transit.Track {
	return transit.Tracks(transit.Clean(fixes), equator)[0]
}

func ExampleTrack_Approaches() {
	for _, a := range track(eastbound(10)).Approaches(r2.Vec{}, 1000) {
		fmt.Printf("%s: %.0f m to %s\n", a.Time.Format(time.TimeOnly), a.RangeM, a.Side)
	}
	// Output: 12:00:00: 200 m to starboard
}

// The expected distances are geodesics from PROJ (pyproj's Geod.inv).
func TestDistancesAreOnWGS84(t *testing.T) {
	const tolM = 0.01
	for _, c := range []struct {
		p, q transit.Position
		want float64
	}{
		{transit.Position{Latitude: 56.1, Longitude: 11.1}, transit.Position{Latitude: 56.15, Longitude: 11.2}, 8346.930},
		{transit.Position{Latitude: -33.9, Longitude: 151.2}, transit.Position{Latitude: -33.905, Longitude: 151.19}, 1078.438},
		{transit.Position{Latitude: 0.01, Longitude: 179.99}, transit.Position{Latitude: -0.01, Longitude: -179.99}, 3138.069},
		{transit.Position{Latitude: 78.2, Longitude: 15.6}, transit.Position{Latitude: 78.25, Longitude: 15.4}, 7206.802},
	} {
		planar := r2.Norm(transit.NewPlane(c.p).Project(c.q))
		if straight := c.p.DistanceM(c.q); math.Abs(straight-c.want) > tolM || math.Abs(planar-c.want) > tolM {
			t.Errorf("%v to %v: %.3f m straight and %.3f m in the plane, want %.3f", c.p, c.q, straight, planar, c.want)
		}
	}
}

func TestCleanDropsWhatCannotBe(t *testing.T) {
	want := eastbound(10)
	dirty := append(eastbound(10), want[3], want[4],
		fixAt(-310, 5000, 3000, 8, 90),                     // a jump before the first good fix
		fixAt(1, 0, -900, 8, 90), fixAt(2, 8, -900, 8, 90), // a burst
		fixAt(52, 416, 270, 8, 90), fixAt(107, 856, 900, 8, 90)) // a small jump, and one at a good fix's time
	nowhere := fixAt(20, 0, 0, 8, 90)
	nowhere.Position = transit.Position{Latitude: 91, Longitude: 181}
	dirty = append(dirty, nowhere)

	random := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		random.Shuffle(len(dirty), reflect.Swapper(dirty))
		if got := transit.Clean(slices.Clone(dirty)); !slices.Equal(got, want) {
			t.Fatalf("kept %d fixes, want the %d good ones", len(got), len(want))
		}
	}
}

func TestParticularsAreThoseOfTheTime(t *testing.T) {
	static := func(seconds float64, v transit.Vessel) transit.Fix {
		f := fixAt(seconds, math.NaN(), math.NaN(), 0, 0)
		f.Vessel = v
		return f
	}
	tr := track(append(eastbound(10), static(-100, transit.Vessel{Name: "A", DraughtM: 5}), static(100, transit.Vessel{DraughtM: 9})))
	for seconds, draught := range map[float64]float64{-200: 5, 0: 5, 200: 9} {
		if v := tr.VesselAt(noon.Add(transit.Seconds(seconds))); v != (transit.Vessel{Name: "A", DraughtM: draught}) {
			t.Errorf("at %v s: %+v, want A at %v m", seconds, v, draught)
		}
	}
}

// On a circle of 600 m with a fix a minute, straight lines would be 47 m off.
func TestInterpolationFollowsATurn(t *testing.T) {
	const radius, speed, tolM = 600, 8, 1
	var fixes []transit.Fix
	for s := 0.0; s <= 300; s += 60 {
		a := s * speed / radius
		fixes = append(fixes, fixAt(s, radius*math.Sin(a), radius*math.Cos(a), speed, 90+a*180/math.Pi))
	}
	tr := track(fixes)
	if r := r2.Norm(tr.At(noon.Add(90 * time.Second)).Antenna); math.Abs(r-radius) > tolM {
		t.Errorf("between fixes the ship is %.1f m from the centre, want %d", r, radius)
	}
	q := tr.Quality(transit.Interval{Start: noon, End: noon.Add(2 * time.Minute)})
	if want := 120.0 * speed / radius * 180 / math.Pi; math.Abs(q.TurnDeg-want) > 1e-6 || q.LongestGap != time.Minute {
		t.Errorf("got %+v, want a turn of %.1f° and a gap of a minute", q, want)
	}
}

// The antenna is 20 m from the bow of 200 m and 5 m from the port side of 30,
// so the reference point is 130 m astern of it and 10 m to starboard.
func TestReferencePoint(t *testing.T) {
	tr := track(eastbound(10))
	offset := transit.Antenna{BowM: 20, SternM: 180, PortM: 5, StarboardM: 25}.Offset(0.25)
	a := tr.Refine(tr.Approaches(r2.Vec{}, 1000)[0], r2.Vec{}, offset)
	if late := a.Time.Sub(noon).Seconds(); math.Abs(late-130.0/8) > 0.01 || math.Abs(a.RangeM-190) > 0.01 {
		t.Errorf("CPA %.2f s after the antenna's at %.2f m, want 16.25 s and 190 m", late, a.RangeM)
	}
	if at, ok := tr.Reaches(a.Time, offset, -100, time.Minute); !ok || math.Abs(a.Time.Sub(at).Seconds()-12.5) > 0.01 {
		t.Errorf("100 m take %v, want 12.5 s", a.Time.Sub(at))
	}
}

func TestApproaches(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var noisy, thereAndBack, unsteered []transit.Fix
	for s := -300.0; s <= 300; s += 2 {
		noisy = append(noisy, fixAt(s, 3*s+3*random.NormFloat64(), 800+3*random.NormFloat64(), 3, 90))
	}
	for s := 0.0; s <= 600; s += 10 { // never leaves the circle of 1,000 m
		v := 6 * math.Sin(s*math.Pi/300)
		thereAndBack = append(thereAndBack, fixAt(s, -573*math.Cos(s*math.Pi/300), -150, math.Abs(v), 180-math.Copysign(90, v)))
	}
	for _, f := range eastbound(10) {
		f.SpeedKn, f.CourseDeg, f.HeadingDeg = math.NaN(), math.NaN(), math.NaN()
		unsteered = append(unsteered, f)
	}
	for name, c := range map[string]struct {
		fixes []transit.Fix
		want  []transit.Side
	}{
		"noise makes one pass":   {noisy, []transit.Side{transit.Starboard}},
		"there and back":         {thereAndBack, []transit.Side{transit.Port, transit.Starboard}},
		"no speed or course":     {unsteered, []transit.Side{transit.Starboard}},
		"two fixes far apart":    {eastbound(606), []transit.Side{transit.Starboard}},
		"track ends before CPA":  {eastbound(10)[:29], nil},
		"track starts after CPA": {eastbound(10)[32:], nil},
	} {
		var got []transit.Side
		for _, a := range track(c.fixes).Approaches(r2.Vec{}, 1000) {
			got = append(got, a.Side)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: passes %v, want %v", name, got, c.want)
		}
	}
}

// The AIS types of each class are those of the JOMOPANS-ECHO model.
func TestClass(t *testing.T) {
	for _, c := range []struct {
		vessel transit.Vessel
		knots  float64
		want   transit.Class
	}{
		{transit.Vessel{Type: 70}, 16, transit.Bulker},
		{transit.Vessel{Type: 79}, 16.1, transit.Container},
		{transit.Vessel{Type: 72}, 8, transit.Container},
		{transit.Vessel{Type: 60, LengthM: 100}, 8, transit.Passenger},
		{transit.Vessel{Type: 69, LengthM: 101}, 8, transit.Cruise},
		{transit.Vessel{Type: 52}, 8, transit.Tug},
		{transit.Vessel{Type: 70, Class: transit.VehicleCarrier}, 8, transit.VehicleCarrier},
		{transit.Vessel{}, 8, transit.Other},
	} {
		if got := c.vessel.ClassAt(c.knots); got != c.want {
			t.Errorf("%+v at %v kn is a %s, want %s", c.vessel, c.knots, got, c.want)
		}
	}
}

func TestWithout(t *testing.T) {
	i := func(from, to float64) transit.Interval {
		return transit.Interval{Start: noon.Add(transit.Seconds(from)), End: noon.Add(transit.Seconds(to))}
	}
	got := i(0, 100).Without([]transit.Interval{i(50, 60), i(-5, 10), i(55, 70), i(120, 130)})
	if want := []transit.Interval{i(10, 50), i(70, 100)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
