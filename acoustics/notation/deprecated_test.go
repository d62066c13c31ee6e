package notation

import "testing"

func TestThroughForwardsToInterpolateLimits(t *testing.T) {
	limits, err := Through([]Point{{Hz: 10, Limit: 170}, {Hz: 100, Limit: 160}})
	if err != nil || limits[0] != 170 || limits[10] != 160 {
		t.Errorf("got %v, %v", limits, err)
	}
}
