package method

import (
	"fmt"
	"slices"
	"sync"
)

var (
	mu         sync.Mutex
	registered []Method
)

// All returns the built-in methods, and then those that were registered.
func All() []Method {
	mu.Lock()
	defer mu.Unlock()
	return append([]Method{Echo(), iso1(), iso2(), iso3(), ansiC(), kr(), dnv(), bv(), ccs(), rina(), abs(), lr()}, registered...)
}

// Named returns one of [All], and whether there is one of that name.
func Named(name string) (Method, bool) {
	all := All()
	if i := slices.IndexFunc(all, func(m Method) bool { return m.Name == name }); i >= 0 {
		return all[i], true
	}
	return Method{}, false
}

// Register makes a method known by its name, also as the base of method files.
// It refuses one that is not valid, or whose name is taken.
func Register(m Method) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if _, taken := Named(m.Name); taken {
		return fmt.Errorf("there is a method named %s already", m.Name)
	}
	mu.Lock()
	defer mu.Unlock()
	registered = append(registered, m)
	return nil
}
