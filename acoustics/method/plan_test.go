package method_test

import (
	"fmt"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// A trial that follows a method's plan has no deviation. If the water is too shallow, the plan says so.
func TestPlansMeetTheirConditions(t *testing.T) {
	const speedKn = 15.55 // the scene's 8 m/s
	ship := transit.Vessel{LengthM: 100, BeamM: 16, DraughtM: 10}
	for _, m := range method.All()[:builtInMethods] {
		for _, waterM := range []float64{70, 120, 400} {
			plan := m.Plan(ship, speedKn, waterM, 0)
			// ccs has no minimum depth, but 70 m is too shallow for the ISO angles that it requires.
			tooShallow := waterM < plan.MinDepthM || (m.Name == "ccs" && waterM == 70)
			if tooShallow {
				if len(plan.Deviations) == 0 {
					t.Errorf("%s in %v m has no deviation", m.Name, waterM)
				}
				continue
			}
			got := sceneOf(plan, waterM).measure(t, m).Deviations
			if len(got) > 0 || len(plan.Deviations) > 0 {
				t.Errorf("%s in %v m: %+v gave %v", m.Name, waterM, plan, got)
			}
		}
	}
}

// sceneOf returns the default scene with its hydrophones where a plan places them.
func sceneOf(plan method.Plan, waterM float64) *scene {
	const (
		trackNorthM = 200
		marginM     = 0.01 // keeps rounding from putting a range below its limit
	)
	var hydrophones []method.Hydrophone
	for i, placement := range plan.Hydrophones {
		northM := trackNorthM - placement.RangeM - marginM
		hydrophones = append(hydrophones, hydrophone(fmt.Sprint(i), 0, northM, placement.DepthM))
	}
	s := newScene()
	s.setArray(waterM, hydrophones...)
	return s
}
