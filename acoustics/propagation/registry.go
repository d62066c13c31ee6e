package propagation

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

var (
	mu     sync.Mutex
	models = map[string]Model{
		"sca": SeabedCriticalAngle{}, "ssci": SmoothedImages{},
		"images": Images{}, "wavenumber": Wavenumber{}, "hybrid": Hybrid{CrossoverHz: 250}, "table": Table{},
		"iso-3": Formula3, "iso-a6": FormulaA6, "iso-a7": FormulaA7, "iso-a8": FormulaA8, "iso-a9": FormulaA9,
	}
)

// Register makes a model known by a name, which a method can then give as its
// propagation. Call it from an init function, so that a cluster's workers know the
// model too. Results are taken as fresh while the name stays, so give a changed
// model a new one. The model must be safe for concurrent use.
func Register(name string, m Model) error {
	mu.Lock()
	defer mu.Unlock()
	if models[name] != nil {
		return fmt.Errorf("there is a propagation model named %s already", name)
	}
	models[name] = m
	return nil
}

// Named returns the model of a name, or nil.
func Named(name string) Model {
	mu.Lock()
	defer mu.Unlock()
	return models[name]
}

// Names returns the names of all models, in order.
func Names() []string {
	mu.Lock()
	defer mu.Unlock()
	return slices.Sorted(maps.Keys(models))
}
