package pipelines

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/config"
	"github.com/passby/passby/internal/storage"
)

// LoadMethod returns the method of a name, or else the one in a method file.
func LoadMethod(ctx context.Context, nameOrFile string) (method.Method, error) {
	if m, ok := method.Named(nameOrFile); ok {
		return m, nil
	}
	m, err := config.ReadMethod(ctx, nameOrFile)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrFile, `/\.`):
		return m, wrong("there is no method or file %q; %s", nameOrFile, config.Suggest(nameOrFile, config.MethodNames()))
	case err != nil && !storage.Passing(err):
		return m, settingsError{err}
	}
	return m, err
}
