package fleet

import (
	"cmp"
	"context"
	"slices"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/dataset"
)

// classEvidence holds the columns of the table transits that decide a ship's class.
type classEvidence struct {
	MMSI       int64   `parquet:"mmsi"`
	Class      string  `parquet:"vessel_class"`
	Registered bool    `parquet:"class_registered"`
	SpeedKn    float64 `parquet:"speed_kn"`
}

// The sources of a pass's class, from the least reliable to the most.
const (
	unclassified = iota
	fromAIS
	fromRegister
)

func (e classEvidence) source() int {
	switch {
	case e.Registered:
		return fromRegister
	case e.Class != "" && transit.Class(e.Class) != transit.Other:
		return fromAIS
	default:
		return unclassified
	}
}

// overrides reports whether e has a more reliable source than other, or the same source and a higher speed.
func (e classEvidence) overrides(other classEvidence) bool {
	return cmp.Or(cmp.Compare(e.source(), other.source()), cmp.Compare(e.SpeedKn, other.SpeedKn)) > 0
}

// shipClasses returns one class for each MMSI: the register's, or else that of the ship's fastest pass.
// It reads every stored day of a method, not just the period. The class that AIS implies
// depends on speed, so a slowdown would otherwise turn container ships into bulkers.
func shipClasses(ctx context.Context, stored []*partition, methodName string) (map[int64]transit.Class, error) {
	partitions := slices.DeleteFunc(slices.Clone(stored), func(p *partition) bool { return p.method != methodName })
	err := inParallel(ctx, partitions, func(p *partition) error {
		rows, err := dataset.ReadRows[classEvidence](ctx, p.transitsPath)
		p.classEvidence = rows
		return err
	})
	if err != nil {
		return nil, err
	}
	strongest := map[int64]classEvidence{}
	classes := map[int64]transit.Class{}
	for _, p := range partitions {
		for _, evidence := range p.classEvidence {
			earlier, seen := strongest[evidence.MMSI]
			if !seen || evidence.overrides(earlier) {
				strongest[evidence.MMSI] = evidence
				classes[evidence.MMSI] = transit.Class(evidence.Class)
			}
		}
	}
	return classes, nil
}
