package simulator

import (
	"math"
	"testing"

	"github.com/passby/passby/acoustics"
)

// shipsNear returns how many ships are within 2 km of the origin at a second.
func (s *Scene) shipsNear(second int) int {
	const nearM = 2000
	count := 0
	for _, ship := range s.Ships {
		if p := ship.antennaAt(s.timeAt(second)); math.Hypot(p.X, p.Y) < nearM {
			count++
		}
	}
	return count
}

// longestGap returns the longest run of seconds without a ship near, within eight minutes of a second.
func (s *Scene) longestGap(around int) int {
	const searchS = 480
	var gap, longest int
	for second := max(around-searchS, 0); second < min(around+searchS, int(s.Length.Seconds())); second++ {
		if s.shipsNear(second) > 0 {
			gap = 0
		} else {
			gap++
		}
		longest = max(longest, gap)
	}
	return longest
}

func TestDemoMatchesItsDescription(t *testing.T) {
	const (
		minGapS           = 90
		minAboveAmbientDB = 10
	)
	s := Demo()
	r := mustRenderer(t, &s)
	for i, ship := range s.Ships {
		cpa := int(ship.CPA.Sub(s.Start).Seconds())
		paired := i == 2 || i == 3
		if near := s.shipsNear(cpa); (near > 1) != paired {
			t.Errorf("%d ships are near when %s passes", near, ship.Name)
		}
		if paired {
			continue
		}
		if gap := s.longestGap(cpa); gap <= minGapS {
			t.Errorf("%s has only %d s without ships", ship.Name, gap)
		}
		for channel, h := range s.Hydrophones {
			for b, level := range s.bandLevels(r.renderSeconds(channel, cpa-2, 4)) {
				if !(level > s.Ambient[b]+minAboveAmbientDB) {
					t.Errorf("%s is only %.1f dB above the ambient noise on %s at %v",
						ship.Name, level-s.Ambient[b], h.ID, acoustics.Band(b))
				}
			}
		}
	}
}
