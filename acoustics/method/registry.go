package method

import (
	"fmt"
	"sync"
)

// registry holds the methods that were added with [Register].
var registry struct {
	sync.Mutex
	methods []Method
}

// All returns the built-in methods, followed by the registered ones.
func All() []Method {
	builtIn := []Method{Echo(), iso1(), iso2(), iso3(), ansiC(), kr(), dnv(), bv(), ccs(), rina(), abs(), lr()}
	registry.Lock()
	defer registry.Unlock()
	return append(builtIn, registry.methods...)
}

// Named returns the method in [All] that has the given name, and reports whether there is one.
func Named(name string) (Method, bool) {
	for _, m := range All() {
		if m.Name == name {
			return m, true
		}
	}
	return Method{}, false
}

// Register adds a method to [All], so that it can be chosen by name or be the base of a method file.
// It refuses a method that is not valid, or whose name is taken.
func Register(m Method) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if _, taken := Named(m.Name); taken {
		return fmt.Errorf("there is a method named %s already", m.Name)
	}
	registry.Lock()
	defer registry.Unlock()
	registry.methods = append(registry.methods, m)
	return nil
}
