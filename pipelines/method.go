package pipelines

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// LoadMethod returns the method of a name, or else the one in a method file.
func LoadMethod(ctx context.Context, nameOrFile string) (method.Method, error) {
	if m, ok := method.Named(nameOrFile); ok {
		return m, nil
	}
	m, err := config.ReadMethod(ctx, nameOrFile)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrFile, `/\.`):
		return m, usage.SettingsErrorf("there is no method or file %q; %s", nameOrFile, config.Suggest(nameOrFile, config.MethodNames()))
	}
	return m, usage.WrapSettings(err)
}
