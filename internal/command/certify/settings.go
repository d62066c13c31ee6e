package certify

import (
	"context"
	"errors"
	"io/fs"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/notation"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// LoadNotation returns the built-in notation with some ID, or else reads a file with a limit curve.
func LoadNotation(ctx context.Context, idOrFile string) (notation.Notation, error) {
	if builtIn, ok := notation.Named(idOrFile); ok {
		return builtIn, nil
	}
	fromFile, err := config.ReadNotation(ctx, idOrFile)
	if errors.Is(err, fs.ErrNotExist) {
		var ids []string
		for _, builtIn := range notation.All() {
			ids = append(ids, builtIn.ID)
		}
		suggestion := config.Suggest(idOrFile, ids)
		return notation.Notation{}, usage.Errorf("there is no notation or file %q; %s", idOrFile, suggestion)
	}
	return fromFile, usage.Wrap(err)
}

// MethodLoader returns a built-in method, or else reads a method file.
type MethodLoader func(ctx context.Context, nameOrFile string) (method.Method, error)

// FindMethod returns the method that a name stands for. It tries the notation's own
// method, then load, and then the methods whose results are stored in OUT.
func (r *Request) FindMethod(ctx context.Context, name string, load MethodLoader) (method.Method, error) {
	own := r.Notation.Method
	if own != nil && own.Name == name {
		return *own, nil
	}
	loaded, loadErr := load(ctx, name)
	if loadErr == nil {
		return loaded, nil
	}
	stored, err := r.storedMethod(ctx, name)
	if err != nil {
		return method.Method{}, err
	}
	if stored == nil {
		return method.Method{}, loadErr
	}
	return *stored, nil
}

// storedMethod returns the settings that a method had on the latest of the
// requested days for which its results are stored, or nil if there is no such day.
func (r *Request) storedMethod(ctx context.Context, name string) (*method.Method, error) {
	stations, err := r.stationNames(ctx)
	if err != nil {
		return nil, err
	}
	var latest *method.Method
	var latestDay dataset.Day
	for _, station := range stations {
		manifests, err := dataset.Station{Out: r.Out, Name: station}.Manifests(ctx)
		if err != nil {
			return nil, err
		}
		for day, manifest := range manifests {
			result := manifest.Entries[dataset.MethodKey(name)].Result
			if result != nil && r.includesDay(day) && day > latestDay {
				latest = &result.Method
				latestDay = day
			}
		}
	}
	return latest, nil
}
