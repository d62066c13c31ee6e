package fleet

import "testing"

func TestDistributeForwardsToPercentiles(t *testing.T) {
	passes := simulate(1, 8, 0)
	if got, want := Distribute(passes), Percentiles(passes); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
