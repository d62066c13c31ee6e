package pipelines

import (
	"context"

	"github.com/passby/passby/acoustics/method"
)

// LoadMethod returns the method of a name.
func LoadMethod(_ context.Context, name string) (method.Method, error) {
	if m := method.Echo(); name == m.Name {
		return m, nil
	}
	return method.Method{}, wrong("there is no method %q; use echo", name)
}
