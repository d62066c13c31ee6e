package fleet

import "testing"

func TestLoudShipRanksFirst(t *testing.T) {
	const censoredShip = 99
	for seed := range uint64(50) {
		passes := simulate(seed, 40, 25)
		law := Regress(passes, referenceKn)
		slope, _ := law.Scaling()
		passes = append(passes, Pass{Ship: censoredShip, SpeedKn: referenceKn, Level: upperLimit(230)})

		ships := Rank(passes, referenceKn, slope)
		first, last := ships[0], ships[40]
		if first.Ship != loudShip || first.Rank != 1 || !(first.Percentile.Low > 90) {
			t.Errorf("seed %d: first is %+v", seed, first)
		}
		if last.Ship != censoredShip || isFinite(last.ScaledDB.Value) || isFinite(last.Percentile.Value) {
			t.Errorf("seed %d: an upper limit gave %+v", seed, last)
		}
	}
}
