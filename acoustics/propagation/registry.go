package propagation

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

var (
	modelsMu sync.Mutex
	models   = map[string]Model{
		"sca":        SeabedCriticalAngle{},
		"ssci":       SmoothedImages{},
		"images":     Images{},
		"wavenumber": Wavenumber{},
		"hybrid":     Hybrid{CrossoverHz: 250},
		"table":      Table{},
		"iso-3":      Formula3,
		"iso-a6":     FormulaA6,
		"iso-a7":     FormulaA7,
		"iso-a8":     FormulaA8,
		"iso-a9":     FormulaA9,
	}
)

// Register adds a model under a name, which a method can then give as its
// propagation. Call it from an init function, so that a cluster's workers have the
// model too. Stored results count as up to date while the name is the same, so give
// a changed model a new name. The model must be safe for concurrent use.
func Register(name string, m Model) error {
	modelsMu.Lock()
	defer modelsMu.Unlock()
	if models[name] != nil {
		return fmt.Errorf("there is a propagation model named %s already", name)
	}
	models[name] = m
	return nil
}

// Named returns the model that is registered under a name, or nil.
func Named(name string) Model {
	modelsMu.Lock()
	defer modelsMu.Unlock()
	return models[name]
}

// Names returns the names of all models, in order.
func Names() []string {
	modelsMu.Lock()
	defer modelsMu.Unlock()
	return slices.Sorted(maps.Keys(models))
}
