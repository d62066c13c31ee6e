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

// LoadMethod returns the registered method of that name, or else reads a method file.
func LoadMethod(ctx context.Context, nameOrFile string) (method.Method, error) {
	if m, ok := method.Named(nameOrFile); ok {
		return m, nil
	}
	m, err := config.ReadMethod(ctx, nameOrFile)
	looksLikeName := !strings.ContainsAny(nameOrFile, `/\.`)
	if errors.Is(err, fs.ErrNotExist) && looksLikeName {
		suggestion := config.Suggest(nameOrFile, config.MethodNames())
		return m, usage.SettingsErrorf("there is no method or file %q; %s", nameOrFile, suggestion)
	}
	return m, usage.WrapSettings(err)
}
